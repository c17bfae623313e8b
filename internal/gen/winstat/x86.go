package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func generateX86() {
	for _, w := range []x86{8, 4, 2, 1} {
		w.hudgins()
		w.center()
		w.gram()
	}
}

// x86 writes kernels whose vectors hold this many values. Eight need AVX-512,
// and fewer AVX2.
type x86 int

func (w x86) text(name, signature string) {
	build.TEXT(fmt.Sprintf("%sX%d", name, w), build.NOSPLIT, signature)
	build.Pragma("noescape")
}

func (w x86) vector() reg.VecVirtual {
	switch w {
	case 8:
		return build.ZMM()
	case 4:
		return build.YMM()
	}
	return build.XMM()
}

// move loads or stores exactly w values.
func (w x86) move(from, to operand.Op) {
	if w == 1 {
		build.VMOVSD(from, to)
		return
	}
	build.VMOVUPD(from, to)
}

func (w x86) load(from operand.Mem) reg.VecVirtual {
	v := w.vector()
	w.move(from, v)
	return v
}

func (w x86) broadcast(from operand.Op) reg.VecVirtual {
	v := w.vector()
	if w <= 2 {
		build.VMOVDDUP(from, v)
	} else {
		build.VBROADCASTSD(from, v)
	}
	return v
}

// constant returns a vector with these bits in every lane.
func (w x86) constant(bits uint64) reg.VecVirtual {
	r, x := build.GP64(), build.XMM()
	build.MOVQ(operand.U64(bits), r)
	build.VMOVQ(r, x)
	return w.broadcast(x)
}

// floatArg returns a vector with a parameter in every lane.
func (w x86) floatArg(name string) reg.VecVirtual {
	place, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return w.broadcast(place.Addr)
}

func (w x86) zero() reg.VecVirtual {
	v := w.vector()
	build.VXORPD(v, v, v)
	return v
}

func arg(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func pointer(name string) operand.Mem { return operand.Mem{Base: arg(name)} }

// loop repeats body until count, which must start above 0, has come down to 0.
func loop(label string, count reg.Register, body func()) {
	build.Label(label)
	body()
	build.DECQ(count)
	build.JNZ(operand.LabelRef(label))
}

func ret() {
	build.VZEROUPPER()
	build.RET()
}

func (w x86) center() {
	w.text("center", centerSignature)
	src, step := pointer("src"), arg("step")
	origin, mean := w.load(src), w.zero()
	shifted := func(src operand.Mem) reg.VecVirtual {
		x := w.load(src)
		build.ADDQ(step, src.Base)
		build.VSUBPD(origin, x, x)
		return x
	}
	loop("sum", arg("n"), func() { build.VADDPD(shifted(src), mean, mean) })
	build.VMULPD(w.floatArg("perSample"), mean, mean)
	dst, again := pointer("dst"), pointer("src")
	loop("subtract", arg("n"), func() {
		x := shifted(again)
		build.VSUBPD(mean, x, x)
		w.move(x, dst)
		build.ADDQ(step, dst.Base)
	})
	ret()
}

func (w x86) gram() {
	w.text("gram", gramSignature)
	dst, rows, columns, step := pointer("dst"), pointer("rows"), pointer("columns"), arg("step")
	sums := make([]reg.VecVirtual, w)
	for i := range sums {
		sums[i] = w.zero()
	}
	loop("sample", arg("n"), func() {
		x := w.load(columns)
		for i, sum := range sums {
			build.VFMADD231PD(w.broadcast(rows.Offset(i*valueSize)), x, sum)
		}
		build.ADDQ(step, rows.Base)
		build.ADDQ(step, columns.Base)
	})
	for _, sum := range sums {
		w.move(sum, dst)
		build.ADDQ(step, dst.Base)
	}
	ret()
}
