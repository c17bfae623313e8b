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
		a := &arm{File: f, width: width}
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
	(&arm{File: f, width: 8}).dft()
	(&arm{File: f, width: squaresBlock}).squares()
}

// arm writes kernels that take width values at a time, in a row of registers.
type arm struct {
	*neon.File
	width   int
	vectors neon.V // in use in this function
	general neon.R // likewise
}

// row is the registers of width values.
type row []neon.V

func (a *arm) text(name, signature string) {
	a.vectors, a.general = 0, 0
	a.Func(fmt.Sprintf("%sX%d", name, a.width), signature)
}

func (a *arm) vector() neon.V {
	a.vectors++
	return a.vectors - 1
}

func (a *arm) register() neon.R {
	a.general++
	return a.general - 1
}

func (a *arm) row() row {
	r := make(row, (a.width+1)/2)
	for i := range r {
		r[i] = a.vector()
	}
	return r
}

func (a *arm) arg(name string) neon.R {
	r := a.register()
	a.Arg(r, name)
	return r
}

// load reads exactly width values.
func (a *arm) load(r row, base neon.R) row {
	if a.width == 1 {
		a.Ins("FMOVD (%v), %s", base, r[0].F())
		return r
	}
	for i, v := range r {
		a.Load(v, base, i*vectorBytes)
	}
	return r
}

// store writes exactly width values.
func (a *arm) store(base neon.R, r row) {
	if a.width == 1 {
		a.Ins("FMOVD %s, (%v)", r[0].F(), base)
		return
	}
	for i, v := range r {
		a.Store(base, i*vectorBytes, v)
	}
}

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
	a.text(fmt.Sprint("cascade", sections), cascadeSignature)
	dst, src, state, table := a.arg("dst"), a.arg("src"), a.arg("state"), a.arg("sections")
	n, step, stride := a.arg("n"), a.arg("step"), a.arg("row")
	mask := a.vector()
	a.Ins("VDUP %v, %v.D2", a.arg("mask"), mask)

	kept := make([]neon.V, (coefficients*sections+1)/2)
	for i := range kept {
		if kept[i] = a.vector(); 2*i+1 < coefficients*sections {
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

	z, from := make([]row, 2*sections), a.arg("state")
	for i := range z {
		z[i] = a.load(a.row(), from)
		a.advance(stride, from)
	}
	x, y := a.row(), a.row()
	a.Loop("sample", n, func() {
		for _, v := range a.load(x, src) {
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
		a.store(dst, x)
		a.advance(step, src, dst)
	})
	for _, r := range z {
		a.store(state, r)
		a.advance(stride, state)
	}
	a.Ins("RET")
}

func (a *arm) slide(name string, rms bool) {
	a.text(name, slideSignature)
	dst, src, ring, total := a.arg("dst"), a.arg("src"), a.arg("ring"), a.arg("sum")
	n, step, scale := a.arg("n"), a.arg("step"), a.vector()
	a.FloatArg(scale, "scale")
	sum := a.load(a.row(), total)
	a.Loop("sample", n, func() {
		term, mean := a.load(a.row(), src), a.load(a.row(), ring)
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
		a.store(ring, term)
		a.store(dst, mean)
		a.advance(step, dst, src, ring)
	})
	a.store(total, sum)
	a.Ins("RET")
}

func (a *arm) fold() {
	a.text("fold", foldSignature)
	ring, n, step := a.arg("last"), a.arg("n"), a.arg("step")
	sum := a.zero(a.row())
	a.Loop("sample", n, func() {
		term := a.load(a.row(), ring)
		a.store(ring, sum)
		for i := range sum {
			a.FADD(d2, sum[i], sum[i], term[i])
		}
		a.Ins("SUB %v, %v", step, ring)
	})
	a.Ins("RET")
}

// beside returns a new pointer that lies one step after p.
func (a *arm) beside(p, step neon.R) neon.R {
	r := a.register()
	a.Ins("ADD %v, %v, %v", step, p, r)
	return r
}

func (a *arm) spread() {
	a.text("spread", spreadSignature)
	dst, src, ring, state := a.arg("dst"), a.arg("src"), a.arg("ring"), a.arg("state")
	n, step, scale := a.arg("n"), a.arg("step"), a.vector()
	a.FloatArg(scale, "scale")
	second := a.beside(state, step)
	sum, squares, pivot := a.load(a.row(), state), a.load(a.row(), second), a.load(a.row(), a.beside(second, step))
	a.Loop("sample", n, func() {
		x, mean := a.load(a.row(), src), a.load(a.row(), ring)
		a.store(ring, x)
		a.advance(step, ring)
		power := a.load(a.row(), ring)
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
		a.store(dst, power)
		a.advance(step, dst, src, ring)
	})
	a.store(state, sum)
	a.store(second, squares)
	a.Ins("RET")
}

func (a *arm) gather() {
	a.text("gather", gatherSignature)
	ring, n, step := a.arg("last"), a.arg("n"), a.arg("step")
	pivot, sum, squares := a.load(a.row(), a.arg("pivot")), a.zero(a.row()), a.zero(a.row())
	a.Loop("sample", n, func() {
		x := a.load(a.row(), ring)
		a.store(ring, sum)
		a.store(a.beside(ring, step), squares)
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
	a.text("fir", firSignature)
	dst, src, step := a.arg("dst"), a.arg("src"), a.arg("step")
	dstStep, srcStep := a.arg("dstStep"), a.arg("srcStep")
	a.Loop("output", a.arg("n"), func() {
		var sums [firBlock]row
		for i := range sums {
			sums[i] = a.zero(a.row())
		}
		from, taps := a.register(), a.arg("taps")
		a.Ins("MOVD %v, %v", src, from)
		a.Loop("block", a.arg("blocks"), func() {
			weights := row{a.vector(), a.vector()}
			a.Load(weights[0], taps, 0)
			a.Load(weights[1], taps, vectorBytes)
			for i, sum := range sums {
				for v, x := range a.load(a.row(), from) {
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
		a.store(dst, sums[0])
		a.advance(dstStep, dst)
		a.advance(srcStep, src)
	})
	a.Ins("RET")
}

func (a *arm) dft() {
	a.text("dft", dftSignature)
	dst, basis, root := a.arg("dst"), a.arg("basis"), a.arg("root")
	a.Loop("pair", a.arg("pairs"), func() {
		var sums [4]row // cos, sin, cos, sin
		for i := range sums {
			sums[i] = a.zero(a.row())
		}
		tile := a.arg("tile")
		a.Loop("sample", a.arg("size"), func() {
			x, b := a.load(a.row(), tile), row{a.vector(), a.vector()}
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
			a.store(dst, re)
			a.Ins("ADD $%d, %v", tileRow, dst)
		}
	})
	a.Ins("RET")
}

func (a *arm) squares() {
	a.text("squares", squaresSignature)
	x := a.arg("x")
	sums := a.zero(a.row())
	a.Loop("block", a.arg("blocks"), func() {
		for i, v := range a.load(a.row(), x) {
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
