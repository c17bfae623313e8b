package dtw_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func fastDistance(tb testing.TB, a, b emg.Signal, radius int, opt dtw.Options) float64 {
	tb.Helper()
	d, err := dtw.FastDistance(a, b, radius, opt)
	testkit.NoError(tb, err)
	return d
}

// unconstrained drops the options that FastDTW refuses.
func (d *definition) unconstrained() {
	d.opt.Constraint, d.opt.Relax, d.allowed = dtw.Constraint{}, dtw.Relax{}, nil
}

// fast is FastDTW with its window marked cell by cell.
func (d definition) fast(a, b emg.Signal, radius int) dtw.Alignment {
	if min(a.Len(), b.Len()) <= radius+2 {
		return d.align(a, b)
	}
	halve := func(s emg.Signal) emg.Signal {
		out := emg.Signal{Channels: s.Channels}
		for i := 0; i < s.Len(); i += 2 {
			for c := range s.Channels {
				out.Data = append(out.Data, (s.Sample(i)[c]+s.Sample(min(i+1, s.Len()-1))[c])/2)
			}
		}
		return out
	}
	coarse, marked := d, map[dtw.Pair]bool{}
	if w := d.opt.WarpWeights; w != nil {
		coarse.opt.WarpWeights = make([]float64, len(w))
		for k := range w {
			coarse.opt.WarpWeights[k] = w[min(2*k, len(w)-1)]
		}
	}
	for _, p := range coarse.fast(halve(a), halve(b), radius).Path {
		for i := 2*p.A - radius; i <= 2*p.A+1+radius; i++ {
			for j := 2*p.B - radius; j <= 2*p.B+1+radius; j++ {
				marked[dtw.Pair{A: i, B: j}] = true
			}
		}
	}
	d.allowed = func(i, j, _, _ int) bool { return marked[dtw.Pair{A: i, B: j}] }
	return d.align(a, b)
}

// Whole numbers and their halves make the arithmetic exact, so ties agree.
func TestFastAlignMatchesTheDefinition(t *testing.T) {
	for seed := range trials(150) {
		rng := testkit.Rand(uint64(seed))
		c, radius := randomTrial(rng), rng.IntN(4)
		c.unconstrained()
		c.opt.Cost, c.opt.Independent, c.opt.Weights = []dtw.Cost{dtw.Squared, dtw.Manhattan}[seed%2], false, nil
		for _, data := range [][]float64{c.a.Data, c.b.Data} {
			for i, v := range data {
				data[i] = math.Round(4 * v)
			}
		}
		got, err := dtw.FastAlign(c.a, c.b, radius, c.opt)
		testkit.NoError(t, err)
		d := fastDistance(t, c.a, c.b, radius, c.opt)
		if c.opt.Derivative {
			c.a, c.b, c.opt.Derivative = derivative(c.a), derivative(c.b), false
		}
		if want := c.fast(c.a, c.b, radius); d != want.Distance || got.Distance != d || !slices.Equal(got.Path, want.Path) {
			t.Fatalf("seed %d, radius %d:\n got %v and %v\nwant %v\n%v", seed, radius, d, got, want, c)
		}
	}
}

func TestFastDistanceIsNeverBelowExactAndEqualAtFullRadius(t *testing.T) {
	above := 0
	for seed := range trials(150) {
		rng := testkit.Rand(uint64(seed))
		c, radius := randomTrial(rng), rng.IntN(8)
		c.unconstrained()
		eachKernel(c.opt, func(opt dtw.Options) {
			exact, fast := distance(t, c.a, c.b, opt), fastDistance(t, c.a, c.b, radius, opt)
			full := fastDistance(t, c.a, c.b, []int{min(c.a.Len(), c.b.Len()), math.MaxInt}[seed%2], opt)
			if fast < exact || full != exact {
				t.Fatalf("seed %d, %v: exact %v, radius %d %v, full radius %v\n%v", seed, opt.Kernel, exact, radius, fast, full, c)
			}
			if fast > exact {
				above++
				if opt.Bound = math.Nextafter(fast, 0); !math.IsInf(fastDistance(t, c.a, c.b, radius, opt), 1) {
					t.Fatalf("seed %d: not abandoned at a bound under %v\n%v", seed, fast, c)
				}
			}
		})
	}
	if above == 0 {
		t.Error("no result was approximate")
	}
}

func TestFastWorkIsLinear(t *testing.T) {
	const n, radius = 4000, 2
	rng, calls := testkit.Rand(1), 0
	fastDistance(t, randomSeries(rng, n, 1), randomSeries(rng, n, 1), radius, dtw.Options{CostFunc: func(x, y []float64) float64 {
		calls++
		return math.Abs(x[0] - y[0])
	}})
	// Salvador and Chan count n(8 radius + 14), and finding a path visits a cell twice.
	if most := 2 * n * (8*radius + 14); calls > most {
		t.Errorf("%d cells, want at most %d", calls, most)
	}
}

func TestFastRadiusMustNotBeNegative(t *testing.T) {
	_, err := dtw.FastDistance(series(1), series(1), -1, dtw.Options{})
	testkit.IsError(t, err, emg.ErrConfig, "radius -1")
}
