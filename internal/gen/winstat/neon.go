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
		a.hudgins()
		a.center()
		a.gram()
	}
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

func (a *arm) zeros() row {
	r := a.row()
	for _, v := range r {
		a.Zero(v)
	}
	return r
}

func (a *arm) arg(name string) neon.R {
	r := a.register()
	a.Arg(r, name)
	return r
}

// next reads exactly width values, and adds step to base.
func (a *arm) next(r row, base, step neon.R) row {
	a.load(r, base)
	a.Ins("ADD %v, %v", step, base)
	return r
}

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

// put writes exactly width values, and adds step to base.
func (a *arm) put(base, step neon.R, r row) {
	if a.width == 1 {
		a.Ins("FMOVD %s, (%v)", r[0].F(), base)
	} else {
		for i, v := range r {
			a.Store(base, i*vectorBytes, v)
		}
	}
	a.Ins("ADD %v, %v", step, base)
}

// scale multiplies the rows by a parameter, which it loads into spare.
func (a *arm) scale(name string, spare neon.V, rows ...row) {
	a.FloatArg(spare, name)
	for _, r := range rows {
		for _, v := range r {
			a.FMULLane(d2, v, v, spare, 0)
		}
	}
}

// armHudgins is the registers of the Hudgins kernel.
type armHudgins struct {
	*arm
	threshold, step, small, sign      neon.V
	x, last, lastStep, lastSmall      row
	squares, length, crossings, turns row
}

func (a *arm) hudgins() {
	a.text("hudgins", hudginsSignature)
	dst, src, stride, base := a.arg("dst"), a.arg("src"), a.arg("step"), a.register()
	h := armHudgins{
		arm: a, threshold: a.vector(), step: a.vector(), small: a.vector(), sign: a.vector(),
		x: a.row(), last: a.load(a.row(), src), lastStep: a.zeros(), lastSmall: a.zeros(),
		squares: a.zeros(), length: a.zeros(), crossings: a.row(), turns: a.row(),
	}
	a.FloatArg(h.threshold, "threshold")
	a.Dup(d2, h.threshold, h.threshold, 0)
	a.Ins("MOVD $%#x, %v", uint64(countBase), base)
	for i := range h.x {
		a.Ins("VDUP %v, %v.D2", base, h.crossings[i])
		a.Move(h.turns[i], h.crossings[i])
	}

	half := func(name string) row {
		size, n := a.zeros(), a.arg(name)
		a.Ins("CBZ %v, %sDone", n, name)
		a.Loop(name+"Sample", n, func() {
			for i := range a.next(h.x, src, stride) {
				h.sample(i, size[i])
			}
		})
		a.Label(name + "Done")
		return size
	}
	early, late, mav, spare := half("early"), half("late"), h.x, h.sign

	a.Ins("VDUP %v, %v.D2", base, spare)
	for i := range mav {
		a.FADD(d2, mav[i], early[i], late[i])
		a.FSUB(d2, h.crossings[i], h.crossings[i], spare)
		a.FSUB(d2, h.turns[i], h.turns[i], spare)
	}
	a.scale("perSample", spare, h.squares, mav)
	a.scale("perEarly", spare, early)
	a.scale("perLate", spare, late)
	for i := range mav {
		a.FSQRT(d2, h.squares[i], h.squares[i])
		a.FSUB(d2, late[i], late[i], early[i])
	}
	for _, r := range []row{h.squares, mav, late, h.crossings, h.turns, h.length} {
		a.put(dst, stride, r)
	}
	a.Ins("RET")
}

// sample takes in register i of h.x.
func (h *armHudgins) sample(i int, size neon.V) {
	x := h.x[i]
	h.FABS(d2, h.small, x)
	h.FADD(d2, size, size, h.small)
	h.FMLA(d2, h.squares[i], x, x)
	h.FSUB(d2, h.step, x, h.last[i])
	h.FABS(d2, h.small, h.step)
	h.FADD(d2, h.length[i], h.length[i], h.small)
	h.FSUB(d2, h.small, h.small, h.threshold)
	h.And(h.lastSmall[i], h.lastSmall[i], h.small)
	h.countOpposite(h.crossings[i], x, h.last[i], h.small)
	h.countOpposite(h.turns[i], h.step, h.lastStep[i], h.lastSmall[i])
	h.Move(h.last[i], x)
	h.Move(h.lastStep[i], h.step)
	h.Move(h.lastSmall[i], h.small)
}

// countOpposite adds 1 where now and last have opposite signs and the sign bit of
// veto is clear. It uses up last.
func (h *armHudgins) countOpposite(count, now, last, veto neon.V) {
	h.Zero(h.sign)
	h.FMLA(d2, h.sign, now, last)
	h.And(last, h.sign, veto)
	h.Ins("VEOR %v.B16, %v.B16, %[2]v.B16", last, h.sign)
	h.Ins("VUSRA $%d, %v.D2, %v.D2", signBit, h.sign, count)
}

func (a *arm) center() {
	a.text("center", centerSignature)
	src, step := a.arg("src"), a.arg("step")
	origin, mean, x := a.load(a.row(), src), a.zeros(), a.row()
	a.Loop("sum", a.arg("n"), func() {
		for i, v := range a.next(x, src, step) {
			a.FSUB(d2, v, v, origin[i])
			a.FADD(d2, mean[i], mean[i], v)
		}
	})
	a.scale("perSample", a.vector(), mean)
	dst, again := a.arg("dst"), a.arg("src")
	a.Loop("subtract", a.arg("n"), func() {
		for i, v := range a.next(x, again, step) {
			a.FSUB(d2, v, v, origin[i])
			a.FSUB(d2, v, v, mean[i])
		}
		a.put(dst, step, x)
	})
	a.Ins("RET")
}

func (a *arm) gram() {
	a.text("gram", gramSignature)
	dst, rows, columns, step := a.arg("dst"), a.arg("rows"), a.arg("columns"), a.arg("step")
	sums := make([]row, a.width)
	for i := range sums {
		sums[i] = a.zeros()
	}
	a.Loop("sample", a.arg("n"), func() {
		left, right := a.next(a.row(), rows, step), a.next(a.row(), columns, step)
		for i, sum := range sums {
			for j := range sum {
				a.FMLALane(d2, sum[j], right[j], left[i/2], i%2)
			}
		}
	})
	for _, sum := range sums {
		a.put(dst, step, sum)
	}
	a.Ins("RET")
}
