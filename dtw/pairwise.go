package dtw

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// maxPairwise keeps the matrix within 128 GiB, or 2 GiB on a 32-bit machine.
const maxPairwise = 1<<(11+3*bits.UintSize/32) - 1

// Pairwise returns the matrix of the [Distance] from each series to each, on all
// cores. Progress counts rows and may be nil.
func Pairwise(ctx context.Context, series []emg.Signal, opt Options, progress emg.Progress) ([][]float64, error) {
	n := len(series)
	if n > maxPairwise {
		return nil, fmt.Errorf("%w: the matrix of %d series; give at most %d", ErrLimit, n, maxPairwise)
	}
	if err := validateAll(series, &opt); err != nil {
		return nil, err
	}
	flat, matrix := make([]float64, n*n), make([][]float64, n)
	for i := range matrix {
		matrix[i] = flat[i*n : (i+1)*n : (i+1)*n]
	}
	mirror := opt.symmetric()
	spaces := make([]Workspace, parallel.Workers(n))
	// Rows are handed out longest first, so the cores finish together.
	err := parallel.For(ctx, n, len(spaces), progress, func(worker, i int) error {
		first := 0
		if mirror {
			first = i + 1
		}
		w := &spaces[worker]
		err := w.aim(series[i], &opt)
		// Long series come a batch at a time, so that the context is heeded.
		few := max(w.batcher.width, 1) * max(1, 1<<12/len(series[i].Data))
		for j := first; j < n && err == nil; j += few {
			end := min(j+few, n)
			if err = w.measure(matrix[i][j:end], series[j:end], "and", j); err != nil {
				return fmt.Errorf("series %d %w", i, err)
			}
			err = ctx.Err()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	for i := 0; mirror && i < n; i++ {
		for j := range i {
			matrix[i][j] = matrix[j][i]
		}
	}
	return matrix, nil
}

// symmetric reports whether the order of two series is sure not to matter, and a
// series is at distance 0 from itself.
func (o *Options) symmetric() bool {
	return o.CostFunc == nil && o.Constraint.shape != region &&
		o.Relax.StartA == o.Relax.StartB && o.Relax.EndA == o.Relax.EndB
}

// validateAll reports series that cannot all be compared with one another.
func validateAll(series []emg.Signal, opt *Options) error {
	var p problem
	if err := p.configure(opt); err != nil {
		return err
	}
	if len(series) == 0 {
		return fmt.Errorf("%w: no series", emg.ErrEmpty)
	}
	model := firstWithRate(series)
	for i, s := range series {
		if _, err := p.check(series[model], s); err != nil {
			return fmt.Errorf("series %d and %d: %w", model, i, err)
		}
	}
	return nil
}

// firstWithRate returns the index of the first series that has a rate, or 0.
func firstWithRate(series []emg.Signal) int {
	return max(0, slices.IndexFunc(series, func(s emg.Signal) bool { return s.Rate != 0 }))
}

// Medoid returns the index of the series whose distances to the others have the
// least sum; of several, the first.
func Medoid(ctx context.Context, series []emg.Signal, opt Options) (int, error) {
	if opt.Bound != 0 {
		return 0, fmt.Errorf("%w: a medoid needs every distance; leave Bound unset", emg.ErrConfig)
	}
	matrix, err := Pairwise(ctx, series, opt, nil)
	if err != nil {
		return 0, err
	}
	best, least := 0, 0.0
	for i, row := range matrix {
		sum := 0.0
		for _, d := range row {
			sum += d
		}
		if i == 0 || sum < least {
			best, least = i, sum
		}
	}
	return best, nil
}
