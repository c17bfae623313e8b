package dtw

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// DBA averages series under warping (Petitjean, Ketterlin and Gançarski, 2011).
// Each round aligns the average with every series, and moves each of its samples
// to the mean of those that it matched.
//
// The rounds end when the sum of the distances from the average, or with
// RootSquared of their squares, stops falling. A round that raises it is undone.
// Means suit the two squared costs best: with those, no round can raise it.
type DBA struct {
	// DTW may set any option but Bound, Independent and Step.
	DTW Options
	// Start is the first average, which fixes the length. The zero value means
	// the [Medoid], which takes a distance for each pair of series.
	Start         emg.Signal
	MaxIterations int // bound on the rounds; 0 means 30

	// Progress counts rounds, and jumps to the end on convergence.
	Progress emg.Progress
}

// Validate reports a field that is out of range.
func (d DBA) Validate() error {
	return cmp.Or(validateIterations(d.MaxIterations), d.DTW.refuse("DBA", optBound|optIndependent|optStep), d.DTW.Validate())
}

func validateIterations(n int) error {
	if n < 0 {
		return fmt.Errorf("%w: %d iterations; the bound must not be negative", emg.ErrConfig, n)
	}
	return nil
}

// Fit returns the average of series, which may differ in length. It uses all
// cores.
func (d DBA) Fit(ctx context.Context, series []emg.Signal) (emg.Signal, error) {
	if err := cmp.Or(d.Validate(), validateAll(series, &d.DTW)); err != nil {
		return emg.Signal{}, err
	}
	next, err := firstAverage(ctx, d.Start, series, d.DTW)
	if err != nil {
		return emg.Signal{}, err
	}

	v := averager{d.DTW, series, make([]Alignment, len(series)), make([]Workspace, parallel.Workers(len(series)))}
	average, least, rounds := next, math.Inf(1), cmp.Or(d.MaxIterations, 30)
	for round := 0; ; round++ {
		spread, err := v.align(ctx, next)
		if err != nil {
			return emg.Signal{}, err
		}
		if spread <= least {
			average = next
		}
		if spread >= least || round == rounds {
			d.Progress.Report(rounds, rounds)
			return average, nil
		}
		d.Progress.Report(round, rounds)
		least, next = spread, v.means(average)
	}
}

// firstAverage returns a copy of start, or of the medoid if that has no data.
func firstAverage(ctx context.Context, start emg.Signal, series []emg.Signal, opt Options) (emg.Signal, error) {
	if start.Data == nil {
		i, err := Medoid(ctx, series, opt)
		if err != nil {
			return emg.Signal{}, err
		}
		start = series[i]
	}
	start.Rate = cmp.Or(start.Rate, series[firstWithRate(series)].Rate)
	return start.Clone(), nil
}

type averager struct {
	opt        Options
	series     []emg.Signal
	alignments []Alignment
	spaces     []Workspace
}

// align finds the path from an average to each series, and returns the sum that
// DBA lowers.
func (v *averager) align(ctx context.Context, average emg.Signal) (float64, error) {
	for i := range v.spaces {
		if err := v.spaces[i].aim(average, &v.opt); err != nil {
			return 0, err
		}
	}
	few := 1
	if v.spaces[0].alignsInBatches() {
		few = v.spaces[0].batcher.width
	}
	err := parallel.For(ctx, ceilDiv(len(v.series), few), len(v.spaces), nil, func(worker, job int) error {
		from, to := job*few, min(job*few+few, len(v.series))
		if err := v.spaces[worker].alignFew(v.alignments[from:to], v.series[from:to], from); err != nil {
			return fmt.Errorf("the average and %w", err)
		}
		return nil
	})
	spread := 0.0
	for _, a := range v.alignments {
		if v.opt.Cost == RootSquared {
			spread = math.Hypot(spread, a.Distance)
		} else {
			spread += a.Distance
		}
	}
	return spread, err
}

// means returns the average with each sample moved to the mean of its matches,
// which count as much as they do in the sum. A sample without any stays.
func (v *averager) means(average emg.Signal) emg.Signal {
	next, sums := average.Clone(), make([]float64, average.Len())
	for i, s := range v.series {
		share := 1.0
		if v.opt.Normalize {
			if share /= float64(average.Len() + s.Len()); v.opt.Cost == RootSquared {
				share *= share
			}
		}
		for _, p := range v.alignments[i].Path {
			weight := share
			if w := v.opt.WarpWeights; len(w) > 0 {
				weight *= warpWeight(w, p.A-p.B)
			}
			if weight == 0 {
				continue
			}
			sums[p.A] += weight
			mean, pull := next.Sample(p.A), weight/sums[p.A]
			for c, x := range s.Sample(p.B) {
				mean[c] += pull * (x - mean[c])
			}
		}
	}
	return next
}
