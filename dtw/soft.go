package dtw

import (
	"cmp"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// SoftDistance returns soft-DTW (Cuturi and Blondel, 2017), which is smooth in
// the samples: -gamma × ln Σ exp(-total/gamma), summed over every warping path.
// Gamma is positive and in the units of the cost, which is usually Squared. The
// result is below the [Distance], may be negative, and tends to the Distance as
// gamma shrinks. It needs memory in proportion to the lengths.
//
// RootSquared, Relax, Bound, Prune, Float32, Step and a vector Kernel are errors.
func SoftDistance(a, b emg.Signal, gamma float64, opt Options) (float64, error) {
	w := borrow()
	defer w.release()
	return w.SoftDistance(a, b, gamma, opt)
}

// SoftDivergence returns the [SoftDistance] between a and b, less the mean of
// those between each and itself (Blondel, Mensch and Vert, 2021). It is 0 for
// equal series. A [Region] fits only one of the three pairs, so it is an error.
func SoftDivergence(a, b emg.Signal, gamma float64, opt Options) (float64, error) {
	w := borrow()
	defer w.release()
	return w.SoftDivergence(a, b, gamma, opt)
}

// notSoft is the options that soft-DTW cannot honour.
const notSoft = optRootSquared | optRelax | optBound | optPrune | optFloat32 | optVectorKernel | optStep

func validateGamma(gamma float64) error {
	if !isAmount(gamma) || gamma == 0 {
		return fmt.Errorf("%w: gamma %v must be finite and positive", emg.ErrConfig, gamma)
	}
	return nil
}

// SoftDistance is the function [SoftDistance].
func (w *Workspace) SoftDistance(a, b emg.Signal, gamma float64, opt Options) (float64, error) {
	w = w.orNew()
	if err := cmp.Or(validateGamma(gamma), opt.refuse("soft-DTW", notSoft), w.admit(a, b, &opt)); err != nil {
		return 0, err
	}
	d, err := w.sumChannels(a, b, opt, func(a, b emg.Signal, opt Options) (float64, error) {
		return w.softDependent(a, b, gamma, opt)
	})
	if err == nil && !isAmount(math.Abs(d)) {
		return 0, fmt.Errorf("%w: the soft distance overflows; scale the series or gamma down", emg.ErrNonFinite)
	}
	return d, err
}

// SoftDivergence is the function [SoftDivergence].
func (w *Workspace) SoftDivergence(a, b emg.Signal, gamma float64, opt Options) (float64, error) {
	if opt.Constraint.shape == region {
		return 0, fmt.Errorf("%w: the soft-DTW divergence cannot honour a Region; use Band or Itakura", emg.ErrConfig)
	}
	var d [3]float64
	for i, pair := range [...][2]emg.Signal{{a, b}, {a, a}, {b, b}} {
		var err error
		if d[i], err = w.SoftDistance(pair[0], pair[1], gamma, opt); err != nil {
			return 0, err
		}
	}
	return d[0] - (d[1]/2 + d[2]/2), nil
}

func (w *Workspace) softDependent(a, b emg.Signal, gamma float64, opt Options) (float64, error) {
	p := &w.problem
	if err := p.configure(&opt); err != nil {
		return 0, err
	}
	if err := p.set(a, b); err != nil {
		return 0, err
	}
	sum, err := w.soft.sweep(p, gamma)
	if err != nil {
		return 0, err
	}
	if sum.halvings >= maxHalvings/2 { // gamma is lost in the rounding of the best path's total
		return w.dependent(a, b)
	}
	d := gamma * (float64(sum.halvings)*math.Ln2 - math.Log(sum.factor))
	if opt.Normalize {
		d /= float64(p.n + p.m)
	}
	return d, nil
}

// softSweeper sums exp(-total/gamma) over the paths to each cell. Where the
// usual recurrence takes three exponentials and a logarithm for a cell, this one
// takes a single exponential, which waits for no other cell.
type softSweeper struct {
	table costTable
	costs []float64
	row   []mass // row[j+1] is of column j

	// For the gradient.
	totals  []float64
	origins []origins
}

// sweep returns the sum over all paths.
func (s *softSweeper) sweep(p *problem, gamma float64) (mass, error) {
	perCost := math.Log2E / math.Ldexp(gamma, p.shift) // halvings
	if math.IsInf(perCost, 1) {
		return noMass, nil
	}
	penalty := halved(p.opt.Penalty / gamma * math.Log2E)
	s.table.load(p, p.b)
	s.costs, s.row = scratch.Resize(s.costs, p.m), scratch.Resize(s.row, p.m+1)
	for j := range s.row {
		s.row[j] = noMass
	}
	s.row[0] = mass{factor: 1}
	for i := range p.n {
		from, to := p.window.columns(i, i+1, p.m)
		costs := s.costs[from:to]
		if err := s.table.fillRow(costs, p, i, from); err != nil {
			return mass{}, err
		}
		diagonal := s.row[from]
		s.row[from] = noMass
		spread(s.row[from+1:to+1], diagonal, costs, perCost, penalty)
	}
	return s.row[p.m], nil
}
