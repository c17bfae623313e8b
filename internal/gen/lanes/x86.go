package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// x86 is the machine for AVX-512, for AVX2, and for single float64 values.
type x86 struct{ bytes, size int }

var generalRegisters = []reg.Register{
	reg.RAX, reg.RBX, reg.RCX, reg.RDX, reg.RSI, reg.RDI, reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13, reg.R14, reg.R15,
}

func ins(opcode string, operands ...operand.Op) {
	build.Instruction(&ir.Instruction{Opcode: opcode, Operands: operands})
}

func branch(c condition, label string) {
	build.Instruction(&ir.Instruction{Opcode: "J" + string(c), Operands: []operand.Op{operand.LabelRef(label)}, IsBranch: true, IsConditional: true})
}

func address(m mem) operand.Op { return operand.Mem{Base: generalRegisters[m.base], Disp: m.offset} }

func general(v integer) operand.Op {
	switch v := v.(type) {
	case gp:
		return generalRegisters[v]
	case imm:
		return operand.I32(v)
	}
	return address(v.(mem))
}

func xmm(v vec) operand.Op { return reg.Vector.Lookup(reg.Index(v), reg.S128) }

func (m x86) v(v vector) operand.Op {
	r, ok := v.(vec)
	if !ok {
		return address(v.(mem))
	}
	return reg.Vector.Lookup(reg.Index(r), map[int]reg.Spec{8: reg.S128, 32: reg.S256, 64: reg.S512}[m.bytes])
}

// typed adds the suffix for the precision and the width.
func (m x86) typed(opcode string) string {
	switch {
	case m.bytes == 8:
		return opcode + "SD"
	case m.size == 8:
		return opcode + "PD"
	}
	return opcode + "PS"
}

func (m x86) vectorBytes() int  { return m.bytes }
func (m x86) elementBytes() int { return m.size }
func (m x86) label(name string) { build.Label(name) }
func (m x86) jump(label string) { build.JMP(operand.LabelRef(label)) }

func (m x86) begin(kernel string) {
	family := "AVX2"
	if m.bytes == 64 {
		family = "AVX512"
	}
	build.TEXT(fmt.Sprint(kernel, 8*m.size, family), attr.NOSPLIT, signature)
	build.Pragma("noescape")
	build.Load(build.Param("args"), generalRegisters[args])
}

func (m x86) ret() {
	if m.bytes > 8 {
		build.VZEROUPPER()
	}
	build.RET()
}

func (m x86) jumpIf(a gp, c condition, b integer, label string) {
	ins("CMPQ", general(a), general(b))
	branch(c, label)
}

func (m x86) jumpIfMode(mode gp, bits int, set bool, label string) {
	ins("TESTQ", operand.I32(bits), general(mode))
	branch(map[bool]condition{true: "NE", false: eq}[set], label)
}

func (m x86) jumpIfWithin(label string, scratch [2]vec, bounds ...bound) {
	const atMost = operand.U8(2)
	all, one, or := m.v(scratch[0]), m.v(scratch[1]), "VORPS"
	if m.bytes == 64 {
		all, one, or = reg.K1, reg.K2, "KORW"
	}
	ins(m.typed("VCMP"), atMost, m.v(bounds[0].limit), m.v(bounds[0].value), all)
	for _, b := range bounds[1:] {
		ins(m.typed("VCMP"), atMost, m.v(b.limit), m.v(b.value), one)
		ins(or, one, all, all)
	}
	ins(map[int]string{32: "VTESTPS", 64: "KORTESTW"}[m.bytes], all, all)
	branch("NE", label)
}

func (m x86) integer(op intOp, dst gp, src integer) {
	if op == intMin || op == intMax {
		ins("CMPQ", general(dst), general(src))
	}
	ins([]string{"MOVQ", "ADDQ", "SUBQ", "IMULQ", "ANDQ", "CMOVQGT", "CMOVQLT", "SHLQ", "SARQ"}[op], general(src), general(dst))
}

func (m x86) storeInt(dst mem, src gp) { ins("MOVQ", general(src), address(dst)) }

func (m x86) transfer() string {
	if m.bytes == 8 {
		return "VMOVSD"
	}
	return "VMOVUPS"
}

func (m x86) move(dst vec, src vector) { ins(m.transfer(), m.v(src), m.v(dst)) }
func (m x86) store(dst mem, src vec)   { ins(m.transfer(), m.v(src), address(dst)) }
func (m x86) abs(dst vec, mask vector) { ins("VANDPS", m.v(mask), m.v(dst), m.v(dst)) }
func (m x86) sqrt(dst vec)             { ins(m.typed("VSQRT"), m.v(dst), m.v(dst)) }

func (m x86) splat(dst vec, src mem) {
	ins(map[int]string{8: "VBROADCASTSD", 4: "VBROADCASTSS"}[m.size], address(src), m.v(dst))
}

func (m x86) constant(dst vec, bits uint64) {
	if bits == 0 {
		ins("VXORPS", xmm(dst), xmm(dst), xmm(dst))
		return
	}
	ins("MOVQ", operand.U64(bits), general(tmp))
	ins("VMOVQ", general(tmp), xmm(dst))
	ins("VPBROADCASTQ", xmm(dst), m.v(dst))
}

func (m x86) op(op vecOp, dst, a vec, b vector) {
	ins(m.typed([]string{"VADD", "VSUB", "VMUL", "VDIV", "VMIN", "VMAX", "VFMADD231"}[op]), m.v(b), m.v(a), m.v(dst))
}

// shift needs a dst that is neither low nor high.
func (m x86) shift(dst, low, high vec, lane int) {
	bytes := lane * m.size
	if m.bytes == 64 {
		ins("VALIGND", operand.U8(bytes/4), m.v(low), m.v(high), m.v(dst))
		return
	}
	ins("VPERM2F128", operand.U8(0x21), m.v(high), m.v(low), m.v(dst))
	if bytes < 16 {
		ins("VPALIGNR", operand.U8(bytes), m.v(low), m.v(dst), m.v(dst))
	} else {
		ins("VPALIGNR", operand.U8(bytes-16), m.v(dst), m.v(high), m.v(dst))
	}
}

// sumLanes is for AVX2 only.
func (m x86) sumLanes(dst, scratch vec) {
	ins("VPERM2F128", operand.U8(1), m.v(dst), m.v(dst), m.v(scratch))
	m.op(add, dst, dst, scratch)
	ins("VPERMILPD", operand.U8(5), m.v(dst), m.v(scratch))
	m.op(add, dst, dst, scratch)
}

// transpose interleaves series, four at a time and two values at a time, and
// sums their squares.
func transpose(m x86) {
	var f fields
	dst, count, stride, sum, sources := f.next(), f.next(), f.next(), f.next(), f.next()
	const (
		source, lane, at, last, out, step, first gp  = firstFree, firstFree + 1, firstFree + 2, firstFree + 3, firstFree + 4, firstFree + 5, firstFree + 6
		even, odd, pair, sums                    vec = 0, 1, 2, 3
	)
	k := newKernel(m, "transpose")
	for v := range vec(4) {
		k.constant(sums+v, 0)
	}
	tile := func(sums vec) {
		for v := range vec(2) {
			from := func(s gp) operand.Op {
				return operand.Mem{Base: generalRegisters[first+s], Index: generalRegisters[at], Scale: 8}
			}
			ins("VMOVUPS", from(gp(v)), xmm(even+v))
			ins("VINSERTF128", operand.U8(1), from(gp(v)+2), m.v(even+v), m.v(even+v))
			k.op(addProduct, sums+v, even+v, even+v)
		}
		for _, half := range []string{"VUNPCKLPD", "VUNPCKHPD"} {
			ins(half, m.v(odd), m.v(even), m.v(pair))
			k.store(mem{out, 0}, pair)
			k.advance(out, step)
		}
		k.advance(at, imm(2))
	}
	k.set(step, stride)
	k.set(last, count)
	k.advance(last, imm(-2))
	k.set(source, args)
	k.set(lane, imm(0))
	k.repeat(lane, step, func() {
		for s := range 4 {
			k.set(first+gp(s), mem{source, sources.offset + 8*s})
		}
		k.set(out, dst)
		k.advance(out, lane)
		k.set(at, imm(0))
		k.set(tmp, last)
		k.advance(tmp, imm(-2))
		k.while(at, tmp, func() {
			tile(sums)
			tile(sums + 2)
		})
		k.while(at, last, func() { tile(sums) })
		// The last tile may overlap the one before.
		k.set(at, last)
		k.set(out, last)
		k.integer(intMul, out, step)
		k.advance(out, dst)
		k.advance(out, lane)
		tile(sums + 2)
		k.advance(source, imm(32))
		k.advance(lane, imm(32))
	})
	k.storeSum(sum, sums, 4)
	k.ret()
}

func (m x86) storeFirst(dst mem, src vec) { ins("VMOVSD", xmm(src), address(dst)) }
