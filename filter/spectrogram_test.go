package filter_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
)

// lowBand is the spectrogram of Barona López and others (2024).
var lowBand = filter.Spectrogram{Size: 24, Stride: 12, Frequencies: []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}}

func TestTapers(t *testing.T) {
	for taper, want := range map[filter.Taper][]float64{
		filter.Hann:             {0, .5, 1, .5, 0},
		filter.PeriodicHann:     {0, .5, 1, .5},
		filter.Hamming:          {.08, .54, 1, .54, .08},
		filter.PeriodicHamming:  {.08, .54, 1, .54},
		filter.Blackman:         {0, .34, 1, .34, 0},
		filter.PeriodicBlackman: {0, .34, 1, .34},
		filter.Rectangular:      {1, 1, 1},
	} {
		for _, want := range [][]float64{want, {1}} {
			got, err := taper.Weights(len(want))
			testkit.NoError(t, err)
			testkit.AllNear(t, "weights", got, want, 0, 1e-15)
		}
	}
	_, err := filter.Hann.Weights(0)
	testkit.IsError(t, err, emg.ErrConfig, "0 points")
}

func TestSpectrogramFollowsItsDefinition(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		stage := lowBand.Stage() // it must plan again for each rate
		for _, channels := range []int{1, 3, 8, 10, 21} {
			in := testkit.Noise(testkit.Rand(1), 305, channels, float64(192+channels))
			var want []float64
			for _, hz := range lowBand.Frequencies {
				for column := range 24 * channels {
					var sum complex128
					for j := range 24 {
						x := in.Sample(column/channels*12 + j)[column%channels]
						taper := 0.54 - 0.46*math.Cos(2*math.Pi*float64(j)/23)
						sum += cmplx.Rect(x*taper, -2*math.Pi*hz*float64(j)/in.Rate)
					}
					want = append(want, real(sum*cmplx.Conj(sum)))
				}
			}
			got, err := emg.Collect(stage, emg.Window{Signal: in})
			testkit.NoError(t, err)
			testkit.AllNear(t, "power", got[0].Values, want, 1e-12, 1e-12)
		}
	})
}

func TestSpectralStages(t *testing.T) {
	w := emg.Window{Signal: testkit.Noise(testkit.Rand(1), 600, 8, 200), Start: 30}
	testkit.NoAllocs(t, lowBand.Stage(), w)
	testkit.NoAllocs(t, filter.Spectrogram{}.Stage(), w)
	testkit.NoAllocs(t, filter.STFT{}.Stage(), w)

	silence := emg.Window{Signal: testkit.Noise(testkit.Rand(1), 600, 8, 200)}
	clear(silence.Data)
	got, err := emg.Collect(filter.STFT{}.Stage(), w, silence)
	testkit.NoError(t, err)
	if s := got[0]; s.Bins != 129 || s.Frames != 3 || s.Span != w.Span() || s.At(1, 1, 1) == 0 {
		t.Errorf("got %d bins and %d frames over %v, with a coefficient of %v", s.Bins, s.Frames, s.Span, s.At(1, 1, 1))
	}
}

func TestBadSpectra(t *testing.T) {
	badSignals(func(src emg.Signal, cause error, phrase string) {
		_, err := lowBand.Apply(nil, src)
		testkit.IsError(t, err, cause, phrase)
		_, err = filter.STFT{}.Apply(filter.Spectra{}, src)
		testkit.IsError(t, err, cause, phrase)
	})
	in := testkit.Noise(testkit.Rand(1), 100, 2, 200)
	for _, c := range []struct {
		filter.Spectrogram
		cause  error
		phrase string
	}{
		{filter.Spectrogram{Size: 101}, emg.ErrTooShort, "frame of 101"},
		{filter.Spectrogram{Size: -1}, emg.ErrConfig, "-1 samples"},
		{filter.Spectrogram{Size: 8, Stride: -2}, emg.ErrConfig, "stride of -2"},
		{filter.Spectrogram{Size: 8, Taper: 99}, emg.ErrConfig, "taper 99"},
		{filter.Spectrogram{Size: 8, Taper: -1, Frequencies: []float64{1}}, emg.ErrConfig, "taper -1"},
		{filter.Spectrogram{Size: 8, Frequencies: []float64{101}}, emg.ErrConfig, "to 100 Hz"},
		{filter.Spectrogram{Size: 8, Frequencies: []float64{math.NaN()}}, emg.ErrConfig, "NaN"},
	} {
		_, err := c.Apply(nil, in)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err := emg.Collect(filter.STFT{Size: 16, FFTSize: 8}.Stage(), emg.Window{Signal: in})
	testkit.IsError(t, err, emg.ErrConfig, "8 points")
}
