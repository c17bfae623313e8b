package main

import (
	"fmt"

	"github.com/semg-go/semg/internal/gen/neon"
)

const (
	d2          = neon.D2
	vectorBytes = 16
)

func generateNEON(f *neon.File) {
	for _, width := range []int{4, 2, 1} {
		a := &arm{neon.Rows{File: f, Width: width}}
		for sections := 1; sections <= maxFused; sections++ {
			a.cascade(sections)
		}
		a.slide("meanAbs", false)
		a.slide("rms", true)
		a.fold()
		a.spread()
		a.gather()
		a.fir()
	}
	(&arm{neon.Rows{File: f, Width: 8}}).dft()
	(&arm{neon.Rows{File: f, Width: squaresBlock}}).squares()
}

// arm writes kernels of one width.
type arm struct{ neon.Rows }

type row = neon.Row

func (a *arm) zero(r row) row {
	for _, v := range r {
		a.Zero(v)
	}
	return r
}

func (a *arm) advance(step neon.R, pointers ...neon.R) {
	for _, p := range pointers {
		a.Ins("ADD %v, %v", step, p)
	}
}

// cascade takes each sample through all the sections. Two coefficients share a
// register, so that they and all the state fit.
func (a *arm) cascade(sections int) {
	a.Text(fmt.Sprint("cascade", sections), cascadeSignature)
	dst, src, state, table := a.Param("dst"), a.Param("src"), a.Param("state"), a.Param("sections")
	n, step, stride := a.Param("n"), a.Param("step"), a.Param("row")
	mask := a.Vector()
	a.Ins("VDUP %v, %v.D2", a.Param("mask"), mask)

	kept := make([]neon.V, (coefficients*sections+1)/2)
	for i := range kept {
		if kept[i] = a.Vector(); 2*i+1 < coefficients*sections {
			a.Load(kept[i], table, i*vectorBytes)
		} else {
			a.Ins("FMOVD %d(%v), %s", i*vectorBytes, table, kept[i].F())
		}
	}
	// times applies op to each register of a row and coefficient c.
	times := func(op func(neon.Shape, neon.V, neon.V, neon.V, int), d, n row, c int) {
		for i := range d {
			op(d2, d[i], n[i], kept[c/2], c%2)
		}
	}

	z, from := make([]row, 2*sections), a.Param("state")
	for i := range z {
		z[i] = a.LoadRow(a.Row(), from)
		a.advance(stride, from)
	}
	x, y := a.Row(), a.Row()
	a.Loop("sample", n, func() {
		for _, v := range a.LoadRow(x, src) {
			a.And(v, v, mask)
		}
		for s := range sections {
			z1, z2, c := z[2*s], z[2*s+1], s*coefficients
			for i := range y {
				a.Move(y[i], z1[i])
				a.Move(z1[i], z2[i])
			}
			times(a.FMLALane, y, x, c+b0)
			times(a.FMLALane, z1, x, c+b1)
			times(a.FMULLane, z2, x, c+b2)
			times(a.FMLSLane, z1, y, c+a1)
			times(a.FMLSLane, z2, y, c+a2)
			x, y = y, x
		}
		a.StoreRow(dst, x)
		a.advance(step, src, dst)
	})
	for _, r := range z {
		a.StoreRow(state, r)
		a.advance(stride, state)
	}
	a.Ins("RET")
}

func (a *arm) slide(name string, rms bool) {
	a.Text(name, slideSignature)
	dst, src, ring, total := a.Param("dst"), a.Param("src"), a.Param("ring"), a.Param("sum")
	n, step, scale := a.Param("n"), a.Param("step"), a.Vector()
	a.FloatArg(scale, "scale")
	sum := a.LoadRow(a.Row(), total)
	a.Loop("sample", n, func() {
		term, mean := a.LoadRow(a.Row(), src), a.LoadRow(a.Row(), ring)
		for i := range sum {
			if rms {
				a.FMUL(d2, term[i], term[i], term[i])
			} else {
				a.FABS(d2, term[i], term[i])
			}
			a.FADD(d2, sum[i], sum[i], term[i])
			a.FADD(d2, mean[i], mean[i], sum[i])
			a.FMULLane(d2, mean[i], mean[i], scale, 0)
			if rms {
				a.FSQRT(d2, mean[i], mean[i])
			}
		}
		a.StoreRow(ring, term)
		a.StoreRow(dst, mean)
		a.advance(step, dst, src, ring)
	})
	a.StoreRow(total, sum)
	a.Ins("RET")
}

func (a *arm) fold() {
	a.Text("fold", foldSignature)
	ring, n, step := a.Param("last"), a.Param("n"), a.Param("step")
	sum := a.zero(a.Row())
	a.Loop("sample", n, func() {
		term := a.LoadRow(a.Row(), ring)
		a.StoreRow(ring, sum)
		for i := range sum {
			a.FADD(d2, sum[i], sum[i], term[i])
		}
		a.Ins("SUB %v, %v", step, ring)
	})
	a.Ins("RET")
}

// beside returns a new pointer that lies one step after p.
func (a *arm) beside(p, step neon.R) neon.R {
	r := a.Register()
	a.Ins("ADD %v, %v, %v", step, p, r)
	return r
}

func (a *arm) spread() {
	a.Text("spread", spreadSignature)
	dst, src, ring, state := a.Param("dst"), a.Param("src"), a.Param("ring"), a.Param("state")
	n, step, scale := a.Param("n"), a.Param("step"), a.Vector()
	a.FloatArg(scale, "scale")
	second := a.beside(state, step)
	sum, squares, pivot := a.LoadRow(a.Row(), state), a.LoadRow(a.Row(), second), a.LoadRow(a.Row(), a.beside(second, step))
	a.Loop("sample", n, func() {
		x, mean := a.LoadRow(a.Row(), src), a.LoadRow(a.Row(), ring)
		a.StoreRow(ring, x)
		a.advance(step, ring)
		power := a.LoadRow(a.Row(), ring)
		for i := range x {
			a.FSUB(d2, x[i], x[i], pivot[i])
			a.FADD(d2, sum[i], sum[i], x[i])
			a.FMLA(d2, squares[i], x[i], x[i])
			a.FADD(d2, mean[i], mean[i], sum[i])
			a.FADD(d2, power[i], power[i], squares[i])
			a.FMULLane(d2, mean[i], mean[i], scale, 0)
			a.FMULLane(d2, power[i], power[i], scale, 0)
			a.FMLS(d2, power[i], mean[i], mean[i])
		}
		a.StoreRow(dst, power)
		a.advance(step, dst, src, ring)
	})
	a.StoreRow(state, sum)
	a.StoreRow(second, squares)
	a.Ins("RET")
}

func (a *arm) gather() {
	a.Text("gather", gatherSignature)
	ring, n, step := a.Param("last"), a.Param("n"), a.Param("step")
	pivot, sum, squares := a.LoadRow(a.Row(), a.Param("pivot")), a.zero(a.Row()), a.zero(a.Row())
	a.Loop("sample", n, func() {
		x := a.LoadRow(a.Row(), ring)
		a.StoreRow(ring, sum)
		a.StoreRow(a.beside(ring, step), squares)
		for i := range x {
			a.FSUB(d2, x[i], x[i], pivot[i])
			a.FADD(d2, sum[i], sum[i], x[i])
			a.FMLA(d2, squares[i], x[i], x[i])
		}
		a.Ins("SUB %v<<1, %v", step, ring)
	})
	a.Ins("RET")
}

// fir keeps a sum for each tap of a block, so that none waits for another.
func (a *arm) fir() {
	a.Text("fir", firSignature)
	dst, src, step := a.Param("dst"), a.Param("src"), a.Param("step")
	dstStep, srcStep := a.Param("dstStep"), a.Param("srcStep")
	a.Loop("output", a.Param("n"), func() {
		var sums [firBlock]row
		for i := range sums {
			sums[i] = a.zero(a.Row())
		}
		from, taps := a.Register(), a.Param("taps")
		a.Ins("MOVD %v, %v", src, from)
		a.Loop("block", a.Param("blocks"), func() {
			weights := row{a.Vector(), a.Vector()}
			a.Load(weights[0], taps, 0)
			a.Load(weights[1], taps, vectorBytes)
			for i, sum := range sums {
				for v, x := range a.LoadRow(a.Row(), from) {
					a.FMLALane(d2, sum[v], x, weights[i/2], i%2)
				}
				a.advance(step, from)
			}
			a.Ins("ADD $%d, %v", firBlock*valueSize, taps)
		})
		for _, sum := range sums[1:] {
			for v := range sum {
				a.FADD(d2, sums[0][v], sums[0][v], sum[v])
			}
		}
		a.StoreRow(dst, sums[0])
		a.advance(dstStep, dst)
		a.advance(srcStep, src)
	})
	a.Ins("RET")
}

func (a *arm) dft() {
	a.Text("dft", dftSignature)
	dst, basis, root := a.Param("dst"), a.Param("basis"), a.Param("root")
	a.Loop("pair", a.Param("pairs"), func() {
		var sums [4]row // cos, sin, cos, sin
		for i := range sums {
			sums[i] = a.zero(a.Row())
		}
		tile := a.Param("tile")
		a.Loop("sample", a.Param("size"), func() {
			x, b := a.LoadRow(a.Row(), tile), row{a.Vector(), a.Vector()}
			a.Load(b[0], basis, 0)
			a.Load(b[1], basis, vectorBytes)
			for i, sum := range sums {
				for v := range sum {
					a.FMLALane(d2, sum[v], x[v], b[i/2], i%2)
				}
			}
			a.Ins("ADD $%d, %v", tileRow, tile)
			a.Ins("ADD $%d, %v", len(sums)*valueSize, basis)
		})
		for k := range 2 {
			re, im, label := sums[2*k], sums[2*k+1], fmt.Sprint("store", k)
			for v := range re {
				a.FMUL(d2, re[v], re[v], re[v])
				a.FMLA(d2, re[v], im[v], im[v])
			}
			a.Ins("CBZ %v, %s", root, label)
			for _, v := range re {
				a.FSQRT(d2, v, v)
			}
			a.Label(label)
			a.StoreRow(dst, re)
			a.Ins("ADD $%d, %v", tileRow, dst)
		}
	})
	a.Ins("RET")
}

func (a *arm) squares() {
	a.Text("squares", squaresSignature)
	x := a.Param("x")
	sums := a.zero(a.Row())
	a.Loop("block", a.Param("blocks"), func() {
		for i, v := range a.LoadRow(a.Row(), x) {
			a.FMLA(d2, sums[i], v, v)
		}
		a.Ins("ADD $%d, %v", squaresBlock*valueSize, x)
	})
	total := sums[0]
	for _, sum := range sums[1:] {
		a.FADD(d2, total, total, sum)
	}
	a.FADDP(d2, total, total, total)
	a.FloatResult(0, total)
	a.Ins("RET")
}
