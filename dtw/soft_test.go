package dtw_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func softDistance(tb testing.TB, a, b emg.Signal, gamma float64, opt dtw.Options) float64 {
	tb.Helper()
	d, err := dtw.SoftDistance(a, b, gamma, opt)
	testkit.NoError(tb, err)
	return d
}

// soft is the recurrence of Cuturi and Blondel, on a full matrix.
func (d definition) soft(a, b emg.Signal, gamma float64) (sum float64) {
	if d.opt.Independent {
		for c := range a.Channels {
			one := d
			if one.opt.Independent = false; d.opt.Weights != nil {
				one.opt.Weights = d.opt.Weights[c : c+1]
			}
			x, _ := a.Channel(nil, c)
			y, _ := b.Channel(nil, c)
			sum += one.soft(series(x...), series(y...), gamma)
		}
		return sum
	}
	total := d.costs(a, b)
	at := func(i, j int) float64 {
		if i < 0 || j < 0 {
			return math.Inf(1)
		}
		return total[i][j]
	}
	for i, row := range total {
		for j := range row {
			if i+j == 0 || math.IsInf(row[j], 1) {
				continue
			}
			x, y, z := at(i-1, j-1), at(i-1, j)+d.opt.Penalty, at(i, j-1)+d.opt.Penalty
			least := min(x, y, z)
			row[j] += least - gamma*math.Log(math.Exp((least-x)/gamma)+math.Exp((least-y)/gamma)+math.Exp((least-z)/gamma))
		}
	}
	return d.finish(at(a.Len()-1, b.Len()-1), a.Len(), b.Len())
}

func TestSoftDistanceMatchesTheDefinition(t *testing.T) {
	for seed := range trials(250) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		if c.opt.Relax = (dtw.Relax{}); c.opt.Cost == dtw.RootSquared {
			c.useCostFunc()
		}
		gamma := []float64{1e-310, 1e-17, 1e-14, 1e-3, 0.1, 1, 1, 30, 1e100}[rng.IntN(9)]
		got, want := softDistance(t, c.a, c.b, gamma, c.opt), c.soft(c.a, c.b, gamma)
		if !testkit.Near(got, want, 1e-11, 1e-11*max(gamma, 1)) {
			t.Fatalf("seed %d, gamma %v: got %v, want %v\n%v", seed, gamma, got, want, c)
		}
	}
}

// Where nothing costs, exp(-distance/gamma) counts the paths: the Delannoy number.
func TestSoftDistanceCountsPaths(t *testing.T) {
	flat := func(n int) emg.Signal { return series(slices.Repeat([]float64{1}, n)...) }
	for n, paths := range []float64{1, 3, 13, 63, 321} {
		if got := softDistance(t, flat(n+1), flat(n+1), 2, dtw.Options{}); !testkit.Near(got, -2*math.Log(paths), 1e-14, 0) {
			t.Errorf("%d samples: got %v, want -2 ln %v", n+1, got, paths)
		}
	}
	// Far more than a float can hold: about (3+2√2)^k / sqrt(π(3√2-4)k).
	const k = 1000
	want := k*math.Log(3+2*math.Sqrt2) - math.Log(math.Pi*(3*math.Sqrt2-4)*k)/2 - math.Log(4)/2
	if got := -softDistance(t, flat(k+1), flat(k+1), 1, dtw.Options{}); !testkit.Near(got, want, 0, 1e-3) {
		t.Errorf("got %v, want about %v", got, want)
	}
}

func TestSoftDistanceInAnyUnits(t *testing.T) {
	rng := testkit.Rand(1)
	a, b := randomSeries(rng, 30, 3), randomSeries(rng, 40, 3)
	want := definition{}.soft(a, b, 0.5)
	for _, scale := range []float64{1e-200, 1e-6, 1e200} {
		got := softDistance(t, affine(a, scale, 0), affine(b, scale, 0), 0.5*scale, dtw.Options{}) / scale
		if !testkit.Near(got, want, 1e-12, 0) {
			t.Errorf("scale %v: got %v, want %v", scale, got, want)
		}
	}
}

func TestSoftDivergence(t *testing.T) {
	rng := testkit.Rand(2)
	def := definition{dtw.Options{Cost: dtw.Squared, Constraint: dtw.Band(6)}, inBand(6)}
	a, b := randomSeries(rng, 30, 3), randomSeries(rng, 40, 3)
	apart, err := dtw.SoftDivergence(a, b, 3, def.opt)
	testkit.NoError(t, err)
	same, err := dtw.SoftDivergence(a, a, 3, def.opt)
	testkit.NoError(t, err)
	want := def.soft(a, b, 3) - (def.soft(a, a, 3)+def.soft(b, b, 3))/2
	testkit.AllNear(t, "divergences", []float64{apart, same}, []float64{want, 0}, 1e-12, 0)
}

func TestSoftErrors(t *testing.T) {
	a := series(1, 2, 3)
	for _, gamma := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		_, err := dtw.SoftDistance(a, a, gamma, dtw.Options{})
		testkit.IsError(t, err, emg.ErrConfig, "gamma")
	}
	_, err := dtw.SoftDistance(a, a, math.MaxFloat64, dtw.Options{})
	testkit.IsError(t, err, emg.ErrNonFinite, "overflows")
	_, err = dtw.SoftDivergence(a, a, 1, dtw.Options{Constraint: dtw.Region([]int{0, 0, 0}, []int{3, 3, 3})})
	testkit.IsError(t, err, emg.ErrConfig, "Region")
}
