package main

import "math"

// The general registers of batch.
const (
	rowA gp = firstFree + iota // the upper row's sample
	froms
	tos
	cell // in the edge
	colB
	entry // of the weights, for the upper row
	stop
	upperEnd
	liveEnd
	batchMode
	channelA // two cursors, one for each row
)

// The vector registers of batch. Those that come in twos are one for each half of
// the lanes.
const (
	held     vec = 0 // four: each row's sample, or in the general loop its cost
	left     vec = 4 // four: each row's total in the column before
	corner   vec = 8 // two: the total above that
	work     vec = 10
	batchInf vec = 14
	batchAbs vec = 15
)

// batchKernel sweeps rows two at a time. With two vectors in each, four chains of
// a minimum and a sum are under way, which keeps the pipes full.
type batchKernel struct {
	*kernel
	rows, cols, edge, from, to, weights, masks mem
	count, stride, mode, lag                   mem
	first, liveFrom, liveTo, penalty, limit    mem

	general, absolute, weighted bool // of the loop being emitted
}

func batch(m machine) {
	k := &batchKernel{kernel: newKernel(m, "batch")}
	var f fields
	for _, field := range []*mem{
		&k.rows, &k.cols, &k.edge, &k.from, &k.to, &k.weights, &k.masks, &k.count, &k.stride, &k.mode, &k.lag, &k.first, &k.liveFrom, &k.liveTo, &k.penalty,
	} {
		*field = f.next()
	}
	k.limit = k.penalty.plus(32 * m.elementBytes())

	k.infinity(batchInf)
	k.absMask(batchAbs)
	k.set(rowA, k.rows)
	k.set(froms, k.from)
	k.set(tos, k.to)
	k.set(batchMode, k.mode)
	k.column(liveEnd, k.liveTo)
	k.eachLoop(batchMode, func(abs, weighted bool) {
		k.absolute, k.weighted = abs, weighted
		k.sweep()
	}, func() {
		k.general, k.weighted = true, true
		k.sweep()
	})
	k.trim()
	k.ret()
}

// step is the bytes of one value for every lane.
func (k *batchKernel) step() int { return 2 * k.vectorBytes() }

func (k *batchKernel) half(m mem, v vec) mem { return m.plus(int(v) * k.vectorBytes()) }

// column points dst at a column of the edge.
func (k *batchKernel) column(dst gp, index mem) {
	k.set(dst, index)
	k.index(dst, k.edge, k.step())
}

// closeLeft makes the cell before the current one infinite.
func (k *batchKernel) closeLeft() {
	for v := range vec(2) {
		k.store(k.half(mem{cell, -k.step()}, v), batchInf)
	}
}

// beginRows readies the registers for the next two rows.
func (k *batchKernel) beginRows() {
	k.set(cell, mem{froms, 0})
	k.integer(intMax, cell, k.liveFrom)
	k.set(colB, cell)
	k.integer(intMul, colB, k.stride)
	k.advance(colB, k.cols)
	if k.weighted {
		k.set(entry, k.lag)
		k.advance(entry, imm(-2))
		k.storeInt(k.lag, entry)
		k.advance(entry, imm(2))
		k.advance(entry, cell)
		k.index(entry, k.weights, k.elementBytes())
	}
	k.index(cell, k.edge, k.step())
	k.column(upperEnd, mem{tos, 0})
	for v := range vec(4) {
		k.move(left+v, batchInf)
		if !k.general {
			k.move(held+v, k.half(mem{rowA, 0}, v))
		}
	}
	for v := range vec(2) {
		k.move(corner+v, k.half(mem{cell, -k.step()}, v))
	}
	k.closeLeft()
}

func (k *batchKernel) sweep() {
	rows, upper, both, extend := k.newLabel("rows"), k.newLabel("upper"), k.newLabel("both"), k.newLabel("extend")
	lower, next, done := k.newLabel("lower"), k.newLabel("next"), k.newLabel("swept")
	k.label(rows)
	k.beginRows()
	k.set(stop, upperEnd)
	k.set(tmp, k.count)
	k.jumpIf(tmp, eq, imm(1), upper)
	k.set(stop, mem{froms, 8})
	k.integer(intMax, stop, k.liveFrom)
	k.index(stop, k.edge, k.step())
	k.label(upper)
	k.while(cell, stop, func() { k.cells(0) })
	k.set(tmp, k.count)
	k.jumpIf(tmp, eq, imm(1), done)
	k.closeLeft()

	// Beyond the live cells of the row above, go on only while a lane is live.
	k.label(both)
	k.set(stop, liveEnd)
	k.advance(stop, imm(2*k.step()))
	k.integer(intMin, stop, upperEnd)
	k.while(cell, stop, func() { k.cells(0, 1) })
	k.jumpIf(cell, ge, upperEnd, lower)
	var bounds []bound
	for v := range vec(4) {
		bounds = append(bounds, bound{left + v, k.half(k.limit, v%2)})
	}
	k.jumpIfWithin(extend, [2]vec{work, work + 1}, bounds...)
	k.jump(next)
	k.label(extend)
	k.set(liveEnd, cell)
	k.jump(both)

	k.label(lower)
	k.column(stop, mem{tos, 8})
	k.while(cell, stop, func() { k.cells(1) })
	k.label(next)
	k.set(liveEnd, cell)
	k.advance(rowA, k.stride)
	k.advance(rowA, k.stride)
	k.advance(froms, imm(16))
	k.advance(tos, imm(16))
	k.set(tmp, k.count)
	k.advance(tmp, imm(-2))
	k.storeInt(k.count, tmp)
	k.jumpIf(tmp, gt, imm(0), rows)
	k.label(done)
}

// cells emits one column of the upper row, the lower or both.
func (k *batchKernel) cells(rows ...vec) {
	if k.general {
		k.generalCosts(rows)
		k.choose(batchMode, modePenalty, func() { k.accumulate(rows, true) }, func() { k.accumulate(rows, false) })
	} else {
		k.accumulate(rows, false)
		k.advance(colB, imm(k.step()))
	}
	if k.advance(cell, imm(k.step())); k.weighted {
		k.advance(entry, imm(k.elementBytes()))
	}
}

// weigh multiplies a row's costs by the weight of its lag.
func (k *batchKernel) weigh(row vec, costs ...vec) {
	k.splat(work+3, mem{entry, -k.elementBytes() * int(row)})
	for _, cost := range costs {
		k.op(mul, cost, cost, work+3)
	}
}

// generalCosts puts the costs of a column in held.
func (k *batchKernel) generalCosts(rows []vec) {
	each := func(body func(row, v, cost vec)) {
		for v := range vec(2) {
			for _, row := range rows {
				body(row, v, held+2*row+v)
			}
		}
	}
	k.set(channelA, rowA)
	k.set(channelA+1, rowA)
	k.advance(channelA+1, k.stride)
	k.set(tmp, colB)
	k.advance(tmp, k.stride)
	channel := func(first, abs bool) {
		each(func(row, v, cost vec) {
			if row == rows[0] {
				k.move(work, k.half(mem{colB, 0}, v))
			}
			if a := k.half(mem{channelA + gp(row), 0}, v); first {
				k.op(sub, cost, work, a)
				k.cost(cost, abs, batchAbs)
			} else {
				k.op(sub, work+1, work, a)
				k.addCost(cost, work+1, abs, batchAbs)
			}
		})
		for _, row := range rows {
			k.advance(channelA+gp(row), imm(k.step()))
		}
		k.advance(colB, imm(k.step()))
	}
	k.eachCost(batchMode, func(abs bool) {
		channel(true, abs)
		k.while(colB, tmp, func() { channel(false, abs) })
	})
	k.choose(batchMode, modeRoot, func() { each(func(_, _, cost vec) { k.sqrt(cost) }) }, nil)
	k.choose(batchMode, modeWeights, func() {
		for _, row := range rows {
			k.weigh(row, held+2*row, held+2*row+1)
		}
	}, nil)
	k.choose(batchMode, modeMasks, func() {
		k.set(tmp, entry)
		k.integer(intSub, tmp, k.weights)
		k.index(tmp, k.masks, 2*k.lanes())
		each(func(row, v, cost vec) { k.op(add, cost, cost, k.half(mem{tmp, -k.step() * int(row)}, v)) })
	}, nil)
}

func (k *batchKernel) accumulate(rows []vec, penalised bool) {
	for v := range vec(2) {
		costs := [2]vec{held + v, held + 2 + v}
		if !k.general {
			k.move(work+2, k.half(mem{colB, 0}, v))
			for _, row := range rows {
				k.op(sub, work+row, work+2, costs[row])
				k.cost(work+row, k.absolute, batchAbs)
				if costs[row] = work + row; k.weighted {
					k.weigh(row, costs[row])
				}
			}
		}
		// total leaves the left neighbour to the last, since it is the one to wait for.
		total := func(dst, diagonal, up, left, cost vec) {
			if penalised {
				k.op(least, work+2, up, left)
				k.op(add, work+2, work+2, k.half(k.penalty, v))
				k.op(least, dst, work+2, diagonal)
			} else {
				k.op(least, work+2, diagonal, up)
				k.op(least, dst, work+2, left)
			}
			k.op(add, dst, dst, cost)
		}
		edge, upper, lower, above := k.half(mem{cell, 0}, v), left+v, left+2+v, work+3
		switch {
		case len(rows) == 2:
			k.move(above, edge)
			total(corner+v, corner+v, above, upper, costs[0])
			total(lower, upper, corner+v, lower, costs[1])
			k.move(upper, corner+v)
			k.move(corner+v, above)
			k.store(edge, lower)
		case rows[0] == 0:
			k.move(above, edge)
			total(upper, corner+v, above, upper, costs[0])
			k.move(corner+v, above)
			k.store(edge, upper)
		default:
			total(lower, upper, batchInf, lower, costs[1])
			k.move(upper, batchInf)
			k.store(edge, lower)
		}
	}
}

// trim finds the columns of the last row outside which no lane is live.
func (k *batchKernel) trim() {
	k.column(stop, k.first)
	for _, end := range []struct {
		cursor       gp
		offset, step int
		result       mem
	}{{stop, 0, k.step(), k.liveFrom}, {cell, -k.step(), -k.step(), k.liveTo}} {
		found := k.newLabel("found")
		k.while(stop, cell, func() {
			k.move(left, mem{end.cursor, end.offset})
			k.move(left+1, k.half(mem{end.cursor, end.offset}, 1))
			k.jumpIfWithin(found, [2]vec{work, work + 1}, bound{left, k.limit}, bound{left + 1, k.half(k.limit, 1)})
			k.advance(end.cursor, imm(end.step))
		})
		k.label(found)
		k.set(tmp, end.cursor)
		k.integer(intSub, tmp, k.edge)
		k.integer(intShiftRight, tmp, imm(math.Ilogb(float64(k.step()))))
		k.storeInt(end.result, tmp)
	}
}
