package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/semg-go/semg/bench/internal/timing"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
)

// A Task is trials that are compared as they are: each query with each reference.
// It is usually one person's.
type Task struct {
	References, Queries []emg.Trial
}

// Options configures a comparison.
type Options struct {
	Time     time.Duration // to spend on timing, in all; 0 means a second
	Progress emg.Progress  // counts variants
}

// Validate reports a field that is out of range.
func (o Options) Validate() error {
	if o.Time < 0 {
		return fmt.Errorf("%w: Time %v must not be negative", emg.ErrConfig, o.Time)
	}
	return nil
}

// Result is what one variant did.
type Result struct {
	Name string `json:"name"`
	// Seconds is the time for one pair, on one core. It is the mean over a sample
	// of the pairs, in the best of rounds that the variants take in turn.
	Seconds float64 `json:"seconds"`
	// CellsPerSecond counts the whole cost matrix, also cells that are skipped.
	CellsPerSecond float64 `json:"cells_per_second"`
	// Bytes is what the variant allocates in its first call, on the largest pair.
	Bytes uint64 `json:"bytes"`
	// MeanError and MaxError are the absolute difference from exact DTW, in
	// percent of it, over the pairs for which that is not 0.
	MeanError float64 `json:"mean_error"`
	MaxError  float64 `json:"max_error"`
	// Accuracy is the percentage of queries whose nearest reference has their
	// label. Of equally near references, the first counts.
	Accuracy float64 `json:"accuracy"`
}

// Results has one Result for each variant, in their order.
type Results []Result

// Run measures the variants on the tasks. Bytes is right only if the variants are
// fresh and nothing else in the process allocates meanwhile.
func Run(ctx context.Context, variants []Variant, tasks []Task, opt Options) (Results, error) {
	pairs, err := pairUp(tasks)
	switch {
	case err != nil:
		return nil, err
	case len(variants) == 0:
		return nil, fmt.Errorf("%w: no variants", emg.ErrEmpty)
	case slices.Contains(variants, nil):
		return nil, fmt.Errorf("%w: variant %d is nil", emg.ErrConfig, slices.Index(variants, nil))
	case opt.Validate() != nil:
		return nil, opt.Validate()
	}
	results := make(Results, len(variants))
	for i, v := range variants {
		r := &results[i]
		r.Name = v.Name()
		if r.Bytes, err = firstCallBytes(v, pairs); err == nil {
			err = r.score(ctx, v, tasks)
		}
		if err != nil {
			return nil, fmt.Errorf("variant %s: %w", r.Name, err)
		}
		opt.Progress.Report(i+1, len(variants))
	}
	if err := results.time(ctx, variants, pairs, cmp.Or(opt.Time, time.Second)); err != nil {
		return nil, err
	}
	return results, nil
}

type pair struct{ reference, query emg.Signal }

func (p pair) cells() float64 { return float64(p.reference.Len()) * float64(p.query.Len()) }

// pairUp checks the tasks and returns pairs of every size, smallest first: each
// query and each reference with one of the same rank in length.
func pairUp(tasks []Task) (pairs []pair, err error) {
	if len(tasks) == 0 {
		return nil, fmt.Errorf("%w: no tasks", emg.ErrEmpty)
	}
	for t, task := range tasks {
		if len(task.References) == 0 || len(task.Queries) == 0 {
			return nil, fmt.Errorf("%w: task %d has %d references and %d queries", emg.ErrEmpty, t, len(task.References), len(task.Queries))
		}
		for i, trial := range slices.Concat(task.References, task.Queries) {
			if err := cmp.Or(trial.Validate(), task.References[0].Format().Match(trial.Format())); err != nil {
				return nil, fmt.Errorf("task %d, trial %d (references first): %w", t, i, err)
			}
		}
		byLength := func(a, b emg.Trial) int { return b.Len() - a.Len() }
		references, queries := slices.SortedFunc(slices.Values(task.References), byLength), slices.SortedFunc(slices.Values(task.Queries), byLength)
		for k, count := 0, max(len(references), len(queries)); k < count; k++ {
			share := float64(k) / float64(count)
			pairs = append(pairs, pair{references[int(share*float64(len(references)))].Signal, queries[int(share*float64(len(queries)))].Signal})
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.cells(), b.cells()) })
	return pairs, nil
}

func firstCallBytes(v Variant, pairs []pair) (uint64, error) {
	var before, after runtime.MemStats
	largest := pairs[len(pairs)-1]
	runtime.ReadMemStats(&before)
	_, err := v.Distance(largest.reference, largest.query)
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc, err
}

// score sets the errors and the accuracy.
func (r *Result) score(ctx context.Context, v Variant, tasks []Task) error {
	var queries, right, compared, errorSum float64
	for _, task := range tasks {
		for _, query := range task.Queries {
			nearest, least := emg.Unknown, math.Inf(1)
			for _, reference := range task.References {
				d, exact, err := distances(ctx, v, pair{reference.Signal, query.Signal})
				if err != nil {
					return err
				}
				if d < least {
					nearest, least = reference.Label, d
				}
				if exact > 0 {
					percent := 100 * math.Abs(d-exact) / exact
					compared, errorSum, r.MaxError = compared+1, errorSum+percent, max(r.MaxError, percent)
				}
			}
			if queries++; nearest == query.Label {
				right++
			}
		}
	}
	r.MeanError, r.Accuracy = errorSum/max(compared, 1), 100*right/queries
	return nil
}

func distances(ctx context.Context, v Variant, p pair) (d, exact float64, err error) {
	if d, err = v.Distance(p.reference, p.query); err == nil {
		exact, err = dtw.Distance(p.reference, p.query, v.Exact())
	}
	if err == nil && (d-exact)*0 != 0 {
		err = fmt.Errorf("%w: the distance is %v and the exact one %v; both must be finite", emg.ErrNonFinite, d, exact)
	}
	return d, exact, cmp.Or(err, ctx.Err())
}

// time sets the speeds, from a sample of pairs of every size.
func (results Results) time(ctx context.Context, variants []Variant, pairs []pair, budget time.Duration) error {
	sample, cells := make([]pair, min(len(pairs), 5)), 0.0
	for i := range sample {
		sample[i] = pairs[(2*i+1)*len(pairs)/(2*len(sample))]
		cells += sample[i].cells()
	}
	rounds := make([]func() error, len(variants))
	for i, v := range variants {
		rounds[i] = func() error {
			for _, p := range sample {
				if _, err := v.Distance(p.reference, p.query); err != nil {
					return fmt.Errorf("variant %s: %w", v.Name(), err)
				}
			}
			return ctx.Err()
		}
	}
	seconds, err := timing.Best(budget, rounds...)
	for i, s := range seconds {
		results[i].Seconds, results[i].CellsPerSecond = s/float64(len(sample)), cells/s
	}
	return err
}
