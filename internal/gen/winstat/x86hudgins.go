package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/semg-go/semg/internal/gen/avx"
)

// x86Sample is what the Hudgins kernel remembers of a sample.
type x86Sample struct {
	x, step reg.VecVirtual
	small   reg.VecVirtual // has the sign bit set if the step is under the threshold
}

// x86Hudgins is the registers of the Hudgins kernel.
type x86Hudgins struct {
	x86
	src                          operand.Mem
	stride                       reg.Register
	magnitude, threshold, nought reg.VecVirtual
	size, length                 reg.VecVirtual
	// counts has, in 32 bits each, the crossings of two channels and then their
	// turns, and so on.
	counts reg.VecVirtual
	// Even and odd samples take turns at these, which saves moves and hides the
	// latency of the sum of squares.
	samples [2]x86Sample
	squares [2]reg.VecVirtual
}

func (w x86) hudgins() {
	w.Text("hudgins", hudginsSignature)
	h := x86Hudgins{
		x86: w, src: avx.Pointer("src"), stride: avx.Arg("step"),
		magnitude: w.constant(1<<signBit - 1), threshold: w.floatArg("threshold"), nought: w.Zero(),
		size: w.Zero(), length: w.Zero(), counts: w.Zero(),
		squares: [2]reg.VecVirtual{w.Zero(), w.Zero()},
	}
	h.samples = [2]x86Sample{{w.Load(h.src), w.Zero(), w.Zero()}, {w.Vector(), w.Vector(), w.Vector()}}

	// The early half's sum waits in the first row, to spare a register.
	dst := avx.Pointer("dst")
	h.half("early")
	w.Move(h.size, dst)
	build.VXORPD(h.size, h.size, h.size)
	h.half("late")

	early, late, rms, mav := w.Load(dst), h.size, h.squares[0], w.Vector()
	perSample := w.floatArg("perSample")
	build.VADDPD(h.squares[1], rms, rms)
	build.VMULPD(perSample, rms, rms)
	build.VSQRTPD(rms, rms)
	build.VADDPD(early, late, mav)
	build.VMULPD(perSample, mav, mav)
	build.VMULPD(w.floatArg("perEarly"), early, early)
	build.VMULPD(w.floatArg("perLate"), late, late)
	build.VSUBPD(early, late, late)

	crossings, turns := w.Vector(), w.Vector()
	base, upper := w.constant(countBase), w.constant(countBase|countBase>>32)
	build.VUNPCKLPS(upper, h.counts, crossings)
	build.VUNPCKHPS(upper, h.counts, turns)
	build.VSUBPD(base, crossings, crossings)
	build.VSUBPD(base, turns, turns)
	for _, row := range []reg.VecVirtual{rms, mav, late, crossings, turns, h.length} {
		w.Move(row, dst)
		build.ADDQ(h.stride, dst.Base)
	}
	avx.Ret()
}

// half takes as many samples as the named parameter says, which may be none.
func (h *x86Hudgins) half(name string) {
	n, pairs, done := avx.Arg(name), name+"Pairs", name+"Done"
	build.SHRQ(operand.U8(1), n)
	build.JCC(operand.LabelRef(pairs))
	h.sample(1, h.addSize)
	build.VMOVAPD(h.samples[1].x, h.samples[0].x)
	build.VMOVAPD(h.samples[1].step, h.samples[0].step)
	build.VMOVAPD(h.samples[1].small, h.samples[0].small)
	build.Label(pairs)
	build.TESTQ(n, n)
	build.JZ(operand.LabelRef(done))
	avx.Loop(name+"Pair", n, func() {
		if h.Width == 8 {
			h.sample(1, func(_, _ x86Sample) {})
			h.sample(0, h.addBothSizes)
		} else {
			h.sample(1, h.addSize)
			h.sample(0, h.addSize)
		}
	})
	build.Label(done)
}

func (h *x86Hudgins) addSize(now, _ x86Sample) {
	size := h.Vector()
	build.VANDPD(h.magnitude, now.x, size)
	build.VADDPD(size, h.size, h.size)
}

// addBothSizes saves an instruction: |a| + |b| is the greater of |a+b| and |a-b|.
func (h *x86Hudgins) addBothSizes(now, last x86Sample) {
	const greaterMagnitude = 0b10_11
	size := h.Vector()
	build.VADDPD(last.x, now.x, size)
	build.VRANGEPD(operand.U8(greaterMagnitude), now.step, size, size)
	build.VADDPD(size, h.size, h.size)
}

// sample reads the next sample into h.samples[turn], and uses up the other.
func (h *x86Hudgins) sample(turn int, addSizes func(now, last x86Sample)) {
	now, last := h.samples[turn], h.samples[1-turn]
	h.Move(h.src, now.x)
	build.ADDQ(h.stride, h.src.Base)
	build.VSUBPD(last.x, now.x, now.step)
	addSizes(now, last)
	build.VFMADD231PD(now.x, now.x, h.squares[turn])
	build.VANDPD(h.magnitude, now.step, now.small)
	build.VADDPD(now.small, h.length, h.length)
	build.VSUBPD(h.threshold, now.small, now.small)

	crossed, turned := last.x, last.step
	build.VFMADD213PD(h.nought, now.x, crossed)
	build.VFMADD213PD(h.nought, now.step, turned)
	build.VANDNPD(crossed, now.small, crossed)
	if h.Width == 8 {
		const firstUnlessBothOthers = 0xf0 &^ (0xcc & 0xaa)
		build.VPTERNLOGQ(operand.U8(firstUnlessBothOthers), last.small, now.small, turned)
	} else {
		build.VANDPD(now.small, last.small, last.small)
		build.VANDNPD(turned, last.small, turned)
	}
	const upperHalves = 0b11_01_11_01
	build.VSHUFPS(operand.U8(upperHalves), turned, crossed, crossed)
	build.VPSRLD(operand.U8(signBit-32), crossed, crossed)
	build.VPADDD(crossed, h.counts, h.counts)
}
