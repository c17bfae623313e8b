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

// x86Sample is what the Hudgins kernel remembers of a sample.
type x86Sample struct{ x, step, small reg.VecVirtual }

// x86Hudgins is the registers of the Hudgins kernel.
type x86Hudgins struct {
	x86
	src                            operand.Mem
	stride                         reg.Register
	magnitude, threshold, nought   reg.VecVirtual
	size, length, crossings, turns reg.VecVirtual
	// Even and odd samples take turns at these, which saves moves and hides the
	// latency of the sum of squares.
	samples [2]x86Sample
	squares [2]reg.VecVirtual
}

func (w x86) hudgins() {
	w.text("hudgins", hudginsSignature)
	h := x86Hudgins{
		x86: w, src: pointer("src"), stride: arg("step"),
		magnitude: w.constant(1<<signBit - 1), threshold: w.floatArg("threshold"), nought: w.zero(),
		size: w.zero(), length: w.zero(), crossings: w.constant(countBase), turns: w.constant(countBase),
		squares: [2]reg.VecVirtual{w.zero(), w.zero()},
	}
	h.samples = [2]x86Sample{{w.load(h.src), w.zero(), w.zero()}, {w.vector(), w.vector(), w.vector()}}

	// The early half's sum waits in the first row, to spare a register.
	dst := pointer("dst")
	h.half("early")
	w.move(h.size, dst)
	build.VXORPD(h.size, h.size, h.size)
	h.half("late")

	early, late, rms, mav := w.load(dst), h.size, h.squares[0], w.vector()
	perSample, base := w.floatArg("perSample"), w.constant(countBase)
	build.VADDPD(h.squares[1], rms, rms)
	build.VMULPD(perSample, rms, rms)
	build.VSQRTPD(rms, rms)
	build.VADDPD(early, late, mav)
	build.VMULPD(perSample, mav, mav)
	build.VMULPD(w.floatArg("perEarly"), early, early)
	build.VMULPD(w.floatArg("perLate"), late, late)
	build.VSUBPD(early, late, late)
	build.VSUBPD(base, h.crossings, h.crossings)
	build.VSUBPD(base, h.turns, h.turns)
	for _, row := range []reg.VecVirtual{rms, mav, late, h.crossings, h.turns, h.length} {
		w.move(row, dst)
		build.ADDQ(h.stride, dst.Base)
	}
	ret()
}

// half takes as many samples as the named parameter says, which may be none.
func (h *x86Hudgins) half(name string) {
	n, pairs, done := arg(name), name+"Pairs", name+"Done"
	build.SHRQ(operand.U8(1), n)
	build.JCC(operand.LabelRef(pairs))
	h.sample(1)
	build.VMOVAPD(h.samples[1].x, h.samples[0].x)
	build.VMOVAPD(h.samples[1].step, h.samples[0].step)
	build.VMOVAPD(h.samples[1].small, h.samples[0].small)
	build.Label(pairs)
	build.TESTQ(n, n)
	build.JZ(operand.LabelRef(done))
	loop(name+"Pair", n, func() {
		h.sample(1)
		h.sample(0)
	})
	build.Label(done)
}

// sample reads the next sample into h.samples[turn], and uses up the other.
func (h *x86Hudgins) sample(turn int) {
	now, last := h.samples[turn], h.samples[1-turn]
	h.move(h.src, now.x)
	build.ADDQ(h.stride, h.src.Base)
	build.VANDPD(h.magnitude, now.x, now.small)
	build.VADDPD(now.small, h.size, h.size)
	build.VFMADD231PD(now.x, now.x, h.squares[turn])
	build.VSUBPD(last.x, now.x, now.step)
	build.VANDPD(h.magnitude, now.step, now.small)
	build.VADDPD(now.small, h.length, h.length)
	build.VSUBPD(h.threshold, now.small, now.small)

	crossed, turned := last.x, last.step
	build.VFMADD213PD(h.nought, now.x, crossed)
	build.VFMADD213PD(h.nought, now.step, turned)
	build.VANDNPD(crossed, now.small, crossed)
	if h.x86 == 8 {
		const firstUnlessBothOthers = 0xf0 &^ (0xcc & 0xaa)
		build.VPTERNLOGQ(operand.U8(firstUnlessBothOthers), last.small, now.small, turned)
	} else {
		build.VANDPD(now.small, last.small, last.small)
		build.VANDNPD(turned, last.small, turned)
	}
	build.VPSRLQ(operand.U8(signBit), crossed, crossed)
	build.VPADDQ(crossed, h.crossings, h.crossings)
	build.VPSRLQ(operand.U8(signBit), turned, turned)
	build.VPADDQ(turned, h.turns, h.turns)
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
