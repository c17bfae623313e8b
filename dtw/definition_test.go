package dtw_test

import (
	"math"
	"slices"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
)

// definition is DTW as its documentation states it, on a full matrix. It shares
// no code with the package.
type definition struct {
	opt     dtw.Options
	allowed func(i, j, n, m int) bool // what opt.Constraint means; nil for all cells
}

func inBand(radius int) func(i, j, n, m int) bool {
	return func(i, j, n, m int) bool { return i-j <= radius+max(0, n-m) && j-i <= radius+max(0, m-n) }
}

func inSlantedBand(radius int) func(i, j, n, m int) bool {
	return func(i, j, n, m int) bool {
		if n < m {
			i, j, n, m = j, i, m, n
		}
		return i*m < (j+radius+1)*n && (j-radius)*n < (i+1)*m
	}
}

// inParallelogram takes the slope as the fraction p/q, to stay in integers.
func inParallelogram(p, q int64) func(i, j, n, m int) bool {
	return func(i, j, n, m int) bool {
		if i*m < (j+1)*n && j*n < (i+1)*m {
			return true // the diagonal crosses the cell
		}
		x, y, whole := int64(i*(m-1)), int64(j*(n-1)), int64((n-1)*(m-1))
		return q*y <= p*x && q*x <= p*y && q*(whole-y) <= p*(whole-x) && q*(whole-x) <= p*(whole-y)
	}
}

func (d definition) cost(x, y []float64) float64 {
	if d.opt.CostFunc != nil {
		return d.opt.CostFunc(x, y)
	}
	var squares, absolutes, xy, xx, yy float64
	for c := range x {
		w := 1.0
		if d.opt.Weights != nil {
			w = d.opt.Weights[c]
		}
		squares += w * (x[c] - y[c]) * (x[c] - y[c])
		absolutes += w * math.Abs(x[c]-y[c])
		xy, xx, yy = xy+w*x[c]*y[c], xx+w*x[c]*x[c], yy+w*y[c]*y[c]
	}
	switch d.opt.Cost {
	case dtw.Euclidean:
		return math.Sqrt(squares)
	case dtw.Manhattan:
		return absolutes
	case dtw.Cosine:
		if xx == 0 && yy == 0 {
			return 0
		} else if xx == 0 || yy == 0 {
			return 1
		}
		return max(0, 1-xy/math.Sqrt(xx*yy))
	}
	return squares
}

func derivative(s emg.Signal) emg.Signal {
	out := s.Clone()
	for i := range s.Len() {
		k := min(max(i, 1), s.Len()-2)
		for c := range s.Channels {
			before, at, after := s.Sample(k - 1)[c], s.Sample(k)[c], s.Sample(k + 1)[c]
			out.Sample(i)[c] = ((at - before) + (after-before)/2) / 2
		}
	}
	return out
}

func (d definition) distance(a, b emg.Signal) float64 {
	if !d.opt.Independent {
		return d.align(a, b).Distance
	}
	sum := 0.0
	for c := range a.Channels {
		one := d
		if d.opt.Weights != nil {
			one.opt.Weights = d.opt.Weights[c : c+1]
		}
		x, _ := a.Channel(nil, c)
		y, _ := b.Channel(nil, c)
		sum += one.align(series(x...), series(y...)).Distance
	}
	return sum
}

// costs returns the weighted local costs, infinite where not allowed.
func (d definition) costs(a, b emg.Signal) [][]float64 {
	if d.opt.Derivative {
		a, b = derivative(a), derivative(b)
	}
	costs := make([][]float64, a.Len())
	for i := range costs {
		costs[i] = make([]float64, b.Len())
		for j := range costs[i] {
			c := d.cost(a.Sample(i), b.Sample(j))
			if w := d.opt.WarpWeights; w != nil {
				c *= w[min(max(i-j, j-i), len(w)-1)]
			}
			if d.allowed != nil && !d.allowed(i, j, a.Len(), b.Len()) {
				c = math.Inf(1)
			}
			costs[i][j] = c
		}
	}
	return costs
}

func (d definition) align(a, b emg.Signal) dtw.Alignment {
	n, m, relax := a.Len(), b.Len(), d.opt.Relax
	total := d.costs(a, b)
	// before returns the best predecessor of a cell, and its total with the penalty.
	before := func(p dtw.Pair) (best dtw.Pair, least float64, ok bool) {
		if p.A == 0 && p.B <= relax.StartB || p.B == 0 && p.A <= relax.StartA {
			return p, 0, false
		}
		least = math.Inf(1)
		for k, q := range []dtw.Pair{{A: p.A - 1, B: p.B - 1}, {A: p.A - 1, B: p.B}, {A: p.A, B: p.B - 1}} {
			if q.A < 0 || q.B < 0 {
				continue
			}
			if t := total[q.A][q.B] + float64(min(k, 1))*d.opt.Penalty; t < least {
				best, least = q, t
			}
		}
		return best, least, true
	}
	for i := range n {
		for j := range m {
			_, least, _ := before(dtw.Pair{A: i, B: j})
			total[i][j] += least
		}
	}

	end := dtw.Pair{A: n - 1, B: m - 1}
	for j := m - 1; j >= max(0, m-1-relax.EndB); j-- {
		if total[n-1][j] < total[end.A][end.B] {
			end = dtw.Pair{A: n - 1, B: j}
		}
	}
	for i := n - 1; i >= max(0, n-1-relax.EndA); i-- {
		if total[i][m-1] < total[end.A][end.B] {
			end = dtw.Pair{A: i, B: m - 1}
		}
	}
	out := dtw.Alignment{Distance: d.finish(total[end.A][end.B], n, m)}
	for p, ok := end, true; ok; p, _, ok = before(p) {
		out.Path = append(out.Path, p)
	}
	slices.Reverse(out.Path)
	return out
}

func (d definition) finish(total float64, n, m int) float64 {
	if d.opt.Cost == dtw.RootSquared {
		total = math.Sqrt(total)
	}
	if d.opt.Normalize {
		total /= float64(n + m)
	}
	return total
}

// series returns a signal of one channel and no rate.
func series(values ...float64) emg.Signal { return emg.Signal{Data: values, Channels: 1} }
