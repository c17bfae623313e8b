package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func repelX86(family string, vector func() reg.VecVirtual) {
	build.TEXT("repel"+family, build.NOSPLIT, signature)
	build.Pragma("noescape")
	arg := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
	tile, source, n := operand.Mem{Base: arg("tile")}, operand.Mem{Base: arg("sources")}, arg("n")
	splat := func(from operand.Op) reg.VecVirtual {
		v := vector()
		build.VBROADCASTSS(from, v)
		return v
	}

	bits, low := build.GP32(), build.XMM()
	build.MOVL(operand.U32(math.Float32bits(1)), bits)
	build.VMOVD(bits, low)
	one := splat(low)
	var at, apart [axes]reg.VecVirtual
	for j := range at {
		at[j] = vector()
		build.VMOVUPS(tile.Offset(j*rowSize), at[j])
	}
	var sums [axes + 1]reg.VecVirtual
	for j := range sums {
		sums[j] = vector()
		build.VXORPS(sums[j], sums[j], sums[j])
	}

	build.Label("source")
	w := vector()
	build.VMOVAPS(one, w)
	for j := range apart {
		apart[j] = splat(source.Offset(j * valueSize))
		build.VSUBPS(apart[j], at[j], apart[j])
		build.VFMADD231PS(apart[j], apart[j], w)
	}
	build.VDIVPS(w, one, w)
	push := splat(source.Offset(axes * valueSize))
	build.VMULPS(w, push, push)
	build.VADDPS(push, sums[axes], sums[axes])
	build.VMULPS(w, push, push)
	for j := range apart {
		build.VFMADD231PS(push, apart[j], sums[j])
	}
	build.ADDQ(operand.U8(sourceSize), source.Base)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("source"))

	for j, sum := range sums {
		build.VMOVUPS(sum, tile.Offset((axes+j)*rowSize))
	}
	build.VZEROUPPER()
	build.RET()
}
