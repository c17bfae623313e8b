package dtw_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestSoftGradientIsTheSlopeOfTheSoftDistance(t *testing.T) {
	for seed := range trials(100) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		c.a, c.b = testkit.Noise(rng, 1+seed%13, c.a.Channels, 0), testkit.Noise(rng, 1+seed%17, c.a.Channels, 0)
		c.opt.Cost, c.opt.Constraint = []dtw.Cost{dtw.Squared, dtw.Euclidean, dtw.Manhattan}[seed%3], dtw.Constraint{}
		c.opt.Relax, c.opt.Independent, c.opt.Derivative = dtw.Relax{}, false, false
		c.constrain(rng)
		gamma := []float64{0.1, 1, 10}[rng.IntN(3)]
		soft := func(k int, by float64) float64 {
			moved := c.a.Clone()
			moved.Data[k] += by
			d, err := dtw.SoftDistance(moved, c.b, gamma, c.opt)
			testkit.NoError(t, err)
			return d
		}
		d, gradient, err := dtw.SoftGradient(nil, c.a, c.b, gamma, c.opt)
		testkit.NoError(t, err)
		want := []float64{soft(0, 0)}
		for k := range c.a.Data {
			want = append(want, (soft(k, 1e-6)-soft(k, -1e-6))/2e-6)
		}
		testkit.AllNear(t, c.String(), append([]float64{d}, gradient...), want, 1e-5, 1e-6)
	}
	_, _, err := dtw.SoftGradient(nil, series(1), series(2), 0, dtw.Options{})
	testkit.IsError(t, err, emg.ErrConfig, "gamma")
	_, _, err = dtw.SoftGradient(nil, series(1), series(2), 1, dtw.Options{MemoryLimit: 1})
	testkit.IsError(t, err, dtw.ErrLimit)
}

// bump returns a bell at a sample.
func bump(n int, centre, height float64) emg.Signal {
	s := series(make([]float64, n)...)
	for i := range s.Data {
		s.Data[i] = height * math.Exp(-math.Pow((float64(i)-centre)/2, 2))
	}
	return s
}

func TestSoftBarycenterIsAMinimum(t *testing.T) {
	opt := dtw.Options{Cost: dtw.Squared}
	all := []emg.Signal{bump(24, 6, 2), bump(30, 15, 3), bump(26, 19, 4)}
	average, err := dtw.SoftBarycenter{DTW: opt, Gamma: 0.5, MaxIterations: 300}.Fit(t.Context(), all)
	testkit.NoError(t, err)
	sum := make([]float64, len(average.Data))
	for _, s := range all {
		_, gradient, err := dtw.SoftGradient(nil, average, s, 0.5, opt)
		testkit.NoError(t, err)
		for k, slope := range gradient {
			sum[k] += slope
		}
	}
	testkit.AllNear(t, "gradient", sum, make([]float64, len(sum)), 0, 1e-3)
	if peak := slices.Max(average.Data); math.Abs(peak-3) > 0.5 {
		t.Errorf("the peak is %v, want about the mean height of 3", peak)
	}

	// With only the diagonal, it is the plain mean.
	opt.Constraint = dtw.Band(0)
	average, err = dtw.SoftBarycenter{DTW: opt}.Fit(t.Context(), []emg.Signal{series(0, 2, 9), series(4, 4, 1)})
	testkit.NoError(t, err)
	testkit.AllNear(t, "mean", average.Data, []float64{2, 3, 5}, 0, 1e-5)
}
