package dtw_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func distance(tb testing.TB, a, b emg.Signal, opt dtw.Options) float64 {
	tb.Helper()
	d, err := dtw.Distance(a, b, opt)
	testkit.NoError(tb, err)
	return d
}

func TestEveryOptionOnEveryKernelMatchesTheDefinition(t *testing.T) {
	for seed := range trials(1200) {
		c := randomTrial(testkit.Rand(uint64(seed)))
		want := c.distance(c.a, c.b)
		eachKernel(c.opt, func(opt dtw.Options) {
			if got := distance(t, c.a, c.b, opt); !near(got, want, opt) {
				t.Fatalf("seed %d, %v, float32 %v: got %v, want %v\n%v", seed, opt.Kernel, opt.Float32, got, want, c)
			}
		})
	}
}

// Every depth of strip, every count of spare lanes and every tail of packing.
func TestEveryTailLength(t *testing.T) {
	rng := testkit.Rand(1)
	for n := 1; n <= 180; n++ {
		a, b := testkit.Noise(rng, n, 1+n%19, 0), testkit.Noise(rng, 1+n%23, 1+n%19, 0)
		for _, cost := range []dtw.Cost{dtw.Euclidean, dtw.Squared, dtw.Manhattan} {
			def := definition{opt: dtw.Options{Cost: cost}}
			want := def.distance(a, b)
			eachKernel(def.opt, func(opt dtw.Options) {
				if got := distance(t, a, b, opt); !near(got, want, opt) {
					t.Fatalf("%d rows, %+v: got %v, want %v", n, opt, got, want)
				}
			})
		}
	}
}

func TestBoundsAndPruningChangeNoDistance(t *testing.T) {
	for seed := range trials(500) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		eachKernel(c.opt, func(opt dtw.Options) {
			full := distance(t, c.a, c.b, opt)
			opt.Prune = oneIn(rng, 2)
			for _, opt.Bound = range []float64{0, full, 1.5 * full, math.Nextafter(full, 0), full / 3} {
				want := full
				if opt.Bound > 0 && opt.Bound < full {
					want = math.Inf(1)
				}
				if got := distance(t, c.a, c.b, opt); got != want {
					t.Fatalf("seed %d, %v, float32 %v, prune %v, bound %v: got %v, want %v\n%v",
						seed, opt.Kernel, opt.Float32, opt.Prune, opt.Bound, got, want, c)
				}
			}
		})
	}
}

func TestCostFunc(t *testing.T) {
	// Not symmetric, so that swapped arguments would show.
	lopsided := func(x, y []float64) float64 { return math.Abs(x[0] - 2*y[len(y)-1]) }
	for seed := range trials(200) {
		c := randomTrial(testkit.Rand(uint64(seed)))
		c.opt.Cost, c.opt.Weights, c.opt.CostFunc = dtw.Euclidean, nil, lopsided
		c.opt.Float32, c.opt.Prune = seed%2 == 0, seed%3 == 0
		if got, want := distance(t, c.a, c.b, c.opt), c.distance(c.a, c.b); !near(got, want, c.opt) {
			t.Fatalf("seed %d: got %v, want %v\n%v", seed, got, want, c)
		}
	}
}

// Counting calls of the cost shows which cells the sweep visits.
func TestWorkFollowsTheBandAndTheBound(t *testing.T) {
	const n = 600
	ramp := series(make([]float64, n)...)
	for i := range ramp.Data {
		ramp.Data[i] = float64(i)
	}
	far := series(slices.Repeat([]float64{-100}, n)...)
	for _, c := range []struct {
		name string
		b    emg.Signal
		opt  dtw.Options
		most int
	}{
		{"band", ramp, dtw.Options{Constraint: dtw.Band(5)}, 11 * n},
		{"prune", ramp, dtw.Options{Prune: true}, n * n / 10},
		{"bound", far, dtw.Options{Bound: 500}, n * n / 100},
	} {
		calls := 0
		c.opt.CostFunc = func(x, y []float64) float64 {
			calls++
			return math.Abs(x[0] - y[0])
		}
		if distance(t, ramp, c.b, c.opt); calls > c.most {
			t.Errorf("%s: %d cells, want at most %d", c.name, calls, c.most)
		}
	}
}

func TestKnownValues(t *testing.T) {
	early, late := series(0, 1, 0, 0), series(0, 0, 1, 0)
	for _, c := range []struct {
		name string
		a, b emg.Signal
		opt  dtw.Options
		want float64
	}{
		{"radius 0", early, late, dtw.Options{Cost: dtw.RootSquared, Constraint: dtw.Band(0)}, math.Sqrt2},
		{"radius 1", early, late, dtw.Options{Cost: dtw.RootSquared, Constraint: dtw.Band(1)}, 0},
		{"no band", early, late, dtw.Options{Cost: dtw.RootSquared}, 0},
		{"huge radius", early, late, dtw.Options{Constraint: dtw.Band(math.MaxInt)}, 0},
		{"within bound", series(0, 0), series(3, 4), dtw.Options{Cost: dtw.RootSquared, Bound: 5.01}, 5},
		{"abandoned", series(0, 0), series(3, 4), dtw.Options{Cost: dtw.RootSquared, Bound: 4.99}, math.Inf(1)},
		{"widened band", series(1, 1, 2, 3, 3), series(1, 3), dtw.Options{Constraint: dtw.Band(1)}, 1},
		{"penalty on silence", series(0, 0, 0), series(0), dtw.Options{Cost: dtw.Squared, Penalty: 3}, 6},
	} {
		eachKernel(c.opt, func(opt dtw.Options) {
			if got := distance(t, c.a, c.b, opt); got != c.want {
				t.Errorf("%s, %v, float32 %v: got %v, want %v", c.name, opt.Kernel, opt.Float32, got, c.want)
			}
		})
	}
}

func TestOrderDoesNotMatterAndSelfIsZero(t *testing.T) {
	rng := testkit.Rand(2)
	for range trials(50) {
		a, b := randomSeries(rng, randomLength(rng), 8), randomSeries(rng, randomLength(rng), 8)
		for _, c := range []dtw.Constraint{{}, dtw.Band(3), dtw.Itakura(2)} {
			eachKernel(dtw.Options{Constraint: c}, func(opt dtw.Options) {
				if ab, ba, aa := distance(t, a, b, opt), distance(t, b, a, opt), distance(t, a, a, opt); ab != ba || aa != 0 {
					t.Fatalf("%+v: ab = %v, ba = %v, aa = %v", opt, ab, ba, aa)
				}
			})
		}
	}
}

func affine(s emg.Signal, scale, offset float64) emg.Signal {
	s = s.Clone()
	for i := range s.Data {
		s.Data[i] = s.Data[i]*scale + offset
	}
	return s
}

// The figures that this logs are those in docs/dtw.md.
func TestFloat32Error(t *testing.T) {
	for _, c := range []struct {
		name          string
		n, pairs      int
		scale, offset float64
		most          float64
	}{
		{"unit", 320, 100, 1, 0, 2e-6},
		{"volts", 320, 100, 1e-6, 0, 2e-6},
		{"offset", 320, 100, 1, 1e6, 2e-6},
		{"volts with offset", 320, 100, 1e-6, 2.5, 2e-6},
		{"long", 3000, 5, 1, 0, 1e-5},
	} {
		rng, worst := testkit.Rand(3), 0.0
		for range trials(c.pairs) {
			a := affine(testkit.Noise(rng, c.n, 8, 0), c.scale, c.offset)
			b := affine(testkit.Noise(rng, c.n, 8, 0), c.scale, c.offset)
			exact := distance(t, a, b, dtw.Options{})
			worst = max(worst, math.Abs(distance(t, a, b, dtw.Options{Float32: true})-exact)/exact)
		}
		if t.Logf("%s: largest relative error %.1e", c.name, worst); worst > c.most {
			t.Errorf("%s: the error is above %v", c.name, c.most)
		}
	}
}

func TestExtremeUnits(t *testing.T) {
	rng := testkit.Rand(4)
	a, b := testkit.Noise(rng, 90, 4, 0), testkit.Noise(rng, 70, 4, 0)
	for _, cost := range []dtw.Cost{dtw.Euclidean, dtw.RootSquared, dtw.Manhattan, dtw.Cosine} {
		def := definition{opt: dtw.Options{Cost: cost}}
		want := def.distance(a, b)
		for _, scale := range []float64{1e-200, 1e-30, 1e30, 1e200} {
			eachKernel(def.opt, func(opt dtw.Options) {
				got := distance(t, affine(a, scale, 0), affine(b, scale, 0), opt)
				if cost != dtw.Cosine {
					got /= scale
				}
				if !near(got, want, opt) {
					t.Errorf("scale %v, %+v: got %v, want %v", scale, opt, got, want)
				}
			})
		}
	}
}

func TestDistances(t *testing.T) {
	rng := testkit.Rand(5)
	query := randomSeries(rng, 50, 3)
	templates := []emg.Signal{randomSeries(rng, 20, 3), randomSeries(rng, 90, 3)}
	got, err := dtw.Distances(nil, query, templates, dtw.Options{})
	testkit.NoError(t, err)
	want := []float64{definition{}.distance(query, templates[0]), definition{}.distance(query, templates[1])}
	testkit.AllNear(t, "distances", got, want, 1e-12, 0)

	_, err = dtw.Distances(nil, query, nil, dtw.Options{})
	testkit.IsError(t, err, emg.ErrEmpty, "templates")
	_, err = dtw.Distances(nil, query, append(templates, series(1)), dtw.Options{})
	testkit.IsError(t, err, emg.ErrChannels, "template 2")
}

func TestLogisticWeights(t *testing.T) {
	// With g = ln 3 the odds triple at each step from the middle.
	testkit.AllNear(t, "weights", dtw.LogisticWeights(4, math.Log(3)), []float64{0.1, 0.25, 0.5, 0.75}, 1e-14, 0)
}
