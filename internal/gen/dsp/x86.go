package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func generateX86() {
	for _, w := range []x86{8, 4, 2, 1} {
		for sections := 1; sections <= maxFused; sections++ {
			w.cascade(sections)
		}
		w.slide("meanAbs", false)
		w.slide("rms", true)
		w.fold()
		w.spread()
		w.gather()
		w.fir()
	}
	for _, w := range []x86{8, 4} {
		w.dft()
		w.squares()
	}
}

// x86 writes kernels whose vectors hold this many values. Eight need AVX-512,
// and fewer AVX2.
type x86 int

func (w x86) bytes() int { return int(w) * valueSize }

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

func (w x86) broadcast(from operand.Op, to reg.VecVirtual) reg.VecVirtual {
	if w <= 2 {
		build.VMOVDDUP(from, to)
	} else {
		build.VBROADCASTSD(from, to)
	}
	return to
}

// splat returns a vector with a general register's bits in every lane.
func (w x86) splat(bits reg.Register) reg.VecVirtual {
	x := build.XMM()
	build.VMOVQ(bits, x)
	return w.broadcast(x, w.vector())
}

func (w x86) zero() reg.VecVirtual {
	v := w.vector()
	build.VXORPD(v, v, v)
	return v
}

func arg(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func pointer(name string) operand.Mem { return operand.Mem{Base: arg(name)} }

func clone(p operand.Mem) operand.Mem {
	base := build.GP64()
	build.MOVQ(p.Base, base)
	return operand.Mem{Base: base}
}

func advance(p operand.Mem, bytes int) { build.ADDQ(operand.U32(bytes), p.Base) }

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

// cascade takes each sample through all the sections. A section's feedback is
// two FMAs long, so the processor overlaps it with the other sections' work.
func (w x86) cascade(sections int) {
	w.text(fmt.Sprint("cascade", sections), cascadeSignature)
	dst, src, state, table := pointer("dst"), pointer("src"), pointer("state"), pointer("sections")
	n, step, row := arg("n"), arg("step"), arg("row")
	mask := w.splat(arg("mask"))

	z := make([]reg.VecVirtual, 2*sections)
	from := clone(state)
	for i := range z {
		z[i] = w.load(from)
		build.ADDQ(row, from.Base)
	}

	// Only AVX-512 has the registers to keep the coefficients too.
	kept := make([]reg.VecVirtual, coefficients*sections)
	fetch := func(i int, to reg.VecVirtual) reg.VecVirtual {
		if kept[i] == nil {
			return w.broadcast(table.Offset(i*valueSize), to)
		}
		build.VMOVAPD(kept[i], to)
		return to
	}
	use := func(i int) reg.VecVirtual {
		if kept[i] == nil {
			return fetch(i, w.vector())
		}
		return kept[i]
	}
	if w == 8 {
		for i := range kept {
			kept[i] = use(i)
		}
	}

	loop("sample", n, func() {
		x := w.load(src)
		build.VANDPD(mask, x, x)
		for s := range sections {
			z1, z2, c := z[2*s], z[2*s+1], s*coefficients
			y := fetch(c+b0, w.vector())
			build.VFMADD213PD(z1, x, y)
			build.VFMADD213PD(z2, x, fetch(c+b1, z1))
			build.VFNMADD231PD(use(c+a1), y, z1)
			build.VMULPD(use(c+b2), x, z2)
			build.VFNMADD231PD(use(c+a2), y, z2)
			x = y
		}
		w.move(x, dst)
		build.ADDQ(step, src.Base)
		build.ADDQ(step, dst.Base)
	})

	for _, v := range z {
		w.move(v, state)
		build.ADDQ(row, state.Base)
	}
	ret()
}

func (w x86) slide(name string, rms bool) {
	w.text(name, slideSignature)
	dst, src, ring, total := pointer("dst"), pointer("src"), pointer("ring"), pointer("sum")
	n, step := arg("n"), arg("step")
	scale := w.broadcast(build.Load(build.Param("scale"), build.XMM()), w.vector())
	var magnitude reg.VecVirtual
	if !rms {
		bits := build.GP64()
		build.MOVQ(operand.U64(1<<63-1), bits)
		magnitude = w.splat(bits)
	}
	sum := w.load(total)
	loop("sample", n, func() {
		term, mean := w.load(src), w.load(ring)
		if rms {
			build.VMULPD(term, term, term)
		} else {
			build.VANDPD(magnitude, term, term)
		}
		build.VADDPD(term, sum, sum)
		build.VADDPD(sum, mean, mean)
		build.VMULPD(scale, mean, mean)
		if rms {
			build.VSQRTPD(mean, mean)
		}
		w.move(term, ring)
		w.move(mean, dst)
		for _, p := range []operand.Mem{dst, src, ring} {
			build.ADDQ(step, p.Base)
		}
	})
	w.move(sum, total)
	ret()
}

func (w x86) fold() {
	w.text("fold", foldSignature)
	ring, n, step := pointer("last"), arg("n"), arg("step")
	sum := w.zero()
	loop("sample", n, func() {
		term := w.load(ring)
		w.move(sum, ring)
		build.VADDPD(term, sum, sum)
		build.SUBQ(step, ring.Base)
	})
	ret()
}

func (w x86) spread() {
	w.text("spread", spreadSignature)
	dst, src, ring, state := pointer("dst"), pointer("src"), pointer("ring"), pointer("state")
	n, step := arg("n"), arg("step")
	scale := w.broadcast(build.Load(build.Param("scale"), build.XMM()), w.vector())
	sum, squares, pivot := w.load(state), w.load(state.Idx(step, 1)), w.load(state.Idx(step, 2))
	loop("sample", n, func() {
		x, mean, power := w.load(src), w.load(ring), w.load(ring.Idx(step, 1))
		w.move(x, ring)
		build.VSUBPD(pivot, x, x)
		build.VADDPD(x, sum, sum)
		build.VFMADD231PD(x, x, squares)
		build.VADDPD(sum, mean, mean)
		build.VADDPD(squares, power, power)
		build.VMULPD(scale, mean, mean)
		build.VMULPD(scale, power, power)
		build.VFNMADD231PD(mean, mean, power)
		w.move(power, dst)
		for _, p := range []operand.Mem{dst, src, ring, ring} {
			build.ADDQ(step, p.Base)
		}
	})
	w.move(sum, state)
	w.move(squares, state.Idx(step, 1))
	ret()
}

func (w x86) gather() {
	w.text("gather", gatherSignature)
	ring, n, step := pointer("last"), arg("n"), arg("step")
	pivot, sum, squares := w.load(pointer("pivot")), w.zero(), w.zero()
	loop("sample", n, func() {
		x := w.load(ring)
		w.move(sum, ring)
		w.move(squares, ring.Idx(step, 1))
		build.VSUBPD(pivot, x, x)
		build.VADDPD(x, sum, sum)
		build.VFMADD231PD(x, x, squares)
		build.SUBQ(step, ring.Base)
		build.SUBQ(step, ring.Base)
	})
	ret()
}

// fir keeps a sum for each tap of a block, so that none waits for another.
func (w x86) fir() {
	w.text("fir", firSignature)
	dst, src, step := pointer("dst"), pointer("src"), arg("step")
	loop("output", arg("n"), func() {
		var sums [firBlock]reg.VecVirtual
		for i := range sums {
			sums[i] = w.zero()
		}
		from, taps := clone(src), pointer("taps")
		loop("block", arg("blocks"), func() {
			for i, sum := range sums {
				x := w.load(from)
				build.VFMADD231PD(w.broadcast(taps.Offset(i*valueSize), w.vector()), x, sum)
				build.ADDQ(step, from.Base)
			}
			advance(taps, firBlock*valueSize)
		})
		for _, sum := range sums[1:] {
			build.VADDPD(sum, sums[0], sums[0])
		}
		w.move(sums[0], dst)
		build.ADDQ(arg("dstStep"), dst.Base)
		build.ADDQ(arg("srcStep"), src.Base)
	})
	ret()
}

// dft takes two vectors of columns and two frequencies at a time. Their eight
// sums keep two FMA units busy.
func (w x86) dft() {
	w.text("dft", dftSignature)
	dst, tile, basis, pairs := pointer("dst"), pointer("tile"), pointer("basis"), arg("pairs")
	root := build.Load(build.Param("root"), build.GP8())
	loop("pair", pairs, func() {
		var sums [4][2]reg.VecVirtual // by basis row (cos, sin, cos, sin) and vector
		for i := range sums {
			sums[i] = [2]reg.VecVirtual{w.zero(), w.zero()}
		}
		row := clone(tile)
		loop("sample", arg("size"), func() {
			x := [2]reg.VecVirtual{w.load(row), w.load(row.Offset(w.bytes()))}
			for i, sum := range sums {
				b := w.broadcast(basis.Offset(i*valueSize), w.vector())
				build.VFMADD231PD(b, x[0], sum[0])
				build.VFMADD231PD(b, x[1], sum[1])
			}
			advance(row, tileRow)
			advance(basis, len(sums)*valueSize)
		})

		var powers []reg.VecVirtual // by frequency and vector
		for k := 0; k < len(sums); k += 2 {
			for v, re := range sums[k] {
				im := sums[k+1][v]
				build.VMULPD(re, re, re)
				build.VFMADD231PD(im, im, re)
				powers = append(powers, re)
			}
		}
		build.TESTB(root, root)
		build.JZ(operand.LabelRef("store"))
		for _, p := range powers {
			build.VSQRTPD(p, p)
		}
		build.Label("store")
		for i, p := range powers {
			w.move(p, dst.Offset(i/2*tileRow+i%2*w.bytes()))
		}
		advance(dst, 2*tileRow)
	})
	ret()
}

func (w x86) squares() {
	w.text("squares", squaresSignature)
	x := pointer("x")
	sums := make([]reg.VecVirtual, squaresBlock/w)
	for i := range sums {
		sums[i] = w.zero()
	}
	loop("block", arg("blocks"), func() {
		for i, sum := range sums {
			v := w.load(x.Offset(i * w.bytes()))
			build.VFMADD231PD(v, v, sum)
		}
		advance(x, squaresBlock*valueSize)
	})
	total, upper := sums[0], w.vector()
	for _, sum := range sums[1:] {
		build.VADDPD(sum, total, total)
	}
	if w == 8 {
		build.VEXTRACTF64X4(operand.U8(1), total, upper.AsY())
		build.VADDPD(upper.AsY(), total.AsY(), total.AsY())
	}
	build.VEXTRACTF128(operand.U8(1), total.AsY(), upper.AsX())
	build.VADDPD(upper.AsX(), total.AsX(), total.AsX())
	build.VHADDPD(total.AsX(), total.AsX(), total.AsX())
	build.VZEROUPPER()
	build.Store(total.AsX(), build.ReturnIndex(0))
	build.RET()
}
