package dtw

import (
	"cmp"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// SoftGradient returns the [SoftDistance] between a and b, and puts in dst its
// derivative with respect to each value of a. Where a cost has no derivative, at
// a difference of 0, that counts as 0. It keeps three numbers for each cell that
// the constraint allows, within opt.MemoryLimit.
//
// Cosine, CostFunc, Independent and Derivative are errors, besides the options
// that SoftDistance refuses.
func SoftGradient(dst []float64, a, b emg.Signal, gamma float64, opt Options) (distance float64, gradient []float64, err error) {
	w := borrow()
	defer w.release()
	return w.SoftGradient(dst, a, b, gamma, opt)
}

// SoftGradient is the function [SoftGradient].
func (w *Workspace) SoftGradient(dst []float64, a, b emg.Signal, gamma float64, opt Options) (distance float64, gradient []float64, err error) {
	w = w.orNew()
	p, s := &w.problem, &w.soft
	if err := cmp.Or(validateGradient(gamma, &opt), p.configure(&opt)); err != nil {
		return 0, nil, err
	}
	if err := p.set(a, b); err != nil {
		return 0, nil, err
	}
	if distance, err = s.forward(p, gamma); err != nil {
		return 0, nil, err
	}
	dst = scratch.Resize(dst, len(a.Data))
	clear(dst)
	s.backward(dst, p, opt.finish(1, p.n+p.m))
	if distance = opt.finish(distance, p.n+p.m); !numeric.Finite(distance) || !numeric.AllFinite(dst) {
		return 0, nil, fmt.Errorf("%w: the soft distance overflows; scale the series or gamma down", emg.ErrNonFinite)
	}
	return distance, dst, nil
}

func validateGradient(gamma float64, opt *Options) error {
	if opt.Cost == Cosine || opt.CostFunc != nil {
		return fmt.Errorf("%w: soft-DTW's gradient cannot honour Cosine or a CostFunc; use Squared", emg.ErrConfig)
	}
	return cmp.Or(validateGamma(gamma), opt.refuse("soft-DTW's gradient", notSoft|optIndependent|optDerivative))
}

// origins is the shares of the paths to a cell that come from each neighbour.
type origins struct{ diagonal, up, left float64 }

// forward returns the soft distance, and keeps the origins of every cell.
func (s *softSweeper) forward(p *problem, gamma float64) (float64, error) {
	cells := 0.0
	for i := range p.n {
		from, to := p.window.columns(i, i+1, p.m)
		cells += float64(to - from)
	}
	if err := p.afford(24 * cells); err != nil {
		return 0, err
	}
	s.table.load(p, p.b)
	s.costs, s.totals, s.origins = scratch.Resize(s.costs, p.m), scratch.Resize(s.totals, p.m+1), scratch.Resize(s.origins, int(cells))[:0]
	inf, totals, penalty := math.Inf(1), s.totals, p.opt.Penalty
	for j := range totals {
		totals[j] = inf
	}
	totals[0] = 0
	for i := range p.n {
		from, to := p.window.columns(i, i+1, p.m)
		if err := s.table.fillRow(s.costs[from:to], p, i, from); err != nil {
			return 0, err
		}
		diagonal := totals[from]
		totals[from] = inf
		for j := from; j < to; j++ {
			up, left := totals[j+1]+penalty, totals[j]+penalty
			least := min(diagonal, up, left)
			o := origins{math.Exp((least - diagonal) / gamma), math.Exp((least - up) / gamma), math.Exp((least - left) / gamma)}
			sum := o.diagonal + o.up + o.left
			s.origins = append(s.origins, origins{o.diagonal / sum, o.up / sum, o.left / sum})
			diagonal, totals[j+1] = totals[j+1], scaled(s.costs[j], -p.shift)+least-gamma*math.Log(sum)
		}
	}
	return totals[p.m], nil
}

// backward passes a mass from the last cell to the first by the origins, and adds
// to the gradient that of each cell's cost times the mass that visits it.
func (s *softSweeper) backward(gradient []float64, p *problem, mass float64) {
	masses, cells := s.totals, s.origins // masses[j+1] is of column j
	clear(masses)
	masses[p.m] = mass
	for i := p.n - 1; i >= 0; i-- {
		from, to := p.window.columns(i, i+1, p.m)
		var left, diagonal float64 // from the cell to the right
		for j := to - 1; j >= from; j-- {
			o, here := cells[len(cells)-1], masses[j+1]+left
			cells, masses[j+1] = cells[:len(cells)-1], here*o.up+diagonal
			left, diagonal = here*o.left, here*o.diagonal
			if w := p.opt.WarpWeights; len(w) > 0 {
				here *= warpWeight(w, j-i)
			}
			if here > 0 {
				p.opt.addSlope(gradient[i*p.a.Channels:], p.a.Sample(i), p.b.Sample(j), here)
			}
		}
		masses[from] = diagonal
	}
}

// addSlope adds to dst a multiple of the derivative of the cost with respect to x.
func (o *Options) addSlope(dst, x, y []float64, times float64) {
	weight := func(c int) float64 {
		if o.Weights == nil {
			return 1
		}
		return o.Weights[c]
	}
	length := 0.5 // the derivative of a square is twice the difference
	if o.Cost == Euclidean {
		length = 0
		for c := range x {
			length = math.Hypot(length, math.Sqrt(weight(c))*(x[c]-y[c]))
		}
	}
	for c := 0; c < len(x) && length > 0; c++ {
		slope := (x[c] - y[c]) / length
		if o.Cost == Manhattan {
			slope = float64(cmp.Compare(x[c], y[c]))
		}
		dst[c] += times * weight(c) * slope
	}
}
