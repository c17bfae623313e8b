package dtw_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func exhaustive(tb testing.TB, query emg.Signal, all []emg.Signal, k int, opt dtw.Options) (found []dtw.Neighbor) {
	tb.Helper()
	for i, s := range all {
		if d := distance(tb, query, s, opt); !math.IsInf(d, 1) {
			found = append(found, dtw.Neighbor{Index: i, Distance: d})
		}
	}
	slices.SortStableFunc(found, func(a, b dtw.Neighbor) int { return cmp.Compare(a.Distance, b.Distance) })
	return found[:min(k, len(found))]
}

// candidates returns series that c's options can compare with c.a. They lie at
// several levels, so that bounds tell them apart, and some repeat, so that they tie.
func (c trial) candidates(rng *rand.Rand, count int) []emg.Signal {
	all := []emg.Signal{c.b}
	for len(all) < count {
		n := c.b.Len()
		if c.opt.Constraint.String() != "region" {
			n = 3 + rng.IntN(n+10)
		}
		s := affine(randomSeries(rng, n, c.b.Channels), 1, 3*rng.NormFloat64())
		if oneIn(rng, 4) {
			s = all[rng.IntN(len(all))]
		} else if oneIn(rng, 8) && c.opt.Constraint.String() != "region" {
			s = c.a
		}
		all = append(all, s)
	}
	return all
}

func TestNearestIsTheExhaustiveSearch(t *testing.T) {
	kernels := dtw.Kernels()
	for seed := range trials(300) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		c.opt.Float32, c.opt.Prune, c.opt.Kernel = oneIn(rng, 2), oneIn(rng, 4), kernels[rng.IntN(len(kernels))]
		if oneIn(rng, 16) {
			c.useCostFunc()
			c.opt.Kernel = dtw.Fastest
		}
		all := c.candidates(rng, 12)
		if oneIn(rng, 4) {
			c.opt.Bound = distance(t, c.a, all[1], c.opt)
		}
		index, err := dtw.NewIndex(all, c.opt)
		testkit.NoError(t, err)
		want := exhaustive(t, c.a, all, len(all), c.opt)
		for _, k := range []int{1, 2 + rng.IntN(12)} {
			got, err := index.Nearest(nil, c.a, k)
			if testkit.NoError(t, err); !slices.Equal(got, want[:min(k, len(want))]) {
				t.Fatalf("seed %d, k %d:\n got %v\nwant %v\n%v", seed, k, got, want, c)
			}
		}
	}
}

// With Bound at the very distance, a series is lost if its lower bound is too high.
func TestIndexBoundsNeverExceedTheDistance(t *testing.T) {
	for seed := range trials(600) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		c.b = affine(c.b, 1, []float64{0, 3, 1000}[seed%3]) // the further, the tighter the bounds
		for _, s := range []emg.Signal{c.a, c.b} {
			for i := 0; seed%3 == 0 && i < len(s.Data); i++ { // on a steep ramp, a box that misses a sample shows
				s.Data[i] += 1e4 * float64(i) / float64(len(s.Data))
			}
		}
		c.opt.Float32 = oneIn(rng, 2)
		c.opt.Bound = distance(t, c.a, c.b, c.opt)
		index, err := dtw.NewIndex([]emg.Signal{c.b}, c.opt)
		testkit.NoError(t, err)
		if got, err := index.Nearest(nil, c.a, 1); err != nil || len(got) != 1 {
			t.Fatalf("seed %d: got %v, %v\n%v", seed, got, err, c)
		}
	}
}

func TestIndexSkipsFarSeries(t *testing.T) {
	const n = 40
	var all []emg.Signal
	for level := range 50 {
		all = append(all, series(slices.Repeat([]float64{float64(level)}, n)...))
	}
	calls := 0
	index, err := dtw.NewIndex(all, dtw.Options{CostFunc: func(x, y []float64) float64 {
		calls++
		return math.Abs(x[0] - y[0])
	}})
	testkit.NoError(t, err)
	got, err := index.Nearest(nil, all[33], 1)
	if testkit.NoError(t, err); got[0].Index != 33 || calls > n*n+2*len(all) {
		t.Errorf("got %v after %d costs; want series 33 after one matrix and two corners of each other", got, calls)
	}
}

func TestIndexIsImmutableSharedAndAllocatesNothing(t *testing.T) {
	rng := testkit.Rand(1)
	c := trial{a: randomSeries(rng, 60, 2), b: randomSeries(rng, 50, 2)}
	c.opt = dtw.Options{Weights: []float64{1, 2}, Constraint: dtw.Band(9)}
	query, all := c.a.Clone(), c.candidates(rng, 20)
	want := exhaustive(t, query, all, 3, c.opt)
	index, err := dtw.NewIndex(all, c.opt)
	testkit.NoError(t, err)
	clear(c.opt.Weights)
	for _, s := range all {
		clear(s.Data)
	}

	search := func(dst []dtw.Neighbor) {
		if got, err := index.Nearest(dst, query, 3); err != nil || !slices.Equal(got, want) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() { search(nil) })
	}
	wg.Wait()
	dst := make([]dtw.Neighbor, 3)
	if allocs := testing.AllocsPerRun(3, func() { search(dst) }); allocs != 0 {
		t.Errorf("%v allocations", allocs)
	}
}

func TestIndexErrors(t *testing.T) {
	at := func(rate float64) emg.Signal { return emg.Signal{Data: []float64{1}, Channels: 1, Rate: rate} }
	_, err := dtw.NewIndex(nil, dtw.Options{})
	testkit.IsError(t, err, emg.ErrEmpty)
	_, err = dtw.NewIndex([]emg.Signal{at(0), at(200), at(100)}, dtw.Options{})
	testkit.IsError(t, err, emg.ErrRate, "series 1 and 2")
	_, err = new(dtw.Index).Nearest(nil, at(0), 1)
	testkit.IsError(t, err, emg.ErrConfig, "NewIndex")

	index, err := dtw.NewIndex([]emg.Signal{at(0), at(200)}, dtw.Options{})
	testkit.NoError(t, err)
	_, err = index.Nearest(nil, at(0), 0)
	testkit.IsError(t, err, emg.ErrConfig, "k is 0")
	_, err = index.Nearest(nil, at(100), 1)
	testkit.IsError(t, err, emg.ErrRate, "series 1")
	_, err = index.Nearest(nil, series(math.NaN()), 1)
	testkit.IsError(t, err, emg.ErrNonFinite, "query")
}

// walk returns a random walk, whose neighbours lower bounds tell apart well.
func walk(rng *rand.Rand, n, channels int) emg.Signal {
	s := testkit.Noise(rng, n, channels, 0)
	for i := channels; i < len(s.Data); i++ {
		s.Data[i] += s.Data[i-channels]
	}
	return s
}

// Enough series for several batches, and for every bound to rule some out.
func TestNearestAmongManyIsTheExhaustiveSearch(t *testing.T) {
	kernels := dtw.Kernels()
	for seed := range trials(150) {
		rng := testkit.Rand(uint64(seed))
		n, channels, spread := 4+rng.IntN(90), 1+rng.IntN(2)*rng.IntN(3), seed%3*seed%2*9
		all := make([]emg.Signal, 1+rng.IntN(120))
		for i := range all {
			if all[i] = walk(rng, n+rng.IntN(spread+1), channels); oneIn(rng, 10) {
				all[i] = all[rng.IntN(i+1)]
			}
		}
		opt := dtw.Options{
			Cost: dtw.Cost(rng.IntN(5)), Kernel: kernels[rng.IntN(len(kernels))],
			Constraint: []dtw.Constraint{dtw.Band(0), dtw.Band(3), dtw.BandPercent(15), dtw.SlantedBand(2), dtw.Itakura(1.5), {}}[rng.IntN(6)],
			Normalize:  oneIn(rng, 4), Float32: oneIn(rng, 5), Derivative: oneIn(rng, 8), Penalty: float64(seed % 5 / 4),
		}
		if oneIn(rng, 5) {
			opt.Weights, opt.WarpWeights = []float64{3, 0.1, 1}[:channels], dtw.LogisticWeights(n, 0.05)
		}
		index, err := dtw.NewIndex(all, opt)
		testkit.NoError(t, err)
		for k, query := range []emg.Signal{walk(rng, n, channels), walk(rng, n, channels), walk(rng, 3+rng.IntN(2*n), channels), affine(all[0], 1e40, 0)} {
			got, err := index.Nearest(nil, query, 1+k*k)
			if want := exhaustive(t, query, all, 1+k*k, opt); err != nil || !slices.Equal(got, want) {
				t.Fatalf("seed %d, query %d: %v\n got %v\nwant %v\n%+v", seed, k, err, got, want, opt)
			}
		}
	}
}

// Long series in a wide band, and enough of them for abandoned lanes to be refilled.
func TestNearestWithRefilledLanesIsTheExhaustiveSearch(t *testing.T) {
	for seed := range trials(15) {
		rng := testkit.Rand(uint64(seed))
		n, channels, all := 64+rng.IntN(20), 1+seed%3/2, make([]emg.Signal, 300+seed%15/14*1800)
		for i := range all {
			all[i] = standardized(walk(rng, n, channels))
		}
		query := standardized(walk(rng, n+seed%2*5, channels))
		opt := dtw.Options{Cost: dtw.Cost(1 + seed%3), Constraint: []dtw.Constraint{{}, dtw.Band(17)}[seed/2%2], Penalty: float64(seed%4/3) / 50}
		for _, opt.Kernel = range dtw.Kernels() {
			index, err := dtw.NewIndex(all, opt)
			testkit.NoError(t, err)
			want := exhaustive(t, query, all, 60, opt)
			for _, k := range []int{1, 15, 60} {
				if got, err := index.Nearest(nil, query, k); err != nil || !slices.Equal(got, want[:k]) {
					t.Fatalf("seed %d, k %d: %v\n got %v\nwant %v\n%+v", seed, k, err, got, want[:k], opt)
				}
			}
		}
	}
}
