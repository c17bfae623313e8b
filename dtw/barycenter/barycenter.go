// Package barycenter averages series under soft-DTW. It is apart from package dtw
// so that only its users link gonum's optimiser.
package barycenter

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/lbfgs"
	"github.com/semg-go/semg/internal/parallel"
)

// Soft averages series by lowering the mean of the [dtw.SoftDistance] from
// the average to each, with L-BFGS (Cuturi and Blondel, 2017). The average is
// smoother than that of [dtw.DBA], the more so the greater Gamma is.
type Soft struct {
	Gamma float64 // 0 means 1
	// DTW may set what [dtw.SoftGradient] takes. The usual Cost is Squared.
	DTW dtw.Options
	// Start is the first average, which fixes the length. The zero value means the
	// [dtw.Medoid].
	Start         emg.Signal
	MaxIterations int // 0 means 50

	// Progress counts iterations, and jumps to the end on convergence.
	Progress emg.Progress
}

// Validate reports a field that is out of range.
func (s Soft) Validate() error {
	if s.MaxIterations < 0 {
		return fmt.Errorf("%w: %d iterations; the bound must not be negative", emg.ErrConfig, s.MaxIterations)
	}
	// Options are checked before series, so these empty ones hide no fault.
	if _, _, err := dtw.SoftGradient(nil, emg.Signal{}, emg.Signal{}, cmp.Or(s.Gamma, 1), s.DTW); errors.Is(err, emg.ErrConfig) {
		return err
	}
	return nil
}

// start returns a copy of the first average.
func (s Soft) start(ctx context.Context, series []emg.Signal) (emg.Signal, error) {
	if len(series) == 0 {
		return emg.Signal{}, fmt.Errorf("%w: no series", emg.ErrEmpty)
	}
	if s.Start.Data == nil {
		i, err := dtw.Medoid(ctx, series, s.DTW)
		if err != nil {
			return emg.Signal{}, err
		}
		s.Start = series[i]
	}
	for _, one := range series {
		s.Start.Rate = cmp.Or(s.Start.Rate, one.Rate)
	}
	return s.Start.Clone(), nil
}

// Fit returns the average of series, which may differ in length. It uses all cores.
func (s Soft) Fit(ctx context.Context, series []emg.Signal) (emg.Signal, error) {
	if err := s.Validate(); err != nil {
		return emg.Signal{}, err
	}
	average, err := s.start(ctx, series)
	if err != nil {
		return emg.Signal{}, err
	}
	spaces, distances, gradients := make([]dtw.Workspace, parallel.Workers(len(series))), make([]float64, len(series)), make([][]float64, len(series))
	measure := func(x []float64) error {
		at := emg.Signal{Data: x, Channels: average.Channels, Rate: average.Rate}
		return parallel.For(ctx, len(series), len(spaces), nil, func(worker, i int) (err error) {
			if distances[i], gradients[i], err = spaces[worker].SoftGradient(gradients[i], at, series[i], cmp.Or(s.Gamma, 1), s.DTW); err != nil {
				return fmt.Errorf("the average and series %d: %w", i, err)
			}
			return nil
		})
	}
	if err := measure(average.Data); err != nil {
		return emg.Signal{}, err
	}
	share := 1 / float64(len(series))
	average.Data, err = lbfgs.Minimize(ctx, func(gradient, x []float64) (mean float64) {
		if clear(gradient); measure(x) != nil {
			return math.Inf(1) // a step too far, or the end of the context
		}
		for i, d := range distances {
			mean += share * d
			for k, slope := range gradients[i] {
				gradient[k] += share * slope
			}
		}
		return mean
	}, average.Data, lbfgs.Options{MaxIterations: cmp.Or(s.MaxIterations, 50), Progress: s.Progress})
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return emg.Signal{}, err
	}
	return average, nil
}
