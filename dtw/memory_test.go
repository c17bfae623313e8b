package dtw_test

import (
	"runtime"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func allocatedBytes(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestWarmWorkspaceAllocatesNothing(t *testing.T) {
	var w dtw.Workspace
	for seed := range trials(100) {
		c := randomTrial(testkit.Rand(uint64(seed)))
		c.opt.Float32, c.opt.Prune = seed%2 == 0, seed%3 == 0
		aligned := c.opt
		aligned.Independent = false
		var path []dtw.Pair
		allocs := testing.AllocsPerRun(2, func() {
			_, err := w.Distance(c.a, c.b, c.opt)
			testkit.NoError(t, err)
			got, err := w.Align(path, c.a, c.b, aligned)
			testkit.NoError(t, err)
			path = got.Path
		})
		if allocs != 0 {
			t.Fatalf("%v allocations for %v", allocs, c)
		}
	}
}

func TestLongSeriesNeedLinearMemory(t *testing.T) {
	n := 50_000
	if testing.Short() || len(dtw.Kernels()) == 1 {
		n = 2000
	}
	rng := testkit.Rand(1)
	a, b := testkit.Noise(rng, n, 1, 0), testkit.Noise(rng, n, 1, 0)
	var w dtw.Workspace
	got := allocatedBytes(func() {
		_, err := w.Distance(a, b, dtw.Options{})
		testkit.NoError(t, err)
	})
	if most := uint64(24 * n); got > most {
		t.Errorf("%d samples took %d bytes, want at most %d", n, got, most)
	}
}

func TestPathKeepsToTheMemoryLimit(t *testing.T) {
	rng := testkit.Rand(2)
	var w dtw.Workspace
	long := testkit.Noise(rng, 1_000_000, 1, 0)
	got := allocatedBytes(func() {
		_, err := w.Align(nil, long, long, dtw.Options{})
		testkit.IsError(t, err, dtw.ErrLimit, "1000000 by 1000000", "MemoryLimit")
	})
	if got > 1<<16 {
		t.Errorf("the refusal took %d bytes", got)
	}

	const limit = 4 << 20
	a, b := testkit.Noise(rng, 2000, 1, 0), testkit.Noise(rng, 2000, 1, 0)
	_, err := w.Align(nil, a, b, dtw.Options{MemoryLimit: limit / 10})
	testkit.IsError(t, err, dtw.ErrLimit)
	got = allocatedBytes(func() {
		_, err := w.Align(nil, a, b, dtw.Options{MemoryLimit: limit})
		testkit.NoError(t, err)
	})
	if got > limit {
		t.Errorf("the path took %d bytes, over its limit of %d", got, limit)
	}
}

func TestMemoryGrowsWithTheNumberOfSeries(t *testing.T) {
	rng, all, opt := testkit.Rand(1), make([]emg.Signal, trials(1600)), dtw.Options{Constraint: dtw.Band(1)}
	for i := range all {
		all[i] = walk(rng, 8, 1)
	}
	for name, work := range map[string]func(all []emg.Signal) error{
		"index": func(all []emg.Signal) error {
			index, _ := dtw.NewIndex(all, opt)
			_, err := index.Nearest(nil, all[0], 2)
			return err
		},
		"medoid and average": func(all []emg.Signal) error {
			_, err := dtw.DBA{DTW: opt, MaxIterations: 1}.Fit(t.Context(), all)
			return err
		},
	} {
		bytes := func(count int) float64 {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
			return float64(allocatedBytes(func() { testkit.NoError(t, work(all[:count])) }))
		}
		growth := bytes(len(all)) / bytes(len(all)/10)
		if t.Logf("%s: ten times the series take %.1f times the memory", name, growth); growth > 11 {
			t.Errorf("%s: that is more than ten times", name)
		}
	}
}
