package eval_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// lookUp scores a candidate that lists its own score in each run.
func lookUp(scores []float64, run int) (float64, error) { return scores[run], nil }

func TestSearchBreaksTiesInTheMiddleOfTheLongestStretch(t *testing.T) {
	for _, c := range []struct {
		scores []float64
		want   int
	}{
		{[]float64{0}, 0},
		{[]float64{1, 3, 2}, 1},
		{[]float64{-3, -2, -1}, 2},
		{[]float64{5, 5, 5, 5, 5}, 2},
		{[]float64{0, 5, 5, 5, 5}, 2},
		{[]float64{5, 0, 5, 5, 5, 0, 5, 5}, 3},
		{[]float64{5, 5, 5, 0, 5, 5, 5}, 1},
		{[]float64{4, 4, 4, 4, 5}, 4},
		{[]float64{math.Nextafter(0.3, 1), 0.3, 0.3}, 1},
	} {
		got, err := eval.Search[float64]{Candidates: c.scores}.Run(t.Context(), func(v float64, _ int) (float64, error) { return v, nil })
		if err != nil || got.Index != c.want || got.Best != c.scores[c.want] {
			t.Errorf("%v: got %+v, %v; want index %d", c.scores, got, err, c.want)
		}
	}
}

func TestSearchCombinesRuns(t *testing.T) {
	reports := 0
	search := eval.Search[[]float64]{
		Candidates: [][]float64{{0.6, 0.7, 0.8}, {0, 0.9, 0.9}, {0.4, 0.4, 0.1}},
		Runs:       3,
		Progress: func(done, total int) {
			if reports++; done != reports || total != 9 {
				t.Errorf("report %d is %d of %d", reports, done, total)
			}
		},
	}
	mean, err := search.Run(t.Context(), lookUp)
	testkit.NoError(t, err)
	testkit.AllNear(t, "means", mean.Scores, []float64{0.7, 0.6, 0.3}, 1e-12, 0)
	if mean.Index != 0 || mean.Run != 2 || reports != 9 {
		t.Errorf("by the mean: %+v after %d reports", mean, reports)
	}

	search.BestRun, search.Progress = true, nil
	best, err := search.Run(t.Context(), lookUp)
	testkit.NoError(t, err)
	testkit.AllNear(t, "maxima", best.Scores, []float64{0.8, 0.9, 0.4}, 0, 0)
	if best.Index != 1 || best.Run != 1 {
		t.Errorf("by the best run: %+v", best)
	}
}

func TestSearchErrors(t *testing.T) {
	type search = eval.Search[[]float64]
	one := [][]float64{{1}}
	_, err := search{}.Run(t.Context(), lookUp)
	testkit.IsError(t, err, emg.ErrEmpty, "no candidates")
	_, err = search{Candidates: one, Runs: -1}.Run(t.Context(), lookUp)
	testkit.IsError(t, err, emg.ErrConfig, "-1 runs")
	_, err = search{Candidates: one}.Run(t.Context(), nil)
	testkit.IsError(t, err, emg.ErrConfig, "nil")
	_, err = search{Candidates: [][]float64{{1, math.NaN()}}, Runs: 2}.Run(t.Context(), lookUp)
	testkit.IsError(t, err, emg.ErrNonFinite, "run 1")

	failure := errors.New("no such luck")
	_, err = search{Candidates: one}.Run(t.Context(), func([]float64, int) (float64, error) { return 0, failure })
	testkit.IsError(t, err, failure, "candidate [1]")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = search{Candidates: one}.Run(ctx, lookUp)
	testkit.IsError(t, err, context.Canceled)
}
