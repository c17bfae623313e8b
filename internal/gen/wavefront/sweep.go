package main

import "fmt"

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

func (l *loop) at(suffix string) string { return l.name + "_" + suffix }

func (l *loop) emit() {
	carried := append([]vec{l.diag}, l.total...)
	l.label(l.name)
	for i, v := range carried {
		l.load(v, address{state, i})
	}

	l.label(l.at("step"))
	l.copyArg(rowCursor, rows)
	l.copyArg(colCursor, cols)
	l.copyArg(counter, channels)
	l.jumpIfAny(l.at("unfused"), modeAbs, modeExact)
	l.jumpIfNone(l.at("squared"), modeRoot)
	l.sumSquares("rooted", l.diff, true)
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
		l.store(address{state, i}, v)
	}
	l.ret()

	l.otherCosts()
	l.extras()
}

// sumChannels emits the loop that adds term up over the channels. It leaves the
// current channel of the columns in tmp[0].
func (l *loop) sumChannels(name string, term func(cost vec, row address, first bool)) {
	channel := func(first bool) {
		l.load(l.tmp[0], address{colCursor, 0})
		for r, cost := range l.cost {
			term(cost, address{rowCursor, r}, first)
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

func (l *loop) sumSquares(name string, diff func(dst, a vec, p address), fused bool) {
	l.sumChannels(name, func(cost vec, row address, first bool) {
		d := l.tmp[1]
		diff(d, l.tmp[0], row)
		switch {
		case first:
			l.mul(cost, d, d)
		case fused:
			l.addSquare(cost, d)
		default:
			l.mul(d, d, d)
			l.add(cost, cost, d)
		}
	})
}

// otherCosts emits the squared cost, the squares that round as Go does, and the
// Manhattan cost.
func (l *loop) otherCosts() {
	l.label(l.at("squared"))
	l.splat(l.tmp[2], constOne)
	l.sumSquares("squared", func(dst, a vec, p address) { l.balancedDiff(dst, a, p, l.tmp[2]) }, true)
	l.jump(l.at("costed"))

	l.label(l.at("unfused"))
	l.jumpIfAny(l.at("abs"), modeAbs)
	l.sumSquares("exact", l.diff, false)
	l.jumpIfNone(l.at("costed"), modeRoot)
	for _, cost := range l.cost {
		l.sqrt(cost)
	}
	l.jump(l.at("costed"))

	l.label(l.at("abs"))
	l.prepareAbs(l.tmp[2])
	l.sumChannels("abs", func(cost vec, p address, first bool) {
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
		l.mulBy(cost, address{factors, n - 1 - r})
	}
	l.advance(factors, l.vectorBytes())

	l.label(l.at("weighted"))
	l.jumpIfNone(l.at("masked"), modeMask)
	step := l.tmp[0]
	l.splat(step, constStep)
	for r, cost := range l.cost {
		l.forbid(cost, step, address{limits, 2 * r}, address{limits, 2*r + 1}, [2]vec(l.tmp[1:]))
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
		l.store(address{cells, r}, total)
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
