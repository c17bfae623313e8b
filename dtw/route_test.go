package dtw_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// sameOnEveryRoute holds the distances to the definition, and each route to the
// others bit for bit, also under a bound that cuts some of them off.
func sameOnEveryRoute(t *testing.T, routes map[string]*dtw.Workspace, c trial, all []emg.Signal) {
	t.Helper()
	var defined []float64
	for _, s := range all {
		defined = append(defined, c.distance(c.a, s))
	}
	eachKernel(c.opt, func(opt dtw.Options) {
		want, err := routes["wavefront"].Distances(nil, c.a, all, opt)
		testkit.NoError(t, err)
		if !slices.EqualFunc(want, defined, func(a, b float64) bool { return near(a, b, opt) }) {
			t.Fatalf("%v, float32 %v:\n got %v\nwant %v\n%v", opt.Kernel, opt.Float32, want, defined, c)
		}
		for _, opt.Bound = range []float64{0, want[0], slices.Min(want)} {
			for i := range want {
				if opt.Bound > 0 && want[i] > opt.Bound {
					want[i] = math.Inf(1)
				}
			}
			if opt.Bound == 0 && slices.Contains(want, math.Inf(1)) {
				continue
			}
			for name, w := range routes {
				if got, err := w.Distances(nil, c.a, all, opt); err != nil || !slices.Equal(got, want) {
					t.Fatalf("%s, %v, float32 %v, bound %v: %v\n got %v\nwant %v\n%v", name, opt.Kernel, opt.Float32, opt.Bound, err, got, want, c)
				}
			}
		}
	})
}

func TestEveryRouteGivesTheSameDistances(t *testing.T) {
	routes := dtw.Routes()
	for seed := range trials(250) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		c.opt.Relax, c.opt.Independent = dtw.Relax{}, false
		count := 1 + rng.IntN(min(40, 1+30000/(len(c.a.Data)*c.b.Len())))
		all := c.candidates(rng, count)
		for i := 1; seed%2 == 0 && i < count; i++ {
			all[i] = randomSeries(rng, c.b.Len(), c.b.Channels)
		}
		sameOnEveryRoute(t, routes, c, all)
	}
}

// Every count of lanes, every width of the narrow kernel and every tail of a vector.
func TestEveryBandWidthOnEveryRoute(t *testing.T) {
	routes, rng := dtw.Routes(), testkit.Rand(1)
	for k := range trials(200) {
		n, radius := 1+k*7%67, k%19
		c := trial{a: testkit.Noise(rng, n, 1, 0), b: testkit.Noise(rng, max(1, n+k%5-2), 1, 0)}
		c.opt, c.allowed = dtw.Options{Cost: dtw.Cost(k % 4), Constraint: dtw.Band(radius), Normalize: k%7 == 0}, inBand(radius)
		all := []emg.Signal{c.b}
		for range k % 33 {
			all = append(all, affine(testkit.Noise(rng, c.b.Len(), 1, 0), 1, rng.Float64()))
		}
		sameOnEveryRoute(t, routes, c, all)
	}
}

// A batch takes most series as they are, and must notice those that it cannot.
func TestBatchesNoticeOddSeries(t *testing.T) {
	rng := testkit.Rand(2)
	c := trial{a: testkit.Noise(rng, 21, 1, 200)}
	var all []emg.Signal
	for i := range 18 {
		all = append(all, testkit.Noise(rng, 21+i/17, 1, 200))
	}
	for i, s := range all {
		for j, good := range s.Data {
			s.Data[j] = []float64{math.NaN(), math.Inf(-1)}[j%2]
			for _, kernel := range dtw.Kernels() {
				_, err := dtw.Routes()["batch"].Distances(nil, c.a, all, dtw.Options{Kernel: kernel, Bound: float64(i % 2)})
				testkit.IsError(t, err, emg.ErrNonFinite, "template")
			}
			s.Data[j] = good
		}
	}
	_, err := dtw.Distances(nil, c.a, append(all[:9:9], emg.Signal{Data: c.a.Data, Channels: 1, Rate: 100}), dtw.Options{})
	testkit.IsError(t, err, emg.ErrRate, "template 9")

	all[3] = affine(all[3], 1e200, 0)
	got, err := dtw.Distances(nil, c.a, all, dtw.Options{Cost: dtw.RootSquared})
	testkit.NoError(t, err)
	for i, s := range all {
		if want := distance(t, c.a, s, dtw.Options{Cost: dtw.RootSquared}); got[i] != want {
			t.Errorf("series %d: got %v, want %v", i, got[i], want)
		}
	}
}

func TestWarmBatchesAllocateNothing(t *testing.T) {
	var w dtw.Workspace
	for seed := range trials(30) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		c.opt.Float32 = seed%2 == 0
		all, dst := c.candidates(rng, 20), make([]float64, 20)
		if allocs := testing.AllocsPerRun(1, func() {
			_, err := w.Distances(dst, c.a, all, c.opt)
			testkit.NoError(t, err)
		}); allocs != 0 {
			t.Fatalf("%v allocations for %v", allocs, c)
		}
	}
}

func TestBatchesFindThePathsOfAlign(t *testing.T) {
	batched := 0
	for seed := range trials(300) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		c.opt.Relax, c.opt.Weights, c.opt.Independent = dtw.Relax{}, nil, false
		all := c.candidates(rng, 4)
		for _, s := range append(all, c.a) {
			for i := 0; seed%2 == 0 && i < len(s.Data); i++ {
				s.Data[i] = math.Round(s.Data[i]) // for ties
			}
		}
		for _, c.opt.Kernel = range dtw.Kernels() {
			got, ok := dtw.AlignMany(c.a, all, c.opt)
			for i := 0; ok && i < len(all); i, batched = i+1, batched+1 {
				want, err := dtw.Align(c.a, all[i], c.opt)
				if err != nil || got[i].Distance != want.Distance || !slices.Equal(got[i].Path, want.Path) {
					t.Fatalf("seed %d, series %d: %v\n got %v\nwant %v\n%v", seed, i, err, got[i], want, c)
				}
			}
		}
	}
	if batched < trials(100) {
		t.Errorf("only %d paths came from a batch", batched)
	}
}

// Long, similar series are the only ones on which Prune is used.
func TestPruningLongSeriesChangesNoDistance(t *testing.T) {
	rng := testkit.Rand(3)
	a, b := testkit.Noise(rng, 600, 2, 0), testkit.Noise(rng, 570, 2, 0)
	for _, s := range []emg.Signal{a, b} {
		for i := range s.Data {
			s.Data[i] += 1000 * float64(i) / float64(len(s.Data))
		}
	}
	for _, opt := range []dtw.Options{{}, {Cost: dtw.Squared, Penalty: 1, Constraint: dtw.Band(200)}, {Relax: dtw.Relax{StartA: 9, EndB: 9}}} {
		eachKernel(opt, func(opt dtw.Options) {
			want := distance(t, a, b, opt)
			if opt.Prune = true; distance(t, a, b, opt) != want {
				t.Errorf("%+v changes the distance", opt)
			}
		})
	}
}
