package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/semg-go/semg/internal/gen/avx"
)

func generateX86() {
	for _, w := range []x86{{8}, {4}, {2}, {1}} {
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
	for _, w := range []x86{{8}, {4}} {
		w.dft()
		w.squares()
	}
}

// x86 writes kernels of one width.
type x86 struct{ avx.Width }

func (w x86) bytes() int { return int(w.Width) * valueSize }

// splat returns a vector with a general register's bits in every lane.
func (w x86) splat(bits reg.Register) reg.VecVirtual {
	x := build.XMM()
	build.VMOVQ(bits, x)
	return w.Broadcast(x, w.Vector())
}

func clone(p operand.Mem) operand.Mem {
	base := build.GP64()
	build.MOVQ(p.Base, base)
	return operand.Mem{Base: base}
}

func advance(p operand.Mem, bytes int) { build.ADDQ(operand.U32(bytes), p.Base) }

// cascade takes each sample through all the sections. A section's feedback is
// two FMAs long, so the processor overlaps it with the other sections' work.
func (w x86) cascade(sections int) {
	w.Text(fmt.Sprint("cascade", sections), cascadeSignature)
	dst, src, state, table := avx.Pointer("dst"), avx.Pointer("src"), avx.Pointer("state"), avx.Pointer("sections")
	n, step, row := avx.Arg("n"), avx.Arg("step"), avx.Arg("row")
	mask := w.splat(avx.Arg("mask"))

	z := make([]reg.VecVirtual, 2*sections)
	from := clone(state)
	for i := range z {
		z[i] = w.Load(from)
		build.ADDQ(row, from.Base)
	}

	// Coefficients stay in what registers are spare. Only AVX-512 has one for each.
	kept := make([]reg.VecVirtual, coefficients*sections)
	fetch := func(i int, to reg.VecVirtual) reg.VecVirtual {
		if kept[i] == nil {
			return w.Broadcast(table.Offset(i*valueSize), to)
		}
		build.VMOVAPD(kept[i], to)
		return to
	}
	use := func(i int) reg.VecVirtual {
		if kept[i] == nil {
			return fetch(i, w.Vector())
		}
		return kept[i]
	}
	spare := len(kept)
	if w.Width < 8 {
		const registers, working = 16, 4
		spare = min(spare, registers-working-len(z))
	}
	for i := range spare {
		kept[i] = use(i)
	}

	avx.Loop("sample", n, func() {
		x := w.Load(src)
		build.VANDPD(mask, x, x)
		for s := range sections {
			z1, z2, c := z[2*s], z[2*s+1], s*coefficients
			y := fetch(c+b0, w.Vector())
			build.VFMADD213PD(z1, x, y)
			build.VFMADD213PD(z2, x, fetch(c+b1, z1))
			build.VFNMADD231PD(use(c+a1), y, z1)
			build.VMULPD(use(c+b2), x, z2)
			build.VFNMADD231PD(use(c+a2), y, z2)
			x = y
		}
		w.Move(x, dst)
		build.ADDQ(step, src.Base)
		build.ADDQ(step, dst.Base)
	})

	for _, v := range z {
		w.Move(v, state)
		build.ADDQ(row, state.Base)
	}
	avx.Ret()
}

func (w x86) slide(name string, rms bool) {
	w.Text(name, slideSignature)
	dst, src, ring, total := avx.Pointer("dst"), avx.Pointer("src"), avx.Pointer("ring"), avx.Pointer("sum")
	n, step := avx.Arg("n"), avx.Arg("step")
	scale := w.Broadcast(build.Load(build.Param("scale"), build.XMM()), w.Vector())
	var magnitude reg.VecVirtual
	if !rms {
		bits := build.GP64()
		build.MOVQ(operand.U64(1<<63-1), bits)
		magnitude = w.splat(bits)
	}
	sum := w.Load(total)
	avx.Loop("sample", n, func() {
		term, mean := w.Load(src), w.Load(ring)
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
		w.Move(term, ring)
		w.Move(mean, dst)
		for _, p := range []operand.Mem{dst, src, ring} {
			build.ADDQ(step, p.Base)
		}
	})
	w.Move(sum, total)
	avx.Ret()
}

func (w x86) fold() {
	w.Text("fold", foldSignature)
	ring, n, step := avx.Pointer("last"), avx.Arg("n"), avx.Arg("step")
	sum := w.Zero()
	avx.Loop("sample", n, func() {
		term := w.Load(ring)
		w.Move(sum, ring)
		build.VADDPD(term, sum, sum)
		build.SUBQ(step, ring.Base)
	})
	avx.Ret()
}

func (w x86) spread() {
	w.Text("spread", spreadSignature)
	dst, src, ring, state := avx.Pointer("dst"), avx.Pointer("src"), avx.Pointer("ring"), avx.Pointer("state")
	n, step := avx.Arg("n"), avx.Arg("step")
	scale := w.Broadcast(build.Load(build.Param("scale"), build.XMM()), w.Vector())
	sum, squares, pivot := w.Load(state), w.Load(state.Idx(step, 1)), w.Load(state.Idx(step, 2))
	avx.Loop("sample", n, func() {
		x, mean, power := w.Load(src), w.Load(ring), w.Load(ring.Idx(step, 1))
		w.Move(x, ring)
		build.VSUBPD(pivot, x, x)
		build.VADDPD(x, sum, sum)
		build.VFMADD231PD(x, x, squares)
		build.VADDPD(sum, mean, mean)
		build.VADDPD(squares, power, power)
		build.VMULPD(scale, mean, mean)
		build.VMULPD(scale, power, power)
		build.VFNMADD231PD(mean, mean, power)
		w.Move(power, dst)
		for _, p := range []operand.Mem{dst, src, ring, ring} {
			build.ADDQ(step, p.Base)
		}
	})
	w.Move(sum, state)
	w.Move(squares, state.Idx(step, 1))
	avx.Ret()
}

func (w x86) gather() {
	w.Text("gather", gatherSignature)
	ring, n, step := avx.Pointer("last"), avx.Arg("n"), avx.Arg("step")
	pivot, sum, squares := w.Load(avx.Pointer("pivot")), w.Zero(), w.Zero()
	avx.Loop("sample", n, func() {
		x := w.Load(ring)
		w.Move(sum, ring)
		w.Move(squares, ring.Idx(step, 1))
		build.VSUBPD(pivot, x, x)
		build.VADDPD(x, sum, sum)
		build.VFMADD231PD(x, x, squares)
		build.SUBQ(step, ring.Base)
		build.SUBQ(step, ring.Base)
	})
	avx.Ret()
}

// fir keeps a sum for each tap of a block, so that none waits for another.
func (w x86) fir() {
	w.Text("fir", firSignature)
	dst, src, step := avx.Pointer("dst"), avx.Pointer("src"), avx.Arg("step")
	avx.Loop("output", avx.Arg("n"), func() {
		var sums [firBlock]reg.VecVirtual
		for i := range sums {
			sums[i] = w.Zero()
		}
		from, taps := clone(src), avx.Pointer("taps")
		avx.Loop("block", avx.Arg("blocks"), func() {
			for i, sum := range sums {
				x := w.Load(from)
				build.VFMADD231PD(w.Broadcast(taps.Offset(i*valueSize), w.Vector()), x, sum)
				build.ADDQ(step, from.Base)
			}
			advance(taps, firBlock*valueSize)
		})
		for _, sum := range sums[1:] {
			build.VADDPD(sum, sums[0], sums[0])
		}
		w.Move(sums[0], dst)
		build.ADDQ(avx.Arg("dstStep"), dst.Base)
		build.ADDQ(avx.Arg("srcStep"), src.Base)
	})
	avx.Ret()
}

// dft takes two vectors of columns and two frequencies at a time. Their eight
// sums keep two FMA units busy.
func (w x86) dft() {
	w.Text("dft", dftSignature)
	dst, tile, basis, pairs := avx.Pointer("dst"), avx.Pointer("tile"), avx.Pointer("basis"), avx.Arg("pairs")
	root := build.Load(build.Param("root"), build.GP8())
	avx.Loop("pair", pairs, func() {
		var sums [4][2]reg.VecVirtual // by basis row (cos, sin, cos, sin) and vector
		for i := range sums {
			sums[i] = [2]reg.VecVirtual{w.Zero(), w.Zero()}
		}
		row := clone(tile)
		avx.Loop("sample", avx.Arg("size"), func() {
			x := [2]reg.VecVirtual{w.Load(row), w.Load(row.Offset(w.bytes()))}
			for i, sum := range sums {
				b := w.Broadcast(basis.Offset(i*valueSize), w.Vector())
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
			w.Move(p, dst.Offset(i/2*tileRow+i%2*w.bytes()))
		}
		advance(dst, 2*tileRow)
	})
	avx.Ret()
}

func (w x86) squares() {
	w.Text("squares", squaresSignature)
	x := avx.Pointer("x")
	sums := make([]reg.VecVirtual, squaresBlock/w.Width)
	for i := range sums {
		sums[i] = w.Zero()
	}
	avx.Loop("block", avx.Arg("blocks"), func() {
		for i, sum := range sums {
			v := w.Load(x.Offset(i * w.bytes()))
			build.VFMADD231PD(v, v, sum)
		}
		advance(x, squaresBlock*valueSize)
	})
	total, upper := sums[0], w.Vector()
	for _, sum := range sums[1:] {
		build.VADDPD(sum, total, total)
	}
	if w.Width == 8 {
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
