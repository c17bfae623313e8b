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
		return spaces[worker].row(ctx, matrix[i], series, i, &opt)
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

// row puts in dst the distances from series i to all or, if the options are
// symmetric, to those after it.
func (w *Workspace) row(ctx context.Context, dst []float64, series []emg.Signal, i int, opt *Options) error {
	first, err := 0, w.aim(series[i], opt)
	if opt.symmetric() {
		first = i + 1
	}
	// The longer the series, the fewer come between two looks at the context.
	few := max(1, w.batcher.width*(1<<13/len(series[i].Data)))
	for j := first; j < len(series) && err == nil; j += few {
		end := min(j+few, len(series))
		if err = w.measure(dst[j:end], series[j:end], "and", j); err != nil {
			return fmt.Errorf("series %d %w", i, err)
		}
		err = ctx.Err()
	}
	return err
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
// least sum; of several, the first. It needs memory in proportion to the series.
func Medoid(ctx context.Context, series []emg.Signal, opt Options) (int, error) {
	if opt.Bound != 0 {
		return 0, fmt.Errorf("%w: a medoid needs every distance; leave Bound unset", emg.ErrConfig)
	}
	if err := validateAll(series, &opt); err != nil {
		return 0, err
	}
	n, spaces := len(series), make([]Workspace, parallel.Workers(len(series)))
	block := min(n, 32*len(spaces)) // rows of the matrix at a time
	sums, rows := make([]float64, n), make([]float64, block*n)
	for top := 0; top < n; top += block {
		count := min(block, n-top)
		clear(rows)
		if err := parallel.For(ctx, count, len(spaces), nil, func(worker, k int) error {
			return spaces[worker].row(ctx, rows[k*n:][:n], series, top+k, &opt)
		}); err != nil {
			return 0, err
		}
		for k, mirror := 0, opt.symmetric(); k < count; k++ {
			for j, d := range rows[k*n:][:n] {
				if sums[top+k] += d; mirror {
					sums[j] += d
				}
			}
		}
	}
	return argMin(sums), nil
}
