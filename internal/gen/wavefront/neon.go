package main

import (
	"fmt"

	"github.com/semg-go/semg/internal/gen/neon"
)

// arm is the machine for NEON. Argument a lives in register Ra.
type arm struct {
	f     *neon.File
	shape neon.Shape
}

// Registers beyond the sweep's.
const (
	pointer neon.R = 16
	loaded  neon.V = 31
)

func sweepNEON(f *neon.File, shape neon.Shape) {
	m := &arm{f, shape}
	f.Func(fmt.Sprintf("sweep%dNEON", 8*m.elementBytes()), "func"+signature(m.elementBytes()))
	for a, name := range argNames {
		f.Arg(neon.R(a), name)
	}
	sweep(m)
}

func (m *arm) vectorBytes() int  { return 16 }
func (m *arm) elementBytes() int { return 16 / m.shape.Lanes() }
func (m *arm) maxDepth() int     { return 10 }

func (m *arm) label(name string)    { m.f.Label(name) }
func (m *arm) jump(label string)    { m.f.Ins("B %s", label) }
func (m *arm) copyArg(dst, src arg) { m.f.Ins("MOVD R%d, R%d", src, dst) }
func (m *arm) addArg(dst, src arg)  { m.f.Ins("ADD R%d, R%d", src, dst) }
func (m *arm) advance(p arg, n int) { m.f.Ins("ADD $%d, R%d", n, p) }
func (m *arm) ret()                 { m.f.Ins("RET") }

func (m *arm) branch(test string, value int, a arg, jump, label string) {
	m.f.Ins("%s $%d, R%d", test, value, a)
	m.f.Ins("%s %s", jump, label)
}

func (m *arm) jumpIfDepth(n int, label string)      { m.branch("CMP", n, depth, "BEQ", label) }
func (m *arm) jumpIfAny(label string, bits ...int)  { m.branch("TST", mask(bits), mode, "BNE", label) }
func (m *arm) jumpIfNone(label string, bits ...int) { m.branch("TST", mask(bits), mode, "BEQ", label) }
func (m *arm) loop(count arg, label string)         { m.branch("SUBS", 1, count, "BNE", label) }
func (m *arm) skipIfLast(count arg, label string)   { m.branch("SUBS", 1, count, "BEQ", label) }

func (m *arm) load(dst vec, p address)  { m.f.Load(neon.V(dst), neon.R(p.base), 16*p.vectors) }
func (m *arm) store(p address, src vec) { m.f.Store(neon.R(p.base), 16*p.vectors, neon.V(src)) }
func (m *arm) move(dst, src vec)        { m.f.Move(neon.V(dst), neon.V(src)) }
func (m *arm) add(dst, a, b vec)        { m.f.FADD(m.shape, neon.V(dst), neon.V(a), neon.V(b)) }
func (m *arm) mul(dst, a, b vec)        { m.f.FMUL(m.shape, neon.V(dst), neon.V(a), neon.V(b)) }
func (m *arm) min(dst, a, b vec)        { m.f.FMIN(m.shape, neon.V(dst), neon.V(a), neon.V(b)) }
func (m *arm) addSquare(dst, a vec)     { m.f.FMLA(m.shape, neon.V(dst), neon.V(a), neon.V(a)) }
func (m *arm) sqrt(dst vec)             { m.f.FSQRT(m.shape, neon.V(dst), neon.V(dst)) }
func (m *arm) prepareAbs(vec)           {}

// operand loads a vector that an instruction will read once.
func (m *arm) operand(p address) neon.V {
	m.load(vec(loaded), p)
	return loaded
}

func (m *arm) diff(dst, a vec, p address) { m.f.FSUB(m.shape, neon.V(dst), neon.V(a), m.operand(p)) }
func (m *arm) absDiff(dst, a vec, p address, _ vec) {
	m.f.FABD(m.shape, neon.V(dst), neon.V(a), m.operand(p))
}
func (m *arm) balancedDiff(dst, a vec, p address, _ vec) { m.diff(dst, a, p) }
func (m *arm) mulBy(dst vec, p address)                  { m.mul(dst, dst, vec(m.operand(p))) }

func (m *arm) roots(dst []vec, _ [3]vec) {
	for _, x := range dst {
		m.sqrt(x)
	}
}

func (m *arm) splat(dst vec, c int) {
	m.f.Ins("ADD $%d, R%d, %v", c*m.elementBytes(), consts, pointer)
	m.f.Ins("VLD1R (%v), [V%d.%v]", pointer, dst, m.shape)
}

func (m *arm) scalarMove() string {
	if m.shape == neon.D2 {
		return "FMOVD"
	}
	return "FMOVS"
}

func (m *arm) storeConst(c int, src vec) {
	m.f.Ins("%s F%d, %d(R%d)", m.scalarMove(), src, c*m.elementBytes(), consts)
}

func (m *arm) storeBottom(src vec) {
	m.f.Ins("%s F%d, %d(R%d)", m.scalarMove(), src, m.elementBytes()-16, edge)
}

func (m *arm) shift(dst, src, tmp vec) {
	m.f.Ins("%s (R%d), F%d", m.scalarMove(), edge, tmp)
	m.f.Ext(m.shape, neon.V(dst), neon.V(src), neon.V(tmp), 1)
}

func (m *arm) forbid(dst, step vec, from, to address, tmp [2]vec) {
	allowed, other := neon.V(tmp[0]), neon.V(tmp[1])
	m.f.FCMGE(m.shape, allowed, neon.V(step), m.operand(from))
	m.f.FCMGT(m.shape, other, m.operand(to), neon.V(step))
	m.f.And(allowed, allowed, other)
	m.splat(tmp[1], constInf)
	m.f.Select(allowed, neon.V(dst), other)
	m.move(dst, tmp[0])
}
