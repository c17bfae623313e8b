package main

import "fmt"

// The bits of the mode argument, as in package wavefront.
const (
	modeAbs = iota
	modeRoot
	modeExact
	modeMask
	modeFactor
	modePenalty
	modeRecord
)

// The indices of the consts argument, as in package wavefront.
const (
	constPenalty = iota
	constStep
	constOne
	constInf
)

// arg is an argument of the kernel. Each lives in a general register.
type arg int

const (
	rows arg = iota
	cols
	edge
	state
	consts
	limits
	factors
	cells
	stride
	channels
	steps
	mode
	depth
	// Not arguments: the cursors of the loop over channels.
	rowCursor
	colCursor
	counter = depth // depth is dead once its loop has been chosen
)

var argNames = []string{
	"rows", "cols", "edge", "state", "consts", "limits", "factors", "cells",
	"stride", "channels", "steps", "mode", "depth",
}

func signature(size int) string {
	return fmt.Sprintf("(rows, cols, edge, state, consts, limits, factors, cells *float%d, stride, channels, steps, mode, depth int)", 8*size)
}

// vec is the number of a vector register.
type vec int

// place is the address of a vector: so many vectors after a pointer.
type place struct {
	base    arg
	vectors int
}

// machine is what the sweep needs of an instruction set. The destination comes
// first. Vector registers from 0 to 2*maxDepth+3 are the sweep's.
type machine interface {
	vectorBytes() int
	elementBytes() int
	maxDepth() int

	label(name string)
	jump(label string)
	jumpIfDepth(n int, label string)
	jumpIfAny(label string, bits ...int)
	jumpIfNone(label string, bits ...int)
	loop(count arg, label string) // decrement, and jump unless zero
	skipIfLast(count arg, label string)
	copyArg(dst, src arg)
	addArg(dst, src arg)
	advance(p arg, bytes int)
	ret()

	load(dst vec, p place)
	store(p place, src vec)
	splat(dst vec, constant int)
	storeConst(constant int, src vec)
	move(dst, src vec)
	add(dst, a, b vec)
	mul(dst, a, b vec)
	min(dst, a, b vec)
	addSquare(dst, a vec) // fused
	sqrt(dst vec)
	// roots is sqrt of each, by the fastest means, to within an ulp.
	roots(dst []vec, tmp [3]vec)
	diff(dst, a vec, p place)
	// prepareAbs readies the register that absDiff takes as helper.
	prepareAbs(helper vec)
	absDiff(dst, a vec, p place, helper vec)
	mulBy(dst vec, p place, tmp vec)
	// forbid makes infinite the lanes of dst in which step is outside [from, to).
	forbid(dst, step vec, from, to place, tmp [2]vec)
	// shift moves each lane of src down by one and puts the value at edge on top.
	shift(dst, src, tmp vec)
	// storeBottom stores lane 0 of src lanes-1 elements before edge.
	storeBottom(src vec)
}

// sweep emits one loop for each depth. Options are branches within the loop:
// they never change during a call, so they are predicted and all but free.
func sweep(m machine) {
	for n := 1; n < m.maxDepth(); n++ {
		m.jumpIfDepth(n, fmt.Sprintf("depth%d", n))
	}
	for n := m.maxDepth(); n >= 1; n-- {
		newLoop(m, n).emit()
	}
}

// loop is the sweep for one depth, the number of rows in a lane.
type loop struct {
	machine
	name  string
	total []vec // the accumulated cost of each row, in the previous column
	cost  []vec // the local cost of each row, in this column
	diag  vec   // the accumulated cost above the first row, in the previous column
	tmp   [3]vec
}

func newLoop(m machine, depth int) *loop {
	l := &loop{machine: m, name: fmt.Sprintf("depth%d", depth), diag: 0, tmp: [3]vec{1, 2, 3}}
	for r := range depth {
		l.total = append(l.total, vec(4+r))
		l.cost = append(l.cost, vec(4+depth+r))
	}
	return l
}

func (l *loop) at(part string) string { return l.name + "_" + part }

func (l *loop) emit() {
	carried := append([]vec{l.diag}, l.total...)
	l.label(l.name)
	for i, v := range carried {
		l.load(v, place{state, i})
	}

	l.label(l.at("step"))
	l.copyArg(rowCursor, rows)
	l.copyArg(colCursor, cols)
	l.copyArg(counter, channels)
	l.jumpIfAny(l.at("unfused"), modeAbs, modeExact)
	l.sumChannels("fused", func(cost vec, p place, first bool) { l.square(cost, p, first, true) })
	l.jumpIfNone(l.at("costed"), modeRoot)
	l.roots(l.cost, l.tmp)
	l.label(l.at("costed"))
	l.jumpIfAny(l.at("extras"), modeMask, modeFactor, modePenalty, modeRecord)
	l.accumulate(false)
	l.label(l.at("next"))
	l.storeBottom(l.total[len(l.total)-1])
	l.advance(cols, l.elementBytes())
	l.advance(edge, l.elementBytes())
	l.loop(steps, l.at("step"))

	for i, v := range carried {
		l.store(place{state, i}, v)
	}
	l.ret()

	l.otherCosts()
	l.extras()
}

// sumChannels emits the loop that adds term up over the channels. It leaves the
// current channel of the columns in tmp[0].
func (l *loop) sumChannels(name string, term func(cost vec, row place, first bool)) {
	channel := func(first bool) {
		l.load(l.tmp[0], place{colCursor, 0})
		for r, cost := range l.cost {
			term(cost, place{rowCursor, r}, first)
		}
		l.advance(rowCursor, len(l.cost)*l.vectorBytes())
		l.addArg(colCursor, stride)
	}
	channel(true)
	l.skipIfLast(counter, l.at(name+"_end"))
	l.label(l.at(name + "_channel"))
	channel(false)
	l.loop(counter, l.at(name+"_channel"))
	l.label(l.at(name + "_end"))
}

func (l *loop) square(cost vec, row place, first, fused bool) {
	d := l.tmp[1]
	l.diff(d, l.tmp[0], row)
	switch {
	case first:
		l.mul(cost, d, d)
	case fused:
		l.addSquare(cost, d)
	default:
		l.mul(d, d, d)
		l.add(cost, cost, d)
	}
}

// otherCosts emits the Manhattan cost, and the squares that round as Go does.
func (l *loop) otherCosts() {
	l.label(l.at("unfused"))
	l.jumpIfAny(l.at("abs"), modeAbs)
	l.sumChannels("exact", func(cost vec, p place, first bool) { l.square(cost, p, first, false) })
	l.jumpIfNone(l.at("costed"), modeRoot)
	for _, cost := range l.cost {
		l.sqrt(cost)
	}
	l.jump(l.at("costed"))

	l.label(l.at("abs"))
	l.prepareAbs(l.tmp[2])
	l.sumChannels("abs", func(cost vec, p place, first bool) {
		if first {
			l.absDiff(cost, l.tmp[0], p, l.tmp[2])
			return
		}
		l.absDiff(l.tmp[1], l.tmp[0], p, l.tmp[2])
		l.add(cost, cost, l.tmp[1])
	})
	l.jump(l.at("costed"))
}

// extras emits the rest of a step that weights, masks, penalises or records.
func (l *loop) extras() {
	n := len(l.cost)
	l.label(l.at("extras"))
	l.jumpIfNone(l.at("weighted"), modeFactor)
	for r, cost := range l.cost {
		l.mulBy(cost, place{factors, n - 1 - r}, l.tmp[0])
	}
	l.advance(factors, l.vectorBytes())

	l.label(l.at("weighted"))
	l.jumpIfNone(l.at("masked"), modeMask)
	step := l.tmp[0]
	l.splat(step, constStep)
	for r, cost := range l.cost {
		l.forbid(cost, step, place{limits, 2 * r}, place{limits, 2*r + 1}, [2]vec(l.tmp[1:]))
	}
	l.splat(l.tmp[1], constOne)
	l.add(step, step, l.tmp[1])
	l.storeConst(constStep, step)

	l.label(l.at("masked"))
	l.jumpIfAny(l.at("penalised"), modePenalty)
	l.accumulate(false)
	l.label(l.at("accumulated"))
	l.jumpIfNone(l.at("next"), modeRecord)
	for r, total := range l.total {
		l.store(place{cells, r}, total)
	}
	l.advance(cells, n*l.vectorBytes())
	l.jump(l.at("next"))

	l.label(l.at("penalised"))
	l.accumulate(true)
	l.jump(l.at("accumulated"))
}

// accumulate emits the recurrence. The left and diagonal neighbours are merged
// first, so the chain from row to row is only a minimum and a sum.
func (l *loop) accumulate(penalised bool) {
	up, tmp, penalty := l.tmp[0], l.tmp[1], l.tmp[2]
	charge := func(v vec) vec { return v }
	if penalised {
		l.splat(penalty, constPenalty)
		charge = func(v vec) vec {
			l.add(tmp, v, penalty)
			return tmp
		}
	}
	n := len(l.total)
	l.shift(up, l.total[n-1], tmp)
	for r := n - 1; r > 0; r-- {
		l.min(l.total[r], charge(l.total[r]), l.total[r-1])
	}
	l.min(l.total[0], charge(l.total[0]), l.diag)
	l.move(l.diag, up)
	for r, total := range l.total {
		l.min(total, total, charge(up))
		l.add(total, total, l.cost[r])
		up = total
	}
}
