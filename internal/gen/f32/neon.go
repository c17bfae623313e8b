package main

import (
	"fmt"

	"github.com/semg-go/semg/internal/gen/neon"
)

// arm is NEON. It has no masks, so part of a vector is moved in pieces.
type arm struct{ f *neon.File }

const (
	s4               = neon.S4
	tailCount neon.R = 20
	temporary neon.R = 21
	armSpare  neon.V = 31
)

func (arm) level() string { return "NEON" }
func (arm) lanes() int    { return 4 }
func (arm) vectors() int  { return 32 }

func (a arm) begin(name, signature string) string {
	a.f.Func(name+a.level(), signature)
	return name + a.level()
}

func (a arm) end()                       { a.f.Ins("RET") }
func (a arm) arg(d gpr, name string)     { a.f.Arg(neon.R(d), name) }
func (a arm) setArg(name string, s gpr)  { a.f.SetArg(name, neon.R(s)) }
func (a arm) move(d, s gpr)              { a.f.Ins("MOVD R%d, R%d", s, d) }
func (a arm) advance(d, by gpr)          { a.f.Ins("ADD R%d, R%d", by, d) }
func (a arm) advanceBy(d gpr, bytes int) { a.f.Ins("ADD $%d, R%d", bytes, d) }
func (a arm) reset(d gpr)                { a.f.Ins("MOVD ZR, R%d", d) }
func (a arm) setPartial()                { a.f.Arg(tailCount, "tail") }

func (a arm) addArg(d gpr, name string) {
	a.f.Arg(temporary, name)
	a.advance(d, gpr(temporary))
}

func (a arm) loop(label string, count gpr, body func()) { a.f.Loop(label, neon.R(count), body) }

func (a arm) unlessZero(label string, r gpr, body func()) {
	a.f.Ins("CBZ R%d, to_%s", r, label)
	body()
	a.f.Label("to_" + label)
}

// point puts an address in the temporary register.
func (a arm) point(p address) neon.R {
	if p.indexed {
		a.f.Ins("ADD R%d, R%d, %v", p.index, p.base, temporary)
	} else {
		a.f.Ins("ADD $%d, R%d, %v", p.offset, p.base, temporary)
	}
	return temporary
}

// operand returns p as scalar loads and stores take it.
func (p address) operand() string {
	if p.indexed {
		return fmt.Sprintf("(R%d)(R%d)", p.base, p.index)
	}
	return fmt.Sprintf("%d(R%d)", p.offset, p.base)
}

func (a arm) load(d vec, from address, e extent) {
	switch v := neon.V(d); {
	case e == partial:
		p := a.point(from)
		a.pieces(fmt.Sprintf("(%v), %s", p, v.F()), fmt.Sprintf("VLD1 (%v), %v.S[2]", p, v))
	case from.indexed:
		a.f.Load(v, a.point(from), 0)
	default:
		a.f.Load(v, neon.R(from.base), from.offset)
	}
}

func (a arm) store(to address, s vec, e extent) {
	switch v := neon.V(s); {
	case e == partial:
		p := a.point(to)
		a.pieces(fmt.Sprintf("%s, (%v)", v.F(), p), fmt.Sprintf("VST1 %v.S[2], (%v)", v, p))
	case to.indexed:
		a.f.Store(a.point(to), 0, v)
	default:
		a.f.Store(neon.R(to.base), to.offset, v)
	}
}

// pieces moves one lane, then two if the tail has as many, then the third.
func (a arm) pieces(operands, third string) {
	a.f.Ins("FMOVS %s", operands)
	a.f.Ins("TBZ $1, %v, 5(PC)", tailCount)
	a.f.Ins("FMOVD %s", operands)
	a.f.Ins("TBZ $0, %v, 3(PC)", tailCount)
	a.advanceBy(gpr(temporary), 2*valueSize)
	a.f.Ins("%s", third)
}

func (a arm) loadQuad(d vec, _ int, from address) { a.load(d, from, whole) }

func (a arm) interleave(low, high, x, y vec) {
	a.f.Ins("VZIP1 V%d.S4, V%d.S4, V%d.S4", y, x, low)
	a.f.Ins("VZIP2 V%d.S4, V%d.S4, V%d.S4", y, x, high)
}

func (a arm) broadcast(d vec, from address) { a.f.Ins("VLD1R (%v), [V%d.S4]", a.point(from), d) }

func (a arm) broadcastArg(d vec, name string) {
	a.f.FloatArg(neon.V(d), name)
	a.f.Dup(s4, neon.V(d), neon.V(d), 0)
}

func (a arm) zero(d vec)      { a.f.Zero(neon.V(d)) }
func (a arm) sqrt(d, x vec)   { a.f.FSQRT(s4, neon.V(d), neon.V(x)) }
func (a arm) fma(d, x, y vec) { a.f.FMLA(s4, neon.V(d), neon.V(x), neon.V(y)) }

func (a arm) apply(op operation, d, x, y vec) {
	[...]func(neon.Shape, neon.V, neon.V, neon.V){
		add: a.f.FADD, sub: a.f.FSUB, mul: a.f.FMUL, div: a.f.FDIV, maximum: a.f.FMAX, minimum: a.f.FMIN,
	}[op](s4, neon.V(d), neon.V(x), neon.V(y))
}

func (a arm) fmaScalar(d, b []vec, from address, spare vec) {
	a.f.Ins("FMOVS %s, F%d", from.operand(), spare)
	for i := range d {
		a.f.FMLALane(s4, neon.V(d[i]), neon.V(b[i]), neon.V(spare), 0)
	}
}

func (a arm) keepIf(c comparison, d, v, x, y vec) {
	compare := a.f.FCMEQ
	if c == greater {
		compare = a.f.FCMGT
	}
	compare(s4, armSpare, neon.V(x), neon.V(y))
	a.f.And(neon.V(d), neon.V(v), armSpare)
}

func (a arm) addLanes(to, from address, s vec) {
	v := neon.V(s)
	a.f.FADDP(s4, v, v, v)
	a.f.FADDP(s4, v, v, v)
	a.f.Ins("FMOVS %s, %s", from.operand(), armSpare.F())
	a.f.Ins("FADDS %s, %s", armSpare.F(), v.F())
	a.f.Ins("FMOVS %s, %s", v.F(), to.operand())
}
