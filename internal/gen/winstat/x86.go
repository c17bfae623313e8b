package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/semg-go/semg/internal/gen/avx"
)

func generateX86() {
	for _, w := range []x86{{8}, {4}, {2}, {1}} {
		w.hudgins()
		w.center()
		w.gram()
	}
}

// x86 writes kernels of one width.
type x86 struct{ avx.Width }

// constant returns a vector with these bits in every lane.
func (w x86) constant(bits uint64) reg.VecVirtual {
	r, x := build.GP64(), build.XMM()
	build.MOVQ(operand.U64(bits), r)
	build.VMOVQ(r, x)
	return w.Broadcast(x, w.Vector())
}

// floatArg returns a vector with a parameter in every lane.
func (w x86) floatArg(name string) reg.VecVirtual {
	param, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return w.Broadcast(param.Addr, w.Vector())
}

func (w x86) center() {
	w.Text("center", centerSignature)
	src, step := avx.Pointer("src"), avx.Arg("step")
	origin, mean := w.Load(src), w.Zero()
	shifted := func(src operand.Mem) reg.VecVirtual {
		x := w.Load(src)
		build.ADDQ(step, src.Base)
		build.VSUBPD(origin, x, x)
		return x
	}
	avx.Loop("sum", avx.Arg("n"), func() { build.VADDPD(shifted(src), mean, mean) })
	build.VMULPD(w.floatArg("perSample"), mean, mean)
	dst, again := avx.Pointer("dst"), avx.Pointer("src")
	avx.Loop("subtract", avx.Arg("n"), func() {
		x := shifted(again)
		build.VSUBPD(mean, x, x)
		w.Move(x, dst)
		build.ADDQ(step, dst.Base)
	})
	avx.Ret()
}

func (w x86) gram() {
	w.Text("gram", gramSignature)
	dst, rows, columns, step := avx.Pointer("dst"), avx.Pointer("rows"), avx.Pointer("columns"), avx.Arg("step")
	sums := make([]reg.VecVirtual, w.Width)
	for i := range sums {
		sums[i] = w.Zero()
	}
	avx.Loop("sample", avx.Arg("n"), func() {
		x := w.Load(columns)
		for i, sum := range sums {
			build.VFMADD231PD(w.Broadcast(rows.Offset(i*valueSize), w.Vector()), x, sum)
		}
		build.ADDQ(step, rows.Base)
		build.ADDQ(step, columns.Base)
	})
	for _, sum := range sums {
		w.Move(sum, dst)
		build.ADDQ(step, dst.Base)
	}
	avx.Ret()
}
