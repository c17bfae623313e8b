package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// x86 is AVX-512 if wide, and otherwise AVX2.
type x86 struct {
	wide  bool
	masks operand.Mem // for AVX2
}

// maskTable declares eight set lanes followed by eight clear ones.
func maskTable() operand.Mem {
	table := build.GLOBL("masks", build.RODATA|build.NOPTR)
	for i := range 8 {
		bits := operand.U64(0)
		if i < 4 {
			bits = ^bits
		}
		build.DATA(8*i, bits)
	}
	return table
}

var general = []reg.GPPhysical{
	reg.RAX, reg.RBX, reg.RCX, reg.RDX, reg.RSI, reg.RDI, reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13, reg.R14, reg.R15,
}

func (v vec) as(s reg.Spec) reg.Register { return reg.Vector.Lookup(reg.Index(v), s) }

func (a address) x86() operand.Mem {
	m := operand.Mem{Base: general[a.base], Disp: a.offset}
	if a.indexed {
		m.Index, m.Scale = general[a.index], 1
	}
	return m
}

func parameter(name string) operand.Mem {
	p, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return p.Addr
}

func choose[T any](x x86, wide, narrow T) T {
	if x.wide {
		return wide
	}
	return narrow
}

func (x x86) level() string { return choose(x, "AVX512", "AVX2") }
func (x x86) lanes() int    { return choose(x, 16, 8) }
func (x x86) vectors() int  { return choose(x, 32, 16) }

func (x x86) reg(v vec) reg.Register { return v.as(choose(x, reg.S512, reg.S256)) }
func (x x86) spare() vec             { return vec(x.vectors() - 1) }
func (x x86) mask() reg.Register     { return x.reg(x.spare() - 1) }

func (x x86) begin(name, signature string) string {
	build.TEXT(name+x.level(), build.NOSPLIT, signature)
	build.Pragma("noescape")
	return name + x.level()
}

func (x86) end() {
	build.VZEROUPPER()
	build.RET()
}

func (x86) arg(d gpr, name string)     { build.MOVQ(parameter(name), general[d]) }
func (x86) addArg(d gpr, name string)  { build.ADDQ(parameter(name), general[d]) }
func (x86) setArg(name string, s gpr)  { build.MOVQ(general[s], parameter(name)) }
func (x86) move(d, s gpr)              { build.MOVQ(general[s], general[d]) }
func (x86) advance(d, by gpr)          { build.ADDQ(general[by], general[d]) }
func (x86) advanceBy(d gpr, bytes int) { build.ADDQ(operand.U8(bytes), general[d]) }
func (x86) reset(d gpr)                { build.XORQ(general[d], general[d]) }

func (x86) loop(label string, count gpr, body func()) {
	build.Label(label)
	body()
	build.DECQ(general[count])
	build.JNZ(operand.LabelRef(label))
}

func (x86) unlessZero(label string, r gpr, body func()) {
	label = "to_" + label
	build.TESTQ(general[r], general[r])
	build.JZ(operand.LabelRef(label))
	body()
	build.Label(label)
}

func (x x86) setPartial() {
	x.arg(0, "tail")
	if x.wide {
		x.reset(1)
		build.BTSQ(reg.RAX, reg.RBX)
		build.DECQ(reg.RBX)
		build.KMOVW(reg.EBX, reg.K1)
		return
	}
	build.LEAQ(x.masks, reg.RBX)
	build.NEGQ(reg.RAX)
	build.VMOVUPS(operand.Mem{Base: reg.RBX, Index: reg.RAX, Scale: valueSize, Disp: x.lanes() * valueSize}, x.mask())
}

func (x x86) load(d vec, from address, e extent) {
	switch {
	case e == whole:
		build.VMOVUPS(from.x86(), x.reg(d))
	case x.wide:
		build.VMOVUPS_Z(from.x86(), reg.K1, x.reg(d))
	default:
		build.VMASKMOVPS(from.x86(), x.mask(), x.reg(d))
	}
}

func (x x86) store(to address, s vec, e extent) {
	switch {
	case e == whole:
		build.VMOVUPS(x.reg(s), to.x86())
	case x.wide:
		build.VMOVUPS(x.reg(s), reg.K1, to.x86())
	default:
		build.VMASKMOVPS(x.reg(s), x.mask(), to.x86())
	}
}

func (x x86) loadQuad(d vec, q int, from address) {
	switch {
	case q == 0:
		build.VMOVUPS(from.x86(), d.as(reg.S128))
	case x.wide:
		build.VINSERTF32X4(operand.U8(q), from.x86(), x.reg(d), x.reg(d))
	default:
		build.VINSERTF128(operand.U8(q), from.x86(), x.reg(d), x.reg(d))
	}
}

func (x x86) interleave(low, high, a, b vec) {
	build.VUNPCKLPS(x.reg(b), x.reg(a), x.reg(low))
	build.VUNPCKHPS(x.reg(b), x.reg(a), x.reg(high))
}

func (x x86) broadcast(d vec, from address)   { build.VBROADCASTSS(from.x86(), x.reg(d)) }
func (x x86) broadcastArg(d vec, name string) { build.VBROADCASTSS(parameter(name), x.reg(d)) }
func (x x86) zero(d vec)                      { build.VXORPS(x.reg(d), x.reg(d), x.reg(d)) }
func (x x86) sqrt(d, a vec)                   { build.VSQRTPS(x.reg(a), x.reg(d)) }
func (x x86) fma(d, a, b vec)                 { build.VFMADD231PS(x.reg(b), x.reg(a), x.reg(d)) }

func (x x86) apply(op operation, d, a, b vec) {
	instruction := [...]func(...operand.Op){
		add: build.VADDPS, sub: build.VSUBPS, mul: build.VMULPS, div: build.VDIVPS, maximum: build.VMAXPS, minimum: build.VMINPS,
	}[op]
	if op != maximum && op != minimum {
		instruction(x.reg(b), x.reg(a), x.reg(d))
		return
	}
	// These two pass on a NaN from one operand only. So take both orders: a NaN
	// stays one whatever bits are added to it.
	instruction(x.reg(a), x.reg(b), x.reg(x.spare()))
	instruction(x.reg(b), x.reg(a), x.reg(d))
	build.VORPS(x.reg(x.spare()), x.reg(d), x.reg(d))
}

func (x x86) fmaScalar(d, b []vec, from address, spare vec) {
	if x.wide && len(d) == 1 {
		build.VFMADD231PS_BCST(from.x86(), x.reg(b[0]), x.reg(d[0]))
		return
	}
	x.broadcast(spare, from)
	for i := range d {
		x.fma(d[i], spare, b[i])
	}
}

func (x x86) keepIf(c comparison, d, v, a, b vec) {
	predicate := [...]operand.U8{equal: 0x00, greater: 0x1e}[c]
	if x.wide {
		build.VCMPPS(predicate, x.reg(b), x.reg(a), reg.K2)
		build.VMOVAPS_Z(x.reg(v), reg.K2, x.reg(d))
		return
	}
	build.VCMPPS(predicate, x.reg(b), x.reg(a), x.reg(x.spare()))
	build.VANDPS(x.reg(x.spare()), x.reg(v), x.reg(d))
}

func (x x86) addLanes(to, from address, s vec) {
	const spare vec = 15 // the older instructions reach no further
	if x.wide {
		build.VEXTRACTF64X4(operand.U8(1), x.reg(s), spare.as(reg.S256))
		build.VADDPS(spare.as(reg.S256), s.as(reg.S256), s.as(reg.S256))
	}
	sum, half := s.as(reg.S128), spare.as(reg.S128)
	build.VEXTRACTF128(operand.U8(1), s.as(reg.S256), half)
	build.VADDPS(half, sum, sum)
	build.VMOVHLPS(sum, sum, half)
	build.VADDPS(half, sum, sum)
	build.VMOVSHDUP(sum, half)
	build.VADDSS(half, sum, sum)
	build.VADDSS(from.x86(), sum, sum)
	build.VMOVSS(sum, to.x86())
}
