package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// fourRows returns the addresses base + k*stride for k from 0 to 3.
func fourRows(base, stride, triple reg.Register) [4]operand.Mem {
	return [4]operand.Mem{
		{Base: base},
		{Base: base, Index: stride, Scale: 1},
		{Base: base, Index: stride, Scale: 2},
		{Base: base, Index: triple, Scale: 1},
	}
}

// transposeAVX2 emits the kernel that shifts, scales and transposes count tiles
// of four samples by four channels. Distances between elements are in bytes.
func transposeAVX2(size int) {
	build.TEXT(fmt.Sprintf("transpose%dAVX2", 8*size), attr.NOSPLIT, fmt.Sprintf(
		"func(dst *float%d, src, offset, scale *float64, dstChannel, dstStep, srcLane, srcStep, count int)", 8*size))
	build.Pragma("noescape")
	dst, src, count := param("dst"), param("src"), param("count")
	dstChannel, dstStep, srcLane, srcStep := param("dstChannel"), param("dstStep"), param("srcLane"), param("srcStep")
	dstTriple, srcTriple := build.GP64(), build.GP64()
	build.LEAQ(operand.Mem{Base: dstChannel, Index: dstChannel, Scale: 2}, dstTriple)
	build.LEAQ(operand.Mem{Base: srcLane, Index: srcLane, Scale: 2}, srcTriple)
	offset, scale := build.YMM(), build.YMM()
	build.VMOVUPD(operand.Mem{Base: param("offset")}, offset)
	build.VMOVUPD(operand.Mem{Base: param("scale")}, scale)

	build.Label("tile")
	var in, pair, out [4]reg.VecVirtual
	for k, mem := range fourRows(src, srcLane, srcTriple) {
		in[k], pair[k], out[k] = build.YMM(), build.YMM(), build.YMM()
		build.VMOVUPD(mem, in[k])
		build.VSUBPD(offset, in[k], in[k])
		build.VMULPD(scale, in[k], in[k])
	}
	for k := 0; k < 4; k += 2 {
		build.VUNPCKLPD(in[k+1], in[k], pair[k])
		build.VUNPCKHPD(in[k+1], in[k], pair[k+1])
	}
	for c, mem := range fourRows(dst, dstChannel, dstTriple) {
		build.VPERM2F128(operand.U8(0x20+0x11*(c/2)), pair[2+c%2], pair[c%2], out[c])
		if size == 8 {
			build.VMOVUPD(out[c], mem)
			continue
		}
		build.VCVTPD2PSY(out[c], out[c].AsX())
		build.VMOVUPS(out[c].AsX(), mem)
	}
	build.ADDQ(srcStep, src)
	build.ADDQ(dstStep, dst)
	build.DECQ(count)
	build.JNE(operand.LabelRef("tile"))
	build.VZEROUPPER()
	build.RET()
}

// exponentAVX2 emits the kernel that returns the largest biased exponent among
// 16*blocks values.
func exponentAVX2() {
	build.TEXT("exponentAVX2", attr.NOSPLIT, "func(x *float64, blocks int) int")
	build.Pragma("noescape")
	x, blocks := param("x"), param("blocks")
	word := build.GP64()
	mask := build.YMM()
	build.MOVQ(operand.U64(0x7ff<<52), word)
	build.VMOVQ(word, mask.AsX())
	build.VPBROADCASTQ(mask.AsX(), mask)
	var top [4]reg.VecVirtual
	for k := range top {
		top[k] = build.YMM()
		build.VPXOR(mask, mask, top[k])
	}

	build.Label("block")
	for k := range top {
		v := build.YMM()
		build.VPAND(operand.Mem{Base: x, Disp: 32 * k}, mask, v)
		build.VPMAXUD(v, top[k], top[k])
	}
	build.ADDQ(operand.U32(128), x)
	build.DECQ(blocks)
	build.JNE(operand.LabelRef("block"))

	for _, v := range top[1:] {
		build.VPMAXUD(v, top[0], top[0])
	}
	low, other := top[0].AsX(), top[1].AsX()
	build.VEXTRACTI128(operand.U8(1), top[0], other)
	build.VPMAXUD(other, low, low)
	build.VPSRLDQ(operand.U8(8), low, other)
	build.VPMAXUD(other, low, low)
	build.VMOVQ(low, word)
	build.SHRQ(operand.U8(52), word)
	build.Store(word, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}
