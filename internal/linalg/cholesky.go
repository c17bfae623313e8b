package linalg

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// SolvePositive replaces each of b by the inverse of a positive definite matrix times
// it. The matrix is a, row after row. Only its lower triangle is read, and that is
// overwritten with its Cholesky factor.
func SolvePositive(ctx context.Context, a []float64, b [][]float64) error {
	n := len(b[0])
	// substitute solves for x[from:to] by the rows of the factor, given the earlier values.
	substitute := func(x []float64, from, to int) {
		for j := from; j < to; j++ {
			x[j] = (x[j] - floats.Dot(x[:j], a[j*n:][:j])) / a[j*n+j]
		}
	}
	// The rows of a panel stay in the cache while every later row is solved against them.
	const panel = 32
	for from := 0; from < n; from += panel {
		to := min(n, from+panel)
		for i := from; i < to; i++ {
			row := a[i*n:][:n]
			substitute(row, from, i)
			if row[i] = math.Sqrt(row[i] - floats.Dot(row[:i], row[:i])); !(row[i] > 0) {
				return fmt.Errorf("%w: the examples are too alike for so small a penalty; raise L2", emg.ErrConfig)
			}
		}
		err := parallel.For(ctx, n-to, parallel.Workers(n-to), nil, func(_, i int) error {
			substitute(a[(to+i)*n:], from, to)
			return nil
		})
		if err != nil {
			return err
		}
	}
	return parallel.For(ctx, len(b), parallel.Workers(len(b)), nil, func(_, k int) error {
		x := b[k]
		substitute(x, 0, n)
		for j := n - 1; j >= 0; j-- {
			x[j] /= a[j*n+j]
			floats.AddScaled(x[:j], -x[j], a[j*n:][:j])
		}
		return nil
	})
}
