package classify

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/semg-go/semg/emg"
)

// convergedGradient is the largest partial derivative at which training stops.
const convergedGradient = 1e-6

// minimize runs L-BFGS from start and returns the best point that it reached.
// The objective returns its value at x and puts its gradient in grad.
//
// It steps gonum's line search itself, because optimize.Minimize asks for values
// and gradients apart and passes every request between goroutines.
func minimize(ctx context.Context, objective func(grad, x []float64) float64, start []float64,
	maxIterations int, progress emg.Progress,
) ([]float64, error) {
	at := &optimize.Location{X: append([]float64(nil), start...), Gradient: make([]float64, len(start))}
	at.F = objective(at.Gradient, at.X)
	if norm := floats.Dot(at.Gradient, at.Gradient); math.IsNaN(at.F+norm) || math.IsInf(at.F+norm, 0) {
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
		if done++; done == maxIterations || floats.Norm(at.Gradient, math.Inf(1)) < convergedGradient {
			break
		}
		progress.Report(done, maxIterations)
	}
	progress.Report(maxIterations, maxIterations)
	return best, nil
}
