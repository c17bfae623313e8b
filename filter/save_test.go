package filter_test

import (
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func TestSavedFiltersOpen(t *testing.T) {
	type step interface {
		Apply(dst, src emg.Signal) (emg.Signal, error)
	}
	signal := testkit.Noise(testkit.Rand(1), 60, 2, 200)
	tail := func(s step) ([]float64, error) {
		out, err := s.Apply(emg.Signal{}, signal)
		return out.Data[max(0, len(out.Data)-4):], err
	}
	storetest.Check[step](t, "normalizer", storetest.Must(filter.FitRest(signal)), tail)
	storetest.Check(t, "steps", []step{
		filter.Causal{Spec: filter.Standard{}, Settled: true},
		filter.Causal{Spec: filter.Series{filter.HighPass{Cutoff: 5}, filter.Notch{Frequency: 30, Harmonics: 1}}, Rectify: true},
		filter.Causal{Spec: storetest.Must(filter.LowPass{Order: 3, Cutoff: 20}.Design(200))},
		filter.ZeroPhase{Spec: filter.BandPass{Low: 10, High: 60}},
		filter.ZeroPhase{Spec: filter.Series{filter.BandStop{Order: 1, Low: 40, High: 60}, filter.LowPass{Cutoff: 70}}, Rectify: true, Pad: 5},
		filter.Rectifier{HalfWave: true}, filter.MovingAverage{}, filter.MovingRMS{Window: 25 * time.Millisecond},
		filter.Resampler{Rate: 150}, filter.Channels{1, 1, 0},
	}, storetest.Each(tail))
	storetest.Check(t, "envelope", filter.Envelope{}, func(e filter.Envelope) ([]float64, error) { return tail(e.Causal()) })

	spectrograms := []filter.Spectrogram{{Size: 6, Stride: 50, Magnitude: true}}
	for taper := filter.Hann; taper <= filter.PeriodicBlackman; taper++ {
		spectrograms = append(spectrograms, filter.Spectrogram{Size: 40, Taper: taper, Frequencies: []float64{12}})
	}
	storetest.Check(t, "spectrograms", spectrograms, storetest.Each(func(s filter.Spectrogram) ([]float64, error) { return s.Apply(nil, signal) }))
}

func TestFiltersThatAreNotSaved(t *testing.T) {
	storetest.Refused(t, filter.Normalizer{}, "FitRest")
	storetest.Refused(t, filter.Causal{}, "nil", "spec")
	storetest.Refused(t, filter.MovingRMS{Window: time.Hour}, "at most a minute")
	storetest.Refused(t, filter.Resampler{Rate: 1e6}, "at most 100000")
	storetest.Refused(t, filter.Spectrogram{Taper: 99}, "taper 99")
}
