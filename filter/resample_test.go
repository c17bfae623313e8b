package filter_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
)

func resample(t *testing.T, src emg.Signal, rate float64) emg.Signal {
	t.Helper()
	out, err := filter.Resampler{Rate: rate}.Apply(emg.Signal{}, src)
	testkit.NoError(t, err)
	if want := (emg.Format{Channels: src.Channels, Rate: rate}); out.Format() != want {
		t.Fatalf("the format is %v, want %v", out.Format(), want)
	}
	return out
}

func TestResamplerMatchesSciPy(t *testing.T) {
	g, in := readGolden(t)
	if len(g.Resampled) == 0 {
		t.Fatal("no golden values")
	}
	testkit.EachLevel(t, func(t *testing.T) {
		for rate, want := range g.Resampled {
			matchSciPy(t, fmt.Sprint(rate, " Hz"), resample(t, in, float64(rate)).Data, want)
		}
	})
}

func TestResamplerStreams(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		for _, rate := range []float64{3, 200, 1000, 1024, 2500} {
			stage := filter.Resampler{Rate: rate}.Stage()
			for _, in := range []emg.Signal{testkit.Noise(testkit.Rand(1), 700, 3, 1000), testkit.Noise(testkit.Rand(2), 1, 9, 500)} {
				want := resample(t, in, rate)
				if n := math.Ceil(float64(in.Len()) * rate / in.Rate); float64(want.Len()) != n {
					t.Errorf("%d samples became %d at %v Hz, want %v", in.Len(), want.Len(), rate, n)
				}
				testkit.AllNear(t, "stream", testkit.AnyBlockSizeJoined(t, stage, in), want.Data, 0, 0)
			}
		}
	})
	blocks := slices.Collect(testkit.Noise(testkit.Rand(1), 700, 3, 1000).Blocks(70))
	testkit.NoAllocs(t, filter.Resampler{Rate: 441}.Stage(), blocks...)
}

// A tone must keep its size and its timing, also where the ratio of the rates is
// no small fraction, and one above the new half rate must not fold back.
func TestResamplerKeepsTonesAndStopsAliases(t *testing.T) {
	for _, rate := range []float64{200, 52000.0 / 27, 100 * math.Pi} {
		out := resample(t, tones(30), rate)
		for i := 50; i < out.Len()-50; i++ {
			if want := math.Sin(2 * math.Pi * 30 * float64(i) / rate); math.Abs(out.Data[i]-want) > 0.003 {
				t.Fatalf("at %v Hz, sample %d is %v, want %v", rate, i, out.Data[i], want)
			}
		}
	}
	if size := stat.PopStdDev(resample(t, tones(130), 200).Data[20:380], nil); size > 0.002 {
		t.Errorf("130 Hz leaves an RMS of %v at 200 Hz", size)
	}
}

func TestResamplerErrors(t *testing.T) {
	badSignals(func(src emg.Signal, cause error, phrase string) {
		_, err := filter.Resampler{Rate: 200}.Apply(emg.Signal{}, src)
		testkit.IsError(t, err, cause, phrase)
	})
	in := tones(30)
	for _, rate := range []float64{0, -1, 1e-9, 1e12, math.NaN(), math.Inf(1)} {
		_, err := emg.Collect(filter.Resampler{Rate: rate}.Stage(), in)
		testkit.IsError(t, err, emg.ErrConfig, "1000 Hz", "Rate")
	}

	var got []float64
	bad := emg.Signal{Data: []float64{1, math.NaN()}, Channels: 1, Rate: 1000}
	inputs := slices.Values([]emg.Signal{in.Slice(0, 333), bad, in.Slice(333, in.Len())})
	for out, err := range emg.Stream(filter.Resampler{Rate: 1500}.Stage(), inputs) {
		if got = append(got, out.Data...); err != nil {
			testkit.IsError(t, err, emg.ErrNonFinite)
		}
	}
	testkit.AllNear(t, "around a rejected block", got, resample(t, in, 1500).Data, 0, 0)

	roomy := emg.Signal{Data: slices.Grow(slices.Clone(in.Data), 5000), Channels: 1, Rate: 1000}
	over, err := filter.Resampler{Rate: 1500}.Apply(roomy, roomy)
	testkit.NoError(t, err)
	testkit.AllNear(t, "over its input", over.Data, got, 0, 0)
}
