package filter_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

type offline interface {
	Apply(dst, src emg.Signal) (emg.Signal, error)
}

func TestOfflineEnvelopesHaveNoDelay(t *testing.T) {
	peak := emg.Signal{Channels: 1, Rate: 1000}
	for i := range 1000 {
		peak.Data = append(peak.Data, float64(1-i%2*2)*math.Exp(-math.Pow(float64(i-500)/40, 2)))
	}
	for _, e := range []offline{filter.OfflineRMS{}, filter.OfflineRMS{Window: 25 * time.Millisecond}, filter.OfflineEnvelope{}, filter.OfflineEnvelope{Order: 5, Cutoff: 10}} {
		out := storetest.Must(e.Apply(emg.Signal{}, peak))
		if at := floats.MaxIdx(out.Data); at != 500 || out.Len() != 1000 || slices.Min(out.Data) < 0 {
			t.Errorf("%#v peaks at %d of %d, and falls to %v", e, at, out.Len(), slices.Min(out.Data))
		}
		own := peak.Clone()
		testkit.AllNear(t, "in place", storetest.Must(e.Apply(own, own)).Data, out.Data, 0, 0)
		single := emg.Signal{Data: []float64{-3, 2}, Channels: 2, Rate: 1000}
		testkit.AllNear(t, "one sample", storetest.Must(e.Apply(emg.Signal{}, single)).Data, []float64{3, 2}, 1e-9, 0)

		_, err := e.Apply(emg.Signal{}, emg.Signal{Data: []float64{math.NaN()}, Channels: 1, Rate: 1000})
		testkit.IsError(t, err, emg.ErrNonFinite)
		_, err = e.Apply(emg.Signal{}, emg.Signal{})
		testkit.IsError(t, err, emg.ErrEmpty)
	}
	got := storetest.Must(filter.OfflineRMS{Window: 3 * time.Second}.Apply(emg.Signal{}, emg.Signal{Data: []float64{3, 0, -6, 0}, Channels: 1, Rate: 1}))
	testkit.AllNear(t, "RMS", got.Data, []float64{math.Sqrt(6), math.Sqrt(15), math.Sqrt(12), math.Sqrt(12)}, 1e-12, 0)
	_, err := filter.OfflineEnvelope{Order: 1, Cutoff: 1e-5}.Apply(emg.Signal{}, peak)
	testkit.IsError(t, err, emg.ErrConfig)
}

func TestOfflineEnvelopesHaveSoundEnds(t *testing.T) {
	noise := testkit.Noise(testkit.Rand(1), 1000, 200, 1000)
	for e, want := range map[offline]float64{filter.OfflineEnvelope{}: math.Sqrt(2 / math.Pi), filter.OfflineRMS{}: 1} {
		out := storetest.Must(e.Apply(emg.Signal{}, noise))
		for _, at := range []int{0, 500, 999} {
			if mean, deviation := stat.MeanStdDev(out.Sample(at), nil); math.Abs(mean-want) > 0.025 || deviation > 0.12 {
				t.Errorf("%T at sample %d is %.3f ± %.3f, want %.3f", e, at, mean, deviation, want)
			}
		}
	}
}

func TestAContractionPeaksAtOneByItsOwnMVC(t *testing.T) {
	var envelopes []emg.Signal
	for muscle := range 2 { // a test for each; channel 2 is unplugged
		raw := testkit.Noise(testkit.Rand(uint64(muscle)), 3000, 3, 1000)
		for i := range raw.Len() {
			raw.Sample(i)[muscle] *= 50
			raw.Sample(i)[2] = 0
		}
		envelopes = append(envelopes, storetest.Must(filter.OfflineEnvelope{}.Apply(raw, raw)))
	}
	mvc := storetest.Must(filter.FitMVC(envelopes...))
	for muscle, envelope := range envelopes {
		out := storetest.Must(mvc.Apply(emg.Signal{}, envelope))
		own, other := slices.Max(storetest.Must(out.Channel(nil, muscle))), slices.Max(storetest.Must(out.Channel(nil, 1-muscle)))
		if !testkit.Near(own, 1, 1e-12, 0) || other > 0.03 || mvc.Gain[2] != 0 {
			t.Errorf("muscle %d peaks at %v, and the other at %v", muscle, own, other)
		}
	}
	_, err := filter.FitMVC()
	testkit.IsError(t, err, emg.ErrEmpty)
	_, err = filter.FitMVC(testkit.Noise(testkit.Rand(1), 99, 1, 1000))
	testkit.IsError(t, err, emg.ErrConfig, "give its envelope")
	_, err = filter.FitMVC(envelopes[0], emg.Signal{Data: []float64{1}, Channels: 1, Rate: 1000})
	testkit.IsError(t, err, emg.ErrChannels, "contraction 1")
	_, err = filter.FitMVC(emg.Signal{Data: []float64{0}, Channels: 1, Rate: 1000})
	testkit.IsError(t, err, emg.ErrEmpty, "flat")
}
