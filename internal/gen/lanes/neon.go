package main

import (
	"fmt"

	"github.com/semg-go/semg/internal/gen/neon"
)

// arm is the machine for NEON.
type arm struct {
	f      *neon.File
	shape  neon.Shape
	scalar bool // only the first lane is loaded and stored
}

// The registers that take an operand from memory.
const (
	loadedInt    neon.R = 16
	loadedVector neon.V = 31
)

func (m *arm) vectorBytes() int  { return 16 }
func (m *arm) elementBytes() int { return 16 / m.shape.Lanes() }
func (m *arm) label(name string) { m.f.Label(name) }
func (m *arm) jump(label string) { m.f.Ins("B %s", label) }
func (m *arm) ret()              { m.f.Ins("RET") }

func (m *arm) begin(kernel string) {
	m.f.Func(fmt.Sprint(kernel, 8*m.elementBytes(), "NEON"), signature)
	m.f.Arg(neon.R(args), "args")
}

func spell(v integer) string {
	switch v := v.(type) {
	case gp:
		return neon.R(v).String()
	case imm:
		return fmt.Sprintf("$%d", v)
	}
	return fmt.Sprintf("%d(R%d)", v.(mem).offset, v.(mem).base)
}

// general returns a register or, if allowed, a constant that has a value.
func (m *arm) general(v integer, constant bool) string {
	_, isRegister := v.(gp)
	if _, isConstant := v.(imm); isRegister || isConstant && constant {
		return spell(v)
	}
	m.f.Ins("MOVD %s, %v", spell(v), loadedInt)
	return loadedInt.String()
}

func (m *arm) v(v vector) neon.V {
	if r, ok := v.(vec); ok {
		return neon.V(r)
	}
	m.move(vec(loadedVector), v)
	return loadedVector
}

func (m *arm) jumpIf(a gp, c condition, b integer, label string) {
	m.f.Ins("CMP %s, R%d", m.general(b, true), a)
	m.f.Ins("B%s %s", c, label)
}

func (m *arm) jumpIfMode(mode gp, bits int, set bool, label string) {
	m.f.Ins("TST $%d, R%d", bits, mode)
	m.f.Ins("%s %s", map[bool]string{true: "BNE", false: "BEQ"}[set], label)
}

func (m *arm) jumpIfWithin(label string, scratch [2]vec, bounds ...bound) {
	all, one := neon.V(scratch[0]), neon.V(scratch[1])
	m.f.FCMGE(m.shape, all, m.v(bounds[0].limit), neon.V(bounds[0].value))
	for _, b := range bounds[1:] {
		m.f.FCMGE(m.shape, one, m.v(b.limit), neon.V(b.value))
		m.f.Ins("VORR %v.B16, %v.B16, %[2]v.B16", one, all)
	}
	m.f.Ins("VMOV %v.D[0], R16", all)
	m.f.Ins("VMOV %v.D[1], R17", all)
	m.f.Ins("ORR R17, R16")
	m.f.Ins("CBNZ R16, %s", label)
}

func (m *arm) integer(op intOp, dst gp, src integer) {
	switch op {
	case intSet:
		m.f.Ins("MOVD %s, R%d", spell(src), dst)
	case intMin, intMax:
		r := m.general(src, false)
		m.f.Ins("CMP %s, R%d", r, dst)
		m.f.Ins("CSEL %s, %s, R%d, R%[3]d", map[intOp]condition{intMin: gt, intMax: lt}[op], r, dst)
	default:
		name := map[intOp]string{intAdd: "ADD", intSub: "SUB", intMul: "MUL", intAnd: "AND", intShiftLeft: "LSL", intShiftRight: "ASR"}[op]
		m.f.Ins("%s %s, R%d", name, m.general(src, op != intMul), dst)
	}
}

func (m *arm) storeInt(dst mem, src gp)    { m.f.Ins("MOVD R%d, %s", src, spell(dst)) }
func (m *arm) storeFirst(dst mem, src vec) { m.f.Ins("FMOVD F%d, %s", src, spell(dst)) }

func (m *arm) move(dst vec, src vector) {
	switch from, inMemory := src.(mem); {
	case !inMemory:
		m.f.Move(neon.V(dst), m.v(src))
	case m.scalar:
		m.f.Ins("FMOVD %s, F%d", spell(from), dst)
	default:
		m.f.Load(neon.V(dst), neon.R(from.base), from.offset)
	}
}

func (m *arm) store(dst mem, src vec) {
	if m.scalar {
		m.storeFirst(dst, src)
	} else {
		m.f.Store(neon.R(dst.base), dst.offset, neon.V(src))
	}
}

func (m *arm) splat(dst vec, src mem) {
	m.f.Ins("ADD $%d, R%d, %v", src.offset, src.base, loadedInt)
	m.f.Ins("VLD1R (%v), [V%d.%v]", loadedInt, dst, m.shape)
}

func (m *arm) constant(dst vec, bits uint64) {
	if bits == 0 {
		m.f.Zero(neon.V(dst))
		return
	}
	m.f.Ins("MOVD $%#x, R%d", bits, tmp)
	m.f.Ins("VDUP R%d, V%d.D2", tmp, dst)
}

func (m *arm) op(op vecOp, dst, a vec, b vector) {
	f := m.f
	[]func(neon.Shape, neon.V, neon.V, neon.V){f.FADD, f.FSUB, f.FMUL, f.FDIV, f.FMIN, f.FMAX, f.FMLA}[op](m.shape, neon.V(dst), neon.V(a), m.v(b))
}

func (m *arm) abs(dst vec, _ vector) { m.f.FABS(m.shape, neon.V(dst), neon.V(dst)) }
func (m *arm) sqrt(dst vec)          { m.f.FSQRT(m.shape, neon.V(dst), neon.V(dst)) }
func (m *arm) sumLanes(dst, _ vec)   { m.f.FADDP(m.shape, neon.V(dst), neon.V(dst), neon.V(dst)) }

func (m *arm) shift(dst, low, high vec, lane int) {
	m.f.Ext(m.shape, neon.V(dst), neon.V(low), neon.V(high), lane)
}
