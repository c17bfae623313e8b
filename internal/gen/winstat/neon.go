package main

import (
	"github.com/semg-go/semg/internal/gen/neon"
)

const d2 = neon.D2

func generateNEON(f *neon.File) {
	for _, width := range []int{4, 2, 1} {
		a := &arm{neon.Rows{File: f, Width: width}}
		a.hudgins()
		a.center()
		a.gram()
	}
}

// arm writes kernels of one width.
type arm struct{ neon.Rows }

type row = neon.Row

func (a *arm) zeros() row {
	r := a.Row()
	for _, v := range r {
		a.Zero(v)
	}
	return r
}

// next reads exactly width values, and adds step to base.
func (a *arm) next(r row, base, step neon.R) row {
	a.LoadRow(r, base)
	a.Ins("ADD %v, %v", step, base)
	return r
}

// put writes exactly width values, and adds step to base.
func (a *arm) put(base, step neon.R, r row) {
	a.StoreRow(base, r)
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
	a.Text("hudgins", hudginsSignature)
	dst, src, stride, base := a.Param("dst"), a.Param("src"), a.Param("step"), a.Register()
	h := armHudgins{
		arm: a, threshold: a.Vector(), step: a.Vector(), small: a.Vector(), sign: a.Vector(),
		x: a.Row(), last: a.LoadRow(a.Row(), src), lastStep: a.zeros(), lastSmall: a.zeros(),
		squares: a.zeros(), length: a.zeros(), crossings: a.Row(), turns: a.Row(),
	}
	a.FloatArg(h.threshold, "threshold")
	a.Dup(d2, h.threshold, h.threshold, 0)
	a.Ins("MOVD $%#x, %v", uint64(countBase), base)
	for i := range h.x {
		a.Ins("VDUP %v, %v.D2", base, h.crossings[i])
		a.Move(h.turns[i], h.crossings[i])
	}

	half := func(name string) row {
		size, n := a.zeros(), a.Param(name)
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
	a.Text("center", centerSignature)
	src, step := a.Param("src"), a.Param("step")
	origin, mean, x := a.LoadRow(a.Row(), src), a.zeros(), a.Row()
	a.Loop("sum", a.Param("n"), func() {
		for i, v := range a.next(x, src, step) {
			a.FSUB(d2, v, v, origin[i])
			a.FADD(d2, mean[i], mean[i], v)
		}
	})
	a.scale("perSample", a.Vector(), mean)
	dst, again := a.Param("dst"), a.Param("src")
	a.Loop("subtract", a.Param("n"), func() {
		for i, v := range a.next(x, again, step) {
			a.FSUB(d2, v, v, origin[i])
			a.FSUB(d2, v, v, mean[i])
		}
		a.put(dst, step, x)
	})
	a.Ins("RET")
}

func (a *arm) gram() {
	a.Text("gram", gramSignature)
	dst, rows, columns, step := a.Param("dst"), a.Param("rows"), a.Param("columns"), a.Param("step")
	sums := make([]row, a.Width)
	for i := range sums {
		sums[i] = a.zeros()
	}
	a.Loop("sample", a.Param("n"), func() {
		left, right := a.next(a.Row(), rows, step), a.next(a.Row(), columns, step)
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
