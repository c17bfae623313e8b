package main

import "fmt"

// The general registers of diagonal.
const (
	pass gp = firstFree + iota
	lane
	lastLane
	state
	atA
	atB
	cursorA
	cursorB
	channelsLeft
	diagonalMode
)

// The vector registers of diagonal.
const (
	even vec = iota
	odd
	evenBefore // the vector before, already of this pass
	oddAfter   // the vector after, still of the last pass
	evenCost
	oddCost
	sampleB
	shifted
	spare
	charge
	diagonalInf
	diagonalAbs
)

// diagonalKernel sweeps one pair along its antidiagonals, two in a pass.
type diagonalKernel struct {
	*kernel
	a, b, state, stride, channels, mode, pass, stop mem
	startA, startB                                  mem // the indices of lane 0 in pass 0
	// The lanes in the matrix are from max(0, rising+pass, falling-pass) to
	// min(top, opening+pass, closing-pass).
	rising, falling, top, opening, closing, penalty mem
}

func diagonal(m machine) {
	k := &diagonalKernel{kernel: newKernel(m, "diagonal")}
	var f fields
	for _, field := range []*mem{
		&k.a, &k.b, &k.state, &k.stride, &k.channels, &k.mode, &k.pass, &k.stop, &k.startA, &k.startB,
		&k.rising, &k.falling, &k.top, &k.opening, &k.closing, &k.penalty,
	} {
		*field = f.next()
	}
	k.infinity(diagonalInf)
	k.absMask(diagonalAbs)
	k.splat(charge, k.penalty)
	k.set(pass, k.pass)
	k.set(diagonalMode, k.mode)
	k.eachLoop(diagonalMode, func(abs, weighted bool) {
		k.sweep(func() {
			if k.firstChannel(abs); weighted {
				k.weigh()
			}
			k.accumulate(false)
		})
	}, func() { k.sweep(k.generalStep) })
	k.ret()
}

// stateAt returns a vector of the current group: the two totals, their masks and
// their factors.
func (k *diagonalKernel) stateAt(i int) mem { return mem{state, i * k.vectorBytes()} }

func (k *diagonalKernel) sweep(step func()) {
	offset := func(dst gp, origin mem, op intOp) gp {
		k.set(dst, origin)
		k.integer(op, dst, pass)
		return dst
	}
	k.repeat(pass, k.stop, func() {
		k.set(lane, imm(0))
		k.integer(intMax, lane, offset(tmp, k.rising, intAdd))
		k.integer(intMax, lane, offset(tmp, k.falling, intSub))
		k.integer(intAnd, lane, imm(-k.lanes()))
		k.set(lastLane, k.top)
		k.integer(intMin, lastLane, offset(tmp, k.opening, intAdd))
		k.integer(intMin, lastLane, offset(tmp, k.closing, intSub))
		k.advance(offset(atA, k.startA, intSub), lane)
		k.index(atA, k.a, k.elementBytes())
		k.advance(offset(atB, k.startB, intAdd), lane)
		k.index(atB, k.b, k.elementBytes())
		k.set(state, lane)
		k.index(state, k.state, 6*k.elementBytes())
		k.advance(lastLane, imm(1))
		k.move(evenBefore, diagonalInf)
		k.move(oddAfter, k.stateAt(1))
		k.repeat(lane, lastLane, func() {
			step()
			k.advance(state, imm(6*k.vectorBytes()))
			k.advance(atA, imm(k.vectorBytes()))
			k.advance(atB, imm(k.vectorBytes()))
			k.advance(lane, imm(k.lanes()))
		})
		k.advance(pass, imm(1))
	})
}

// firstChannel sets the costs to their masks plus the costs of one channel.
func (k *diagonalKernel) firstChannel(abs bool) {
	k.move(evenCost, k.stateAt(2))
	k.move(oddCost, k.stateAt(3))
	k.channel(atA, atB, abs)
}

func (k *diagonalKernel) channel(a, b gp, abs bool) {
	k.move(sampleB, mem{b, 0})
	for i, cost := range []vec{evenCost, oddCost} {
		k.op(sub, spare, sampleB, mem{a, -i * k.elementBytes()})
		k.addCost(cost, spare, abs, diagonalAbs)
	}
}

// weigh needs a factor that is not 0 where the mask is infinite.
func (k *diagonalKernel) weigh() {
	k.op(mul, evenCost, evenCost, k.stateAt(4))
	k.op(mul, oddCost, oddCost, k.stateAt(5))
}

func (k *diagonalKernel) generalStep() {
	k.set(cursorA, atA)
	k.set(cursorB, atB)
	k.set(channelsLeft, imm(1))
	k.eachCost(diagonalMode, func(abs bool) {
		k.firstChannel(abs)
		k.while(channelsLeft, k.channels, func() {
			k.advance(cursorA, k.stride)
			k.advance(cursorB, k.stride)
			k.advance(channelsLeft, imm(1))
			k.channel(cursorA, cursorB, abs)
		})
	})
	k.choose(diagonalMode, modeRoot, func() {
		k.sqrt(evenCost)
		k.sqrt(oddCost)
	}, nil)
	k.choose(diagonalMode, modeWeights, k.weigh, nil)
	k.choose(diagonalMode, modePenalty, func() { k.accumulate(true) }, func() { k.accumulate(false) })
}

func (k *diagonalKernel) accumulate(penalised bool) {
	total := func(dst, neighbor, cost vec, at mem) {
		if penalised {
			k.op(least, shifted, shifted, neighbor)
			k.op(add, shifted, shifted, charge)
		} else {
			k.op(least, dst, dst, neighbor)
		}
		k.op(least, dst, dst, shifted)
		k.op(add, dst, dst, cost)
		k.store(at, dst)
	}
	k.move(even, k.stateAt(0))
	k.move(odd, oddAfter)
	k.move(oddAfter, k.stateAt(7))
	k.shift(shifted, odd, oddAfter, 1)
	total(even, odd, evenCost, k.stateAt(0))
	k.shift(shifted, evenBefore, even, k.lanes()-1)
	total(odd, even, oddCost, k.stateAt(1))
	k.move(evenBefore, even)
}

// narrow sweeps one pair of one channel whose band fits in the registers, one
// cell in each.
func narrow(m machine) {
	const width = 15
	var f fields
	a, b, count, skip, room, cells, mode, mask, _, totals := f.next(), f.next(), f.next(), f.next(), f.next(), f.next(), f.next(), f.next(), f.next(), f.next()
	const (
		atA, atB, end, outside, inside, last, costMode gp  = firstFree, firstFree + 1, firstFree + 2, firstFree + 3, firstFree + 4, firstFree + 5, firstFree + 6
		d                                              vec = width
	)
	k := newKernel(m, "narrow")
	for v := range vec(width) {
		k.move(v, totals.plus(8*int(v)))
	}
	k.set(atA, a)
	k.set(end, count)
	k.index(end, atA, 8)
	k.set(outside, skip) // the cells of the row that are left of the matrix
	k.set(inside, room)  // and those that are not right of it
	k.set(atB, imm(0))
	k.integer(intSub, atB, outside)
	k.index(atB, b, 8)
	k.set(costMode, mode)
	k.eachCost(costMode, func(abs bool) {
		name, next := k.newLabel("cell"), k.newLabel("next")
		k.repeat(atA, end, func() {
			k.set(last, cells)
			k.integer(intMin, last, inside)
			k.jumpIf(outside, le, imm(0), name+"_0")
			for v := 1; v < width; v++ {
				k.jumpIf(outside, eq, imm(v), fmt.Sprint(name, "_", v))
			}
			for v := range vec(width) {
				k.label(fmt.Sprint(name, "_", int(v)))
				k.move(d, mem{atB, 8 * int(v)})
				k.op(sub, d, d, mem{atA, 0})
				k.cost(d, abs, mask)
				if v < width-1 {
					k.op(least, v, v, v+1)
				}
				if v > 0 {
					k.op(least, v, v, v-1)
				}
				k.op(add, v, v, d)
				if v < width-1 {
					k.jumpIf(last, eq, imm(v+1), next)
				}
			}
			k.label(next)
			k.advance(atA, imm(8))
			k.advance(atB, imm(8))
			k.advance(outside, imm(-1))
			k.advance(inside, imm(-1))
		})
	})
	for v := range vec(width) {
		k.store(totals.plus(8*int(v)), v)
	}
	k.ret()
}
