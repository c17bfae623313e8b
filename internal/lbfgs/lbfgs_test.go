package lbfgs_test

import (
	"context"
	"math"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/lbfgs"
	"github.com/semg-go/semg/internal/testkit"
)

// rosenbrock has its minimum at (1, 1).
func rosenbrock(grad, x []float64) float64 {
	a, b := 1-x[0], x[1]-x[0]*x[0]
	grad[0], grad[1] = -2*a-400*x[0]*b, 200*b
	return a*a + 100*b*b
}

func TestMinimize(t *testing.T) {
	x, err := lbfgs.Minimize(t.Context(), rosenbrock, []float64{-1.2, 1}, lbfgs.Options{MaxIterations: 200})
	testkit.NoError(t, err)
	testkit.AllNear(t, "minimum", x, []float64{1, 1}, 0, 1e-5)

	for _, early := range []lbfgs.Options{{MaxIterations: 3}, {MaxIterations: 200, Tolerance: 10}} {
		x, err = lbfgs.Minimize(t.Context(), rosenbrock, []float64{-1.2, 1}, early)
		if err != nil || x[0] > 0 {
			t.Errorf("%+v went on to %v, error %v", early, x, err)
		}
	}
}

func TestMinimizeErrors(t *testing.T) {
	_, err := lbfgs.Minimize(t.Context(), rosenbrock, []float64{math.MaxFloat64, 0}, lbfgs.Options{MaxIterations: 9})
	testkit.IsError(t, err, emg.ErrNonFinite)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = lbfgs.Minimize(ctx, rosenbrock, []float64{0, 0}, lbfgs.Options{MaxIterations: 9})
	testkit.IsError(t, err, context.Canceled)
}
