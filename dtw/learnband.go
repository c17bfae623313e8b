package dtw

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// LearnBand returns the [BandPercent], from 0 to 100, under which the fewest trials
// have a nearest other trial of another label; of several, the narrowest. This is
// how the UCR archive learns its bands (Dau and others, 2018). It also returns the
// leave-one-out error of every percentage, as a fraction.
//
// It uses all cores. Progress counts percentages and may be nil. Constraint and
// Bound are errors.
func LearnBand(ctx context.Context, trials []emg.Trial, opt Options, progress emg.Progress) (percent int, errorRates []float64, err error) {
	series := make([]emg.Signal, len(trials))
	for i, trial := range trials {
		series[i] = trial.Signal
	}
	if err := cmp.Or(opt.refuse("LearnBand", optConstraint|optBound), validateAll(series, &opt)); err != nil {
		return 0, nil, err
	}
	if len(trials) < 2 {
		return 0, nil, fmt.Errorf("%w: leaving one out needs two trials", emg.ErrTooShort)
	}
	nearest, spaces := make([][]Neighbor, len(trials)), make([]Workspace, parallel.Workers(len(trials)))
	errorRates = make([]float64, 101)
	for percent := 100; percent >= 0; percent-- {
		opt.Constraint = BandPercent(float64(percent))
		index := newIndex(series, opt)
		err := parallel.For(ctx, len(series), len(spaces), nil, func(worker, i int) (err error) {
			// A narrower band lowers no distance, so a neighbour that stays as near stays.
			if len(nearest[i]) > 0 {
				if d, err := spaces[worker].Distance(series[i], series[nearest[i][0].Index], opt); err == nil && d == nearest[i][0].Distance {
					return nil
				}
			}
			nearest[i], err = index.nearest(nearest[i], series[i], 1, i)
			return err
		})
		if err != nil {
			return 0, nil, err
		}
		for i, found := range nearest {
			if len(found) == 0 || trials[found[0].Index].Label != trials[i].Label {
				errorRates[percent]++
			}
		}
		errorRates[percent] /= float64(len(trials))
		progress.Report(101-percent, 101)
	}
	return slices.Index(errorRates, slices.Min(errorRates)), errorRates, nil
}
