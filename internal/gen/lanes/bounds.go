package main

import "math"

// group is how many series sketch and slide take at once.
const group = 16

// The general registers of the kernels in this file.
const (
	atX gp = firstFree + iota
	atLow
	atHigh
	end
	atQuery
	atBounds
	atKeys
	boundMode
	groupsEnd
)

// addGap adds to sum the cost from x to the nearest value in [low, high].
func (k *kernel) addGap(sum, x, scratch vec, low, high vector, abs bool, mask vec) {
	k.op(greatest, scratch, x, low)
	k.op(least, scratch, scratch, high)
	k.op(sub, scratch, scratch, x)
	k.addCost(sum, scratch, abs, mask)
}

// energy sums the squares of two series of at least a vector each. It counts some
// of the last values twice.
func energy(m machine) {
	var f fields
	k, size := newKernel(m, "energy"), m.vectorBytes()
	for v := range vec(4) {
		k.constant(v, 0)
	}
	square := func(sum vec, x mem) {
		k.move(4, x)
		k.op(addProduct, sum, 4, vec(4))
	}
	for series := range vec(2) {
		k.set(atX, f.next())
		k.set(end, f.next())
		k.index(end, atX, 8)
		k.advance(end, imm(-4*size))
		k.while(atX, end, func() {
			for v := range vec(4) {
				square(v, mem{atX, int(v) * size})
			}
			k.advance(atX, imm(4*size))
		})
		k.advance(end, imm(3*size))
		k.while(atX, end, func() {
			square(2*series, mem{atX, 0})
			k.advance(atX, imm(size))
		})
		square(2*series+1, mem{end, 0})
	}
	k.storeSum(f.next(), 0, 4)
	k.ret()
}

// gaps sums the costs from a series to an envelope, and stops above a limit.
func gaps(m machine) {
	var f fields
	x, low, high, count, mode, limit, sum := f.next(), f.next(), f.next(), f.next(), f.next(), f.next(), f.next()
	const value, scratch, total, most, mask vec = 4, 5, 6, 7, 8
	k, size := newKernel(m, "gaps"), m.vectorBytes()
	for v := range vec(4) {
		k.constant(v, 0)
	}
	k.absMask(mask)
	k.splat(most, limit)
	k.set(atX, x)
	k.set(atLow, low)
	k.set(atHigh, high)
	k.set(end, count)
	k.index(end, atX, 8)
	k.set(boundMode, mode)
	done := k.newLabel("above")
	k.eachCost(boundMode, func(abs bool) {
		step := func(vectors int) {
			for v := range vectors {
				k.move(value, mem{atX, v * size})
				k.addGap(vec(v%4), value, scratch, mem{atLow, v * size}, mem{atHigh, v * size}, abs, mask)
			}
			for _, cursor := range []gp{atX, atLow, atHigh} {
				k.advance(cursor, imm(vectors*size))
			}
		}
		k.set(tmp, end)
		k.advance(tmp, imm(-7*size))
		k.while(atX, tmp, func() {
			step(8)
			k.op(add, total, 0, vec(1))
			k.op(add, scratch, 2, vec(3))
			k.op(add, total, total, scratch)
			k.sumLanes(total, scratch)
			within := k.newLabel("within")
			k.jumpIfWithin(within, [2]vec{value, scratch}, bound{total, most})
			k.jump(done)
			k.label(within)
		})
		k.while(atX, end, func() { step(1) })
	})
	k.label(done)
	k.storeSum(sum, 0, 4)
	k.ret()
}

// widen joins each value of an envelope with the one some way after it.
func widen(m machine) {
	var f fields
	low, high, count, offset := f.next(), f.next(), f.next(), f.next()
	k := newKernel(m, "widen")
	for i, side := range []mem{low, high} {
		k.set(atX, side)
		k.set(end, count)
		k.index(end, atX, 8)
		k.set(atHigh, offset)
		k.index(atHigh, atX, 8)
		k.repeat(atX, end, func() {
			k.move(0, mem{atX, 0})
			k.op([]vecOp{least, greatest}[i], 0, 0, mem{atHigh, 0})
			k.store(mem{atX, 0}, 0)
			k.advance(atX, imm(m.vectorBytes()))
			k.advance(atHigh, imm(m.vectorBytes()))
		})
	}
	k.ret()
}

// eachVector calls body with the number and the offset of each vector of a group.
func (k *kernel) eachVector(body func(v vec, offset int)) {
	for v := range group / k.lanes() {
		body(vec(v), v*k.vectorBytes())
	}
}

// sketch gives, for groups of short vectors, their cost to a query's envelope and
// to the query itself.
func sketch(m machine) {
	var f fields
	x, query, bounds, keys, values, count, mode := f.next(), f.next(), f.next(), f.next(), f.next(), f.next(), f.next()
	k := newKernel(m, "sketch")
	const low, high, middle, value, scratch, mask, sums vec = 0, 1, 2, 3, 4, 5, 6
	distances := sums + vec(group/k.lanes())
	k.absMask(mask)
	k.set(atX, x)
	k.set(atBounds, bounds)
	k.set(atKeys, keys)
	k.set(groupsEnd, count)
	k.index(groupsEnd, atBounds, 8)
	k.set(end, values)
	k.index(end, query, 24)
	k.set(boundMode, mode)
	k.eachCost(boundMode, func(abs bool) {
		k.repeat(atBounds, groupsEnd, func() {
			k.eachVector(func(v vec, _ int) {
				k.constant(sums+v, 0)
				k.constant(distances+v, 0)
			})
			k.set(atQuery, query)
			k.repeat(atQuery, end, func() {
				for v := low; v <= middle; v++ {
					k.splat(v, mem{atQuery, 8 * int(v)})
				}
				k.eachVector(func(v vec, offset int) {
					k.move(value, mem{atX, offset})
					k.addGap(sums+v, value, scratch, low, high, abs, mask)
					k.op(sub, value, value, middle)
					k.addCost(distances+v, value, abs, mask)
				})
				k.advance(atX, imm(8*group))
				k.advance(atQuery, imm(24))
			})
			k.eachVector(func(v vec, offset int) {
				k.store(mem{atBounds, offset}, sums+v)
				k.store(mem{atKeys, offset}, distances+v)
			})
			k.advance(atBounds, imm(8*group))
			k.advance(atKeys, imm(8*group))
		})
	})
	k.ret()
}

// slide adds to the bounds of consecutive windows of a recording the costs from
// their z-normalised samples to a query's envelope.
func slide(m machine) {
	var f fields
	x, sums, squares, probes, bounds := f.next(), f.next(), f.next(), f.next(), f.next()
	length, probeCount, count, mode, share, floor, limit, mask := f.next(), f.next(), f.next(), f.next(), f.next(), f.next(), f.next(), f.next()
	const position, atSums, atSquares, reach = atLow, atHigh, atKeys, groupsEnd + 1
	k := newKernel(m, "slide")
	const low, high, value, scratch, totals vec = 0, 1, 2, 3, 4
	scales := totals + vec(group/k.lanes())
	shifts := scales + vec(group/k.lanes())
	k.set(position, x)
	k.set(atSums, sums)
	k.set(atSquares, squares)
	k.set(atBounds, bounds)
	k.set(groupsEnd, count)
	k.index(groupsEnd, atBounds, 8)
	k.set(end, probeCount)
	k.index(end, probes, 24)
	k.set(boundMode, mode)
	k.repeat(atBounds, groupsEnd, func() {
		// Each moment is the difference of two running sums.
		for i, running := range []gp{atSums, atSquares} {
			k.set(reach, length)
			k.index(reach, running, 8)
			k.splat(low, share)
			k.eachVector(func(v vec, offset int) {
				moment := []vec{shifts, scales}[i] + v
				k.move(moment, mem{reach, offset})
				k.op(sub, moment, moment, mem{running, offset})
				k.op(mul, moment, moment, low)
			})
		}
		k.splat(low, floor)
		k.eachVector(func(v vec, offset int) {
			total, scale, shift := totals+v, scales+v, shifts+v
			k.op(mul, scratch, shift, shift)
			k.op(sub, scale, scale, scratch)
			// A variance under the floor takes the bound far below 0.
			k.op(greatest, scratch, scale, low)
			k.op(sub, total, scale, scratch)
			k.constant(high, math.Float64bits(0x1p1000))
			k.op(mul, total, total, high)
			k.op(add, total, total, mem{atBounds, offset})
			k.sqrt(scratch)
			k.constant(high, math.Float64bits(1))
			k.op(div, scale, high, scratch)
		})
		k.set(atQuery, probes)
		done := k.newLabel("above")
		k.eachCost(boundMode, func(abs bool) {
			k.repeat(atQuery, end, func() {
				for probe := range 2 {
					k.set(atX, mem{atQuery, 24 * probe})
					k.index(atX, position, 8)
					k.splat(low, mem{atQuery, 24*probe + 8})
					k.splat(high, mem{atQuery, 24*probe + 16})
					k.eachVector(func(v vec, offset int) {
						k.move(value, mem{atX, offset})
						k.op(sub, value, value, shifts+v)
						k.op(mul, value, value, scales+v)
						k.op(greatest, scratch, value, low)
						k.op(least, scratch, scratch, high)
						k.op(sub, scratch, scratch, value)
						k.cost(scratch, abs, mask)
						k.op(add, totals+v, totals+v, scratch)
					})
				}
				k.advance(atQuery, imm(48))
				k.splat(low, limit)
				var all []bound
				k.eachVector(func(v vec, _ int) { all = append(all, bound{totals + v, low}) })
				within := k.newLabel("within")
				k.jumpIfWithin(within, [2]vec{value, scratch}, all...)
				k.jump(done)
				k.label(within)
			})
		})
		k.label(done)
		k.eachVector(func(v vec, offset int) { k.store(mem{atBounds, offset}, totals+v) })
		for _, cursor := range []gp{position, atSums, atSquares, atBounds} {
			k.advance(cursor, imm(8*group))
		}
	})
	k.ret()
}
