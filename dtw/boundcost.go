package dtw

import (
	"math"
	"slices"
)

// kim is the leastCosts of the two corners.
func (l *bounder) kim(a, b *outline) float64 {
	var first, last float64
	r := l.opt.Relax
	if r.StartA == 0 && r.StartB == 0 {
		first = l.cornerCost(a.first, b.first, Pair{})
	}
	if r.EndA == 0 && r.EndB == 0 {
		last = l.cornerCost(a.last, b.last, Pair{l.n - 1, l.m - 1})
	}
	if l.n == 1 && l.m == 1 {
		return max(first, last) // the corners are one cell
	}
	return first + last
}

func (l *bounder) cornerCost(a, b box, at Pair) float64 {
	channels := len(a) / 2
	if l.opt.CostFunc == nil {
		return l.costToBox(a[:channels], b)
	}
	cost := l.opt.CostFunc(a[:channels:channels], b[:channels:channels])
	if !isAmount(cost) {
		l.costErr = badCost(cost, int64(at.A), int64(at.B))
	}
	return cost
}

// keoghRows is the leastCosts of the rows, each of which a path must enter.
func (l *bounder) keoghRows(a, b *outline) float64 {
	return l.keogh(a, b, l.opt.Relax.StartA, l.opt.Relax.EndA, (*window).columns)
}

// keoghColumns is keoghRows for the columns.
func (l *bounder) keoghColumns(a, b *outline) float64 {
	return l.keogh(b, a, l.opt.Relax.StartB, l.opt.Relax.EndB, (*window).rows)
}

// keogh sums the costs from the blocks of x, but for those that reach into its
// relaxed ends, to the envelope of y. The cost to a box is convex, so that of a
// block's mean is no more than the mean of those of its samples.
func (l *bounder) keogh(x, y *outline, start, end int, reach func(w *window, from, to, length int) (int, int)) float64 {
	l.envelope.reset(y)
	total := 0.0
	for k := ceilDiv(min(start, x.samples), x.block); k*x.block < x.samples; k++ {
		from, to := k*x.block, min((k+1)*x.block, x.samples)
		if to > x.samples-end {
			break
		}
		low, high := reach(&l.window, from, to, y.samples)
		total += float64(to-from) * l.costToBox(x.mean(k), l.envelope.around(low/y.block, ceilDiv(high, y.block)))
	}
	return total
}

// rows returns the rows, of n, that use the columns [left, right).
func (w *window) rows(left, right, n int) (top, bottom int) {
	if len(w.from) == 0 {
		return 0, n
	}
	top, _ = slices.BinarySearch(w.to, left+1)
	bottom, _ = slices.BinarySearch(w.from, right)
	return top, bottom
}

// costToBox returns the least local cost between x and any point in b.
func (l *bounder) costToBox(x []float64, b box) float64 {
	low, high := b[:len(x)], b[len(x):][:len(x)]
	var absolutes, squares float64
	for c, v := range x {
		gap := -min(v-low[c], -high[c]-v, 0)
		weighted := gap
		if l.weights != nil {
			weighted *= l.weights[c]
		}
		absolutes, squares = absolutes+weighted, squares+weighted*gap
	}
	switch {
	case l.opt.Cost == Manhattan:
		return absolutes
	case squares < 0x1p-900:
		return 0 // denormal terms may have been rounded far up
	case l.opt.Cost == Euclidean:
		return math.Sqrt(squares)
	case l.opt.Cost == Cosine:
		return squares / 2
	}
	return squares
}
