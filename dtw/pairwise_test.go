package dtw_test

import (
	"context"
	"reflect"
	"runtime"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// onAnyCores returns the result of f, which must be the same on one core and on three.
func onAnyCores[T any](t *testing.T, f func() (T, error)) T {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one, err := f()
	testkit.NoError(t, err)
	runtime.GOMAXPROCS(3)
	three, err := f()
	if testkit.NoError(t, err); !reflect.DeepEqual(one, three) {
		t.Fatalf("one core gives %v, and three give %v", one, three)
	}
	return one
}

// points returns series of one sample, whose distances are those along a line.
func points(values ...float64) (all []emg.Signal) {
	for _, v := range values {
		all = append(all, series(v))
	}
	return all
}

func TestPairwiseAndMedoidMatchTheDefinition(t *testing.T) {
	for seed := range trials(60) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		all := []emg.Signal{c.a.Slice(0, 30), c.b.Slice(0, 25), randomSeries(rng, 17, c.a.Channels), randomSeries(rng, 3, c.a.Channels)}
		if c.opt.Constraint.String() == "region" { // one that is not symmetric
			for i := range all {
				all[i] = randomSeries(rng, 3, c.a.Channels)
			}
			c.opt.Constraint = dtw.Region([]int{0, 1, 2}, []int{3, 3, 3})
			c.allowed = func(i, j, _, _ int) bool { return j >= i }
		}
		if oneIn(rng, 5) {
			c.useCostFunc()
		}
		matrix := onAnyCores(t, func() ([][]float64, error) { return dtw.Pairwise(t.Context(), all, c.opt, nil) })
		sums := make([]float64, len(all))
		for i, a := range all {
			var want []float64
			for j, b := range all {
				want = append(want, c.distance(a, b))
				sums[i] += want[j]
			}
			testkit.AllNear(t, c.String(), matrix[i], want, 1e-11, 1e-12)
		}
		medoid, err := dtw.Medoid(t.Context(), all, c.opt)
		testkit.NoError(t, err)
		for i, sum := range sums {
			if sum < sums[medoid]-1e-9 {
				t.Fatalf("seed %d: the medoid is %d, but %d has a lower sum among %v", seed, medoid, i, sums)
			}
		}
	}
}

func TestMedoidOfEqualsIsTheFirst(t *testing.T) {
	if got, err := dtw.Medoid(t.Context(), points(9, 2, 1, 0), dtw.Options{}); got != 1 || err != nil {
		t.Errorf("got %v, %v; want 1", got, err)
	}
}

func TestPairwiseReportsProgressAndStops(t *testing.T) {
	var reports [][2]int
	_, err := dtw.Pairwise(t.Context(), points(1, 2, 3), dtw.Options{}, func(done, total int) { reports = append(reports, [2]int{done, total}) })
	if err != nil || !reflect.DeepEqual(reports, [][2]int{{1, 3}, {2, 3}, {3, 3}}) {
		t.Errorf("got %v, %v", reports, err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	testkit.IsError(t, errOf(dtw.Pairwise(ctx, points(1, 2), dtw.Options{}, nil)), context.Canceled)
	testkit.IsError(t, errOf(dtw.KMedoids{}.Fit(ctx, points(1, 2))), context.Canceled)
	testkit.IsError(t, errOf(dtw.DBA{Start: series(1)}.Fit(ctx, points(1, 2))), context.Canceled)
	testkit.IsError(t, errOf(dtw.Pairwise(t.Context(), nil, dtw.Options{}, nil)), emg.ErrEmpty)
}

// More series than the rows that Medoid holds at a time.
func TestMedoidOfManyIsTheMedian(t *testing.T) {
	var all []emg.Signal
	order := testkit.Rand(1).Perm(301)
	for _, level := range order {
		all = append(all, series(float64(level), float64(level)))
	}
	if got, err := dtw.Medoid(t.Context(), all, dtw.Options{}); err != nil || order[got] != 150 {
		t.Errorf("got the level %d, %v", order[got], err)
	}
}
