package filter_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
)

// A Butterworth filter's gain is 1/sqrt(1 + v^2n), with v the frequency mapped
// to the low-pass prototype.
func TestButterworthGainFollowsItsDefinition(t *testing.T) {
	rng := testkit.Rand(1)
	for order := 1; order <= 40; order++ {
		rate := 100 + 4000*rng.Float64()
		warp := func(hz float64) float64 { return math.Tan(math.Pi * hz / rate) }
		low := rate * (0.002 + 0.3*rng.Float64())
		high := low + (rate/2-low)*(0.01+0.98*rng.Float64())
		band := func(w float64) float64 { return (w*w - warp(low)*warp(high)) / (w * (warp(high) - warp(low))) }
		for spec, prototype := range map[filter.Spec]func(w float64) float64{
			filter.LowPass{Order: order, Cutoff: low}:           func(w float64) float64 { return w / warp(low) },
			filter.HighPass{Order: order, Cutoff: low}:          func(w float64) float64 { return warp(low) / w },
			filter.BandPass{Order: order, Low: low, High: high}: band,
			filter.BandStop{Order: order, Low: low, High: high}: func(w float64) float64 { return 1 / band(w) },
		} {
			c, err := spec.Design(rate)
			testkit.NoError(t, err)
			for _, hz := range []float64{low, high, low / 2, (low + high) / 2, rate / 2 * rng.Float64()} {
				want := 1 / math.Hypot(1, math.Pow(prototype(warp(hz)), float64(order)))
				if got := cmplx.Abs(c.Response(hz)); !testkit.Near(got, want, 1e-9, 1e-12) {
					t.Errorf("%#v at %v Hz of %v: gain %v, want %v", spec, hz, rate, got, want)
				}
			}
		}
	}
}

func TestKnownCoefficientsAndGains(t *testing.T) {
	low, err := filter.LowPass{Order: 2, Cutoff: 250}.Design(1000)
	testkit.NoError(t, err)
	testkit.AllNear(t, "b", low.Sections[0].B[:], []float64{.292893, .585786, .292893}, 0, 1e-6)
	testkit.AllNear(t, "a", low.Sections[0].A[:], []float64{1, 0, .171573}, 0, 1e-6)

	notch, err := filter.Notch{Frequency: 60, Q: 30}.Design(1000)
	testkit.NoError(t, err)
	gain := func(hz float64) float64 { return cmplx.Abs(notch.Response(hz)) }
	testkit.AllNear(t, "gain", []float64{gain(50), gain(60), gain(100)}, []float64{0.9959, 0, 0.9995}, 0, 5e-5)
}

func section(b, a [3]float64) filter.Cascade {
	return filter.Cascade{Sections: []filter.Section{{B: b, A: a}}, Rate: 200}
}

func TestOwnCoefficientsAreNormalised(t *testing.T) {
	c := section([3]float64{2}, [3]float64{2, -1}) // y[i] = x[i] + y[i-1]/2
	got := apply(t, filter.Causal{Spec: c}, emg.Signal{Data: []float64{1, 0, 0}, Channels: 1, Rate: 200})
	testkit.AllNear(t, "impulse response", got, []float64{1, 0.5, 0.25}, 0, 0)
}

func TestBadDesigns(t *testing.T) {
	one := [3]float64{1}
	for _, c := range []struct {
		spec   filter.Spec
		phrase string
	}{
		{filter.BandPass{Low: 20, High: 450}, "below 100 Hz"},
		{filter.BandPass{Low: 0, High: 50}, "lower edge of 0 Hz"},
		{filter.BandStop{Low: 60, High: 40}, "Low must be below High"},
		{filter.LowPass{Cutoff: 100}, "below 100 Hz"},
		{filter.LowPass{Cutoff: 1e-20}, "unstable"},
		{filter.LowPass{Order: -1, Cutoff: 10}, "order -1"},
		{filter.HighPass{Order: math.MaxInt, Cutoff: 10}, "from 1 to 1000"},
		{filter.HighPass{Cutoff: math.NaN()}, "NaN"},
		{filter.Notch{}, "notch of 0 Hz"},
		{filter.Notch{Frequency: 50, Q: -1}, "Q -1"},
		{filter.Notch{Frequency: 50, Q: 0.2}, "Q 0.2"},
		{filter.Notch{Frequency: 50, Harmonics: -1}, "-1 harmonics"},
		{filter.Series{}, "no sections"},
		{filter.Series{filter.Notch{Frequency: 50}, nil}, "filter 1 of the series"},
		{section(one, [3]float64{1, -1}), "unstable"},
		{section(one, [3]float64{}), "A[0]"},
		{section([3]float64{math.Inf(1)}, one), "finite"},
	} {
		_, err := c.spec.Design(200)
		testkit.IsError(t, err, emg.ErrConfig, c.phrase)
		in := testkit.Noise(testkit.Rand(1), 100, 2, 200)
		_, err = emg.Collect(filter.Causal{Spec: c.spec}.Stage(), in)
		testkit.IsError(t, err, emg.ErrConfig, c.phrase)
		_, err = filter.ZeroPhase{Spec: c.spec}.Apply(emg.Signal{}, in)
		testkit.IsError(t, err, emg.ErrConfig, c.phrase)
	}

	_, err := filter.LowPass{Cutoff: 10}.Design(math.Inf(1))
	testkit.IsError(t, err, emg.ErrRate, "Inf")
	_, err = section(one, one).Design(1000)
	testkit.IsError(t, err, emg.ErrRate, "1000 Hz", "200 Hz")
}
