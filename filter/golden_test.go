package filter_test

import (
	"encoding/json"
	"os"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
)

// golden is what testdata/golden.py writes. Complex numbers are pairs.
type golden struct {
	Input, Hz              []float64
	Filters                map[string]struct{ Response, Causal, ZeroPhase []float64 }
	Signals                map[string][]float64
	Resampled              map[int][]float64 // by rate
	STFT, AtBins, AtChosen []float64
}

func readGolden(t *testing.T) (golden, emg.Signal) {
	t.Helper()
	text, err := os.ReadFile("testdata/golden.json")
	testkit.NoError(t, err)
	var g golden
	testkit.NoError(t, json.Unmarshal(text, &g))
	return g, emg.Signal{Data: g.Input, Channels: 2, Rate: 1000}
}

func matchSciPy(t *testing.T, what string, got, want []float64) {
	t.Helper()
	testkit.AllNear(t, what, got, want, 1e-9, 1e-11)
}

// applier is any of the filters that map a signal to a signal.
type applier interface {
	Apply(dst, src emg.Signal) (emg.Signal, error)
}

func apply(t *testing.T, f applier, src emg.Signal) []float64 {
	t.Helper()
	out, err := f.Apply(emg.Signal{}, src)
	testkit.NoError(t, err)
	if out.Format() != src.Format() {
		t.Fatalf("the format changed from %v to %v", src.Format(), out.Format())
	}
	return out.Data
}

func TestDesignsMatchSciPy(t *testing.T) {
	g, in := readGolden(t)
	specs := map[string]filter.Spec{
		"standard":  filter.Standard{},
		"low 1":     filter.LowPass{Order: 1, Cutoff: 100},
		"low 5":     filter.LowPass{Order: 5, Cutoff: 10},
		"low 12":    filter.LowPass{Order: 12, Cutoff: 400},
		"high 3":    filter.HighPass{Order: 3, Cutoff: 0.5},
		"high 4":    filter.HighPass{Cutoff: 20},
		"pass 4":    filter.BandPass{Low: 20, High: 450},
		"pass 7":    filter.BandPass{Order: 7, Low: 95, High: 105},
		"stop 2":    filter.BandStop{Order: 2, Low: 48, High: 52},
		"stop 5":    filter.BandStop{Order: 5, Low: 30, High: 400},
		"notch":     filter.Notch{Frequency: 60},
		"harmonics": filter.Notch{Frequency: 50, Q: 35, Harmonics: 20},
		"series":    filter.Series{filter.Notch{Frequency: 50}, filter.BandPass{Order: 3, Low: 20, High: 450}},
	}
	testkit.EachLevel(t, func(t *testing.T) {
		for name, spec := range specs {
			want := g.Filters[name]
			cascade, err := spec.Design(in.Rate)
			testkit.NoError(t, err)
			var response []float64
			for _, hz := range g.Hz {
				h := cascade.Response(hz)
				response = append(response, real(h), imag(h))
			}
			matchSciPy(t, name+" response", response, want.Response)
			matchSciPy(t, name+" causal", apply(t, filter.Causal{Spec: spec}, in), want.Causal)
			matchSciPy(t, name+" zero-phase", apply(t, filter.ZeroPhase{Spec: cascade}, in), want.ZeroPhase)
		}
	})
}

func TestOptionsAndEnvelopesMatchSciPy(t *testing.T) {
	g, in := readGolden(t)
	low := filter.LowPass{Order: 5, Cutoff: 10}
	testkit.EachLevel(t, func(t *testing.T) {
		for name, f := range map[string]applier{
			"settled":             filter.Causal{Spec: low, Settled: true},
			"pad 40":              filter.ZeroPhase{Spec: low, Pad: 40},
			"no pad":              filter.ZeroPhase{Spec: low, Pad: -1},
			"causal envelope":     filter.Envelope{}.Causal(),
			"zero-phase envelope": filter.Envelope{}.ZeroPhase(),
			"average":             filter.MovingAverage{Window: 7 * time.Millisecond},
			"rms":                 filter.MovingRMS{Window: 7 * time.Millisecond},
		} {
			matchSciPy(t, name, apply(t, f, in), g.Signals[name])
		}
	})
}

func TestSpectraMatchSciPy(t *testing.T) {
	g, in := readGolden(t)
	spectra, err := filter.STFT{Size: 15, Stride: 11, FFTSize: 20, Taper: filter.PeriodicHann}.Apply(filter.Spectra{}, in)
	testkit.NoError(t, err)
	var got []float64
	for k := range spectra.Bins {
		for frame := range spectra.Frames {
			for c := range spectra.Channels {
				got = append(got, real(spectra.At(k, frame, c)), imag(spectra.At(k, frame, c)))
			}
		}
	}
	matchSciPy(t, "STFT", got, g.STFT)
	if spectra.Spacing != 50 || spectra.Span != (emg.Span{End: 60}) {
		t.Errorf("bins are %v Hz apart over %v, want 50 over [0,60)", spectra.Spacing, spectra.Span)
	}

	testkit.EachLevel(t, func(t *testing.T) {
		for _, c := range []struct {
			filter.Spectrogram
			want []float64
		}{
			{filter.Spectrogram{Size: 9, Taper: filter.Blackman, Magnitude: true}, g.AtBins},
			{filter.Spectrogram{Size: 24, Frequencies: g.Hz}, g.AtChosen},
		} {
			got, err := c.Apply(nil, in)
			testkit.NoError(t, err)
			matchSciPy(t, "spectrogram", got, c.want)
			if freqs, frames, err := c.Shape(in.Len()); err != nil || freqs*frames*in.Channels != len(c.want) {
				t.Errorf("Shape = %d, %d, %v for %d values", freqs, frames, err, len(c.want))
			}
		}
	})
}
