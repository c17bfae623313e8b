// Package lbfgs minimises smooth functions by limited-memory BFGS.
package lbfgs

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
)

// Options say when a search ends.
type Options struct {
	MaxIterations int          // must be positive
	Tolerance     float64      // the largest partial derivative at convergence; 0 means 1e-6
	Progress      emg.Progress // counts iterations, and jumps to the end on convergence
}

// Minimize runs L-BFGS from start, which it overwrites, and returns the best point
// that it reached. The objective returns its value at x and puts its gradient in grad.
//
// It steps gonum's line search itself, because optimize.Minimize asks for values
// and gradients apart and passes every request between goroutines.
func Minimize(ctx context.Context, objective func(grad, x []float64) float64, start []float64, opt Options) ([]float64, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	at := &optimize.Location{X: append([]float64(nil), start...), Gradient: make([]float64, len(start))}
	at.F = objective(at.Gradient, at.X)
	if norm := floats.Dot(at.Gradient, at.Gradient); !numeric.Finite(at.F + norm) {
		return nil, fmt.Errorf("%w: the training loss overflows; scale the features", emg.ErrNonFinite)
	}
	best := start
	search := optimize.LinesearchMethod{
		NextDirectioner: &optimize.LBFGS{Store: 15},
		Linesearcher:    &optimize.MoreThuente{DecreaseFactor: 1e-4},
	}
	// The search fails when rounding leaves no step that lowers the loss, which
	// is convergence too.
	op, stalled := search.Init(at)
	for done := 0; stalled == nil; op, stalled = search.Iterate(at) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if op != optimize.MajorIteration {
			if at.F = objective(at.Gradient, at.X); math.IsNaN(at.F) {
				break
			}
			continue
		}
		copy(best, at.X)
		if done++; done == opt.MaxIterations || floats.Norm(at.Gradient, math.Inf(1)) < cmp.Or(opt.Tolerance, 1e-6) {
			break
		}
		opt.Progress.Report(done, opt.MaxIterations)
	}
	opt.Progress.Report(opt.MaxIterations, opt.MaxIterations)
	return best, nil
}
