package dtw_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func lowerBounds(tb testing.TB, a, b emg.Signal, opt dtw.Options) (kim, keogh float64) {
	tb.Helper()
	kim, err := dtw.LBKim(a, b, opt)
	testkit.NoError(tb, err)
	keogh, err = dtw.LBKeogh(a, b, opt)
	testkit.NoError(tb, err)
	return kim, keogh
}

// skewed is a cost that is not symmetric, so that swapped arguments show.
func skewed(x, y []float64) float64 { return math.Abs(x[0] - 2*y[len(y)-1]) }

func (d *definition) useCostFunc() {
	d.opt.Cost, d.opt.Weights, d.opt.CostFunc = dtw.Euclidean, nil, skewed
}

func checkBounds(t *testing.T, c trial) {
	eachKernel(c.opt, func(opt dtw.Options) {
		if opt.CostFunc != nil && opt.Kernel != dtw.Portable {
			return
		}
		d := distance(t, c.a, c.b, opt)
		if kim, keogh := lowerBounds(t, c.a, c.b, opt); !(kim >= 0 && kim <= d && keogh >= 0 && keogh <= d) {
			t.Fatalf("%v, float32 %v: LB_Kim %v and LB_Keogh %v for the distance %v\n%v", opt.Kernel, opt.Float32, kim, keogh, d, c)
		}
	})
}

func TestLowerBoundsNeverExceedTheDistance(t *testing.T) {
	for seed := range trials(500) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		if oneIn(rng, 8) {
			c.useCostFunc()
		}
		checkBounds(t, c)
	}
}

// On the diagonal alone LB_Keogh is the distance, and so is LB_Kim for two
// samples. Only their allowance for rounding then keeps them under it.
func TestLowerBoundsAllowForRounding(t *testing.T) {
	for seed := range trials(1500) {
		rng := testkit.Rand(uint64(seed))
		pick := func(values ...float64) float64 { return values[rng.IntN(len(values))] }
		n, channels := int(pick(1, 2, 30)), int(pick(1, 3))
		c := trial{a: testkit.Noise(rng, n, channels, 0)}
		c.b = affine(c.a, 1+pick(1, 1e-5, 1e-8, 1e-15), 0)
		c.opt = dtw.Options{Cost: dtw.Cost(rng.IntN(5)), Constraint: dtw.Band(0), Penalty: pick(0, 0, 1e-70, 1e40)}
		scale := pick(1, 1e-6, 1e-160, 1e100)
		if c.opt.Cost != dtw.Squared {
			scale = pick(scale, 1e200)
		}
		offset := scale * pick(0, 1e6)
		c.a, c.b = affine(c.a, scale, offset), affine(c.b, scale, offset)
		switch rng.IntN(5) {
		case 0:
			c.opt.Weights = []float64{0.3, 1e-70, 7}[:channels]
		case 1:
			c.opt.WarpWeights = []float64{pick(0.3, 1e-30, 2e-45)}
		case 2:
			c.b = emg.Signal{Data: slices.Concat(c.a.Data, c.a.Sample(n-1)), Channels: channels} // all cost is penalty
		}
		checkBounds(t, c)
	}
}

// keogh is LB_Keogh's total, with each row's box found by looking at every cell.
func (c trial) keogh() (total float64) {
	n, m := c.a.Len(), c.b.Len()
	for i := c.opt.Relax.StartA; i < n-c.opt.Relax.EndA; i++ {
		nearest := slices.Clone(c.a.Sample(i))
		for ch, v := range nearest {
			low, high := math.Inf(1), math.Inf(-1)
			for j := range m {
				if c.allowed == nil || c.allowed(i, j, n, m) {
					low, high = min(low, c.b.Sample(j)[ch]), max(high, c.b.Sample(j)[ch])
				}
			}
			nearest[ch] = min(max(v, low), high)
		}
		total += c.cost(c.a.Sample(i), nearest)
	}
	return total
}

func TestLowerBoundsMatchTheirDefinitions(t *testing.T) {
	for seed := range trials(200) {
		c := randomTrial(testkit.Rand(uint64(seed)))
		c.opt.Cost %= dtw.Cosine
		c.opt.Independent, c.opt.Derivative, c.opt.WarpWeights = false, false, nil
		n, m := c.a.Len(), c.b.Len()
		var corners float64
		if c.opt.Relax != (dtw.Relax{}) {
			c.opt.Penalty, c.opt.Relax.StartB, c.opt.Relax.EndB = 0, 1, 1
		} else if corners = c.cost(c.a.Sample(0), c.b.Sample(0)); n+m > 2 {
			corners += c.cost(c.a.Sample(n-1), c.b.Sample(m-1))
		}
		penalty := c.opt.Penalty * math.Abs(float64(n-m))
		kim, keogh := lowerBounds(t, c.a, c.b, c.opt)
		want := []float64{c.finish(corners+penalty, n, m), c.finish(c.keogh()+penalty, n, m)}
		testkit.AllNear(t, c.String(), []float64{kim, keogh}, want, 1e-8, 1e-7)
	}
}

// No transform or option may reduce LB_Keogh to nothing where it can be exact.
func TestLBKeoghIsTheDistanceOnTheDiagonal(t *testing.T) {
	for seed := range trials(100) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		c.b = randomSeries(rng, c.a.Len(), c.a.Channels)
		c.opt.Constraint, c.allowed, c.opt.Relax = dtw.Band(0), inBand(0), dtw.Relax{}
		c.opt.WarpWeights = []float64{0.5, 2}
		_, keogh := lowerBounds(t, c.a, c.b, c.opt)
		if want := c.distance(c.a, c.b); !testkit.Near(keogh, want, 1e-8, 1e-7) {
			t.Fatalf("seed %d: got %v, want %v\n%v", seed, keogh, want, c)
		}
	}
}

func TestLowerBoundAboveBoundIsInfinite(t *testing.T) {
	a, b, opt := series(0, 0), series(3, 4), dtw.Options{Cost: dtw.RootSquared, Constraint: dtw.Band(0)}
	for bound, want := range map[float64]float64{5.01: 5, 4.99: math.Inf(1)} {
		opt.Bound = bound
		kim, keogh := lowerBounds(t, a, b, opt)
		testkit.AllNear(t, "bounds", []float64{kim, keogh}, []float64{want, want}, 1e-9, 0)
	}
}
