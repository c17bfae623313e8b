package dtw_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// envelopeBounds returns LB_Keogh, LB_Improved and LB_Webb from a to the envelope of b.
func envelopeBounds(t *testing.T, a, b emg.Signal, opt dtw.Options) (bounds [3]float64) {
	t.Helper()
	ofA, err := dtw.NewEnvelope(a, opt)
	testkit.NoError(t, err)
	e, err := dtw.NewEnvelope(b, opt)
	testkit.NoError(t, err)
	for i, bound := range []func(emg.Signal) (float64, error){e.LBKeogh, e.LBImproved, func(emg.Signal) (float64, error) { return e.LBWebb(ofA) }} {
		bounds[i], err = bound(a)
		testkit.NoError(t, err)
	}
	return bounds
}

func slid(x []float64, radius int, pick func([]float64) float64) (out []float64) {
	for i := range x {
		out = append(out, pick(x[max(0, i-radius):min(len(x), i+radius+1)]))
	}
	return out
}

// publishedBounds has the three as their papers state them, for the squared cost.
func publishedBounds(a, b []float64, r int) (bounds [3]float64) {
	lower := func(x []float64) []float64 { return slid(x, r, slices.Min) }
	upper := func(x []float64) []float64 { return slid(x, r, slices.Max) }
	square := func(d float64) float64 { return d * d }
	keogh := func(x, y []float64) (sum float64, projection []float64) {
		low, high := lower(y), upper(y)
		for i, v := range x {
			projection = append(projection, min(max(v, low[i]), high[i]))
			sum += square(v - projection[i])
		}
		return sum, projection
	}
	first, projection := keogh(a, b)
	second, _ := keogh(b, projection)

	webb := first
	for range 2 { // above a's envelope, and then upside down
		ua, lb := upper(a), lower(b)
		lua, ulb := lower(ua), upper(lb)
		for j, y := range b {
			free := true
			for i := max(0, j-r); i < min(len(a), j+r+1); i++ {
				free = free && (a[i] >= lb[i] || lb[i] <= lua[i])
			}
			if y > ua[j] && free {
				webb += square(y - ua[j])
			} else if y > ua[j] && ulb[j] >= ua[j] {
				webb += square(y-ua[j]) - square(ulb[j]-ua[j])
			}
		}
		a, b = affine(series(a...), -1, 0).Data, affine(series(b...), -1, 0).Data
	}
	return [3]float64{first, first + second, webb}
}

func TestEnvelopeBoundsAreThePublishedOnes(t *testing.T) {
	for seed := range trials(300) {
		rng := testkit.Rand(uint64(seed))
		n, radius := 1+seed%100, rng.IntN(12)
		a, b := walk(rng, n, 1), walk(rng, n, 1)
		want := publishedBounds(a.Data, b.Data, radius)
		for _, kernel := range dtw.Kernels() {
			opt := dtw.Options{Cost: dtw.Squared, Constraint: dtw.Band(radius), Kernel: kernel}
			got := envelopeBounds(t, a, b, opt)
			testkit.AllNear(t, "bounds", got[:], want[:], 1e-7, 1e-7)
			e, _ := dtw.NewEnvelope(b, opt)
			if low, high := dtw.Limits(e); !slices.Equal(low, slid(b.Data, radius, slices.Min)) || !slices.Equal(high, slid(b.Data, radius, slices.Max)) {
				t.Fatalf("seed %d: the limits are %v and %v", seed, low, high)
			}
		}
	}
}

func TestEnvelopeBoundsNeverExceedTheDistance(t *testing.T) {
	for seed := range trials(1000) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		c.b = affine(walk(rng, c.a.Len(), c.a.Channels), 1, []float64{0, 3, 1000}[seed%3])
		opt := c.opt
		opt.Relax, opt.Constraint, opt.Float32 = dtw.Relax{}, dtw.Band(rng.IntN(3)*rng.IntN(9)), oneIn(rng, 2)
		opt.Independent = opt.Independent && opt.Cost != dtw.Cosine
		opt.Bound = distance(t, c.a, c.b, opt)
		if got := envelopeBounds(t, c.a, c.b, opt); slices.Max(got[:]) > opt.Bound {
			t.Fatalf("seed %d: %v exceed %v\n%+v", seed, got, opt.Bound, opt)
		}
	}
}

func TestEnvelopeErrorsBoundAndMemory(t *testing.T) {
	s := series(1, 2, 3, 4, 5)
	for _, opt := range []dtw.Options{{Constraint: dtw.Itakura(2)}, {Relax: dtw.Relax{EndA: 1}}, {Penalty: -1}} {
		_, err := dtw.NewEnvelope(s, opt)
		testkit.IsError(t, err, emg.ErrConfig)
	}
	e, err := dtw.NewEnvelope(s, dtw.Options{Constraint: dtw.Band(1), Bound: 3})
	testkit.NoError(t, err)
	for cause, bad := range map[error]emg.Signal{
		emg.ErrLength: series(1), emg.ErrChannels: {Data: s.Data, Channels: 5}, emg.ErrNonFinite: series(1, 2, 3, 4, math.NaN()),
	} {
		_, err := e.LBImproved(bad)
		testkit.IsError(t, err, cause)
	}
	wider, _ := dtw.NewEnvelope(s, dtw.Options{})
	_, err = e.LBWebb(wider)
	testkit.IsError(t, err, emg.ErrConfig, "band")
	if d, err := e.LBKeogh(affine(s, 1, 2)); err != nil || !math.IsInf(d, 1) {
		t.Errorf("got %v, %v for a bound of 6 above the Bound of 3", d, err)
	}
	if allocs := testing.AllocsPerRun(2, func() { _, err = e.LBImproved(s) }); allocs != 0 || err != nil {
		t.Errorf("%v allocations, %v", allocs, err)
	}
}
