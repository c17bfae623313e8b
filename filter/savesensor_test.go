package filter_test

import (
	"math"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func TestSavedSensorStagesOpen(t *testing.T) {
	broken := emg.Signal{Data: []float64{1, math.NaN(), 3, math.NaN(), math.NaN(), math.NaN(), 7}, Channels: 1, Rate: 100}
	storetest.Check(t, "gaps", []filter.Gaps{{}, {Fill: filter.Zero}, {Fill: filter.Interpolate, MaxInterpolated: 20 * time.Millisecond}},
		storetest.Each(func(g filter.Gaps) ([]float64, error) {
			out, _, err := g.Apply(emg.Signal{}, broken)
			return out.Data, err
		}))
	signal := testkit.Noise(testkit.Rand(1), 60, 2, 200)
	storetest.Check(t, "quality", filter.Quality{Window: 100 * time.Millisecond, Low: -2, High: 2, Mains: 60},
		func(q filter.Quality) (numbers []float64, err error) {
			faults, err := q.Faults(nil, signal)
			for _, f := range faults {
				numbers = append(numbers, float64(f.Kind), float64(f.Channel), float64(f.Span.Start), float64(f.Span.End))
			}
			return numbers, err
		})
	storetest.Check(t, "packets", filter.Packets{Size: 3}, func(p filter.Packets) ([]float64, error) {
		out, err := p.Apply(emg.Signal{}, signal)
		return out.Data, err
	})
	storetest.Check(t, "stft", filter.STFT{Size: 6, Stride: 50, Taper: filter.Hann, FFTSize: 8}, func(s filter.STFT) (numbers []float64, err error) {
		spectra, err := s.Apply(filter.Spectra{}, signal)
		for _, v := range spectra.Data {
			numbers = append(numbers, real(v), imag(v))
		}
		return numbers, err
	})
}

func TestValidateAgreesWithUse(t *testing.T) {
	type settings interface{ Validate() error }
	for _, c := range [][2]settings{ // one that works, and one that cannot
		{filter.LowPass{Cutoff: 9}, filter.LowPass{}},
		{filter.HighPass{Cutoff: 9}, filter.HighPass{Order: -1, Cutoff: 9}},
		{filter.BandPass{Low: 5, High: 9}, filter.BandPass{Low: 9, High: 5}},
		{filter.BandStop{Low: 5, High: 9}, filter.BandStop{Low: 5, High: math.Inf(1)}},
		{filter.Notch{Frequency: 50}, filter.Notch{Frequency: 50, Q: -1}},
		{filter.Standard{}, filter.Standard{Mains: math.NaN()}},
		{filter.Series{filter.Standard{}}, filter.Series{filter.Standard{}, nil}},
		{storetest.Must(filter.Standard{}.Design(200)), filter.Cascade{Rate: 200}},
		{filter.Envelope{}, filter.Envelope{Cutoff: -1}},
		{filter.Envelope{}.Causal(), filter.Causal{}},
		{filter.Envelope{}.ZeroPhase(), filter.ZeroPhase{Spec: filter.LowPass{}}},
		{filter.MovingAverage{}, filter.MovingAverage{Window: -1}},
		{filter.MovingRMS{}, filter.MovingRMS{Window: -1}},
		{filter.Resampler{Rate: 100}, filter.Resampler{}},
		{filter.Channels{0}, filter.Channels{}},
		{filter.Packets{}, filter.Packets{Size: -1}},
		{filter.Normalizer{Offset: []float64{0}, Gain: []float64{1}}, filter.Normalizer{}},
		{filter.STFT{}, filter.STFT{FFTSize: 3}},
		{filter.Spectrogram{}, filter.Spectrogram{Frequencies: []float64{-1}}},
		{filter.Gaps{}, filter.Gaps{Fill: 9}},
		{filter.Quality{}, filter.Quality{HumShare: 2}},
	} {
		testkit.NoError(t, c[0].Validate())
		testkit.IsError(t, c[1].Validate(), emg.ErrConfig)
		for i, s := range c {
			if spec, ok := s.(filter.Spec); ok {
				s = filter.Causal{Spec: spec}
			}
			if step, ok := s.(interface {
				Apply(dst, src emg.Signal) (emg.Signal, error)
			}); ok {
				if _, err := step.Apply(emg.Signal{}, testkit.Noise(testkit.Rand(1), 99, 1, 200)); (err != nil) != (i == 1) {
					t.Errorf("%#v gives %v", s, err)
				}
			}
		}
	}
}
