package filter

import (
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
	"github.com/semg-go/semg/internal/scratch"
)

// Spectrogram is the power of each channel's frames at chosen frequencies: the
// squared magnitude of the DFT, unscaled. Frames are cut as for an [STFT]. The
// value for frequency k, frame t and channel c is at (k*frames+t)*channels+c.
type Spectrogram struct {
	Size   int // samples in a frame; 0 means 256
	Stride int // samples from one frame's start to the next; 0 means half a frame, rounded up
	Taper  Taper
	// Frequencies are in Hz, from 0 to half the rate, and need not be FFT bins.
	// None means the Size/2+1 bins of an FFT.
	Frequencies []float64
	Magnitude   bool // give the magnitude and not its square
}

// Shape returns the number of frequencies and of frames in the spectrogram of
// n samples.
func (s Spectrogram) Shape(n int) (frequencies, frames int, err error) {
	f := newFraming(s.Size, s.Stride)
	if frames, err = f.count(n); err != nil {
		return 0, 0, err
	}
	if len(s.Frequencies) == 0 {
		return f.size/2 + 1, frames, nil
	}
	return len(s.Frequencies), frames, nil
}

// Apply returns the spectrogram of a whole recording. The memory of dst must not
// be that of src.
func (s Spectrogram) Apply(dst []float64, src emg.Signal) ([]float64, error) {
	return s.transform()(dst, src)
}

// Stage returns the stage that emits the spectrogram of each window.
func (s Spectrogram) Stage() emg.Stage[emg.Window, emg.Vector] { return emg.Extract(s.transform()) }

// transform returns Apply with a workspace of its own.
func (s Spectrogram) transform() func(dst []float64, src emg.Signal) ([]float64, error) {
	if len(s.Frequencies) == 0 {
		all := &atBins{stft: stft{STFT: STFT{Size: s.Size, Stride: s.Stride, Taper: s.Taper}}, magnitude: s.Magnitude}
		return all.apply
	}
	s.Frequencies = slices.Clone(s.Frequencies)
	return (&atChosen{Spectrogram: s}).apply
}

// atBins computes a spectrogram by FFT.
type atBins struct {
	stft      stft
	spectra   Spectra
	magnitude bool
}

func (a *atBins) apply(dst []float64, src emg.Signal) ([]float64, error) {
	spectra, err := a.stft.apply(a.spectra, src)
	if err != nil {
		return nil, err
	}
	a.spectra = spectra
	dst = scratch.Resize(dst, len(spectra.Data))
	for i, v := range spectra.Data {
		dst[i] = real(v)*real(v) + imag(v)*imag(v)
		if a.magnitude {
			dst[i] = math.Sqrt(dst[i])
		}
	}
	return dst, nil
}

// atChosen computes a spectrogram as a matrix product.
type atChosen struct {
	Spectrogram
	rate float64 // that dft is planned for
	dft  *dsp.DFT
}

func (a *atChosen) plan(size int, rate float64) error {
	cycles := make([]float64, len(a.Frequencies))
	for k, hz := range a.Frequencies {
		if !(hz >= 0 && hz <= rate/2) {
			return fmt.Errorf("%w: a spectrogram at %v Hz; frequencies must be from 0 to %v Hz, half the rate of %v Hz",
				emg.ErrConfig, hz, rate/2, rate)
		}
		cycles[k] = hz / rate
	}
	taper, err := a.Taper.Weights(size)
	if err != nil {
		return err
	}
	a.rate, a.dft = rate, dsp.NewDFT(taper, cycles)
	return nil
}

func (a *atChosen) apply(dst []float64, src emg.Signal) ([]float64, error) {
	f := newFraming(a.Size, a.Stride)
	frames, err := f.admit(src)
	if err == nil && a.rate != src.Rate {
		err = a.plan(f.size, src.Rate)
	}
	if err != nil {
		return nil, err
	}
	dst = scratch.Resize(dst, len(a.Frequencies)*frames*src.Channels)
	a.dft.Transform(dst, src.Data, src.Channels, f.stride, a.Magnitude)
	return dst, nil
}
