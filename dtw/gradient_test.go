package dtw_test

import (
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
