package filter

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// STFT is the short-time Fourier transform of each channel. The signal is not
// padded or detrended, and the coefficients are not scaled.
type STFT struct {
	Size    int // samples in a frame; 0 means 256
	Stride  int // samples from one frame's start to the next; 0 means half a frame, rounded up
	Taper   Taper
	FFTSize int // points to which zeros extend each frame; 0 means Size
}

// Spectra is the result of an [STFT]. Bin k of frame t of channel c is
// Data[(k*Frames+t)*Channels+c].
type Spectra struct {
	Data                   []complex128
	Bins, Frames, Channels int
	Spacing                float64  // Hz from one bin to the next; bin 0 is at 0 Hz
	Span                   emg.Span // the samples that were transformed
}

// At returns one coefficient. It is an indexing operation: the arguments must be
// in range, as for a slice.
func (s Spectra) At(bin, frame, channel int) complex128 {
	return s.Data[(bin*s.Frames+frame)*s.Channels+channel]
}

// Clone returns a copy of s that shares no memory with it.
func (s Spectra) Clone() Spectra {
	s.Data = slices.Clone(s.Data)
	return s
}

// Apply transforms a whole recording.
func (s STFT) Apply(dst Spectra, src emg.Signal) (Spectra, error) {
	return (&stft{STFT: s}).apply(dst, src)
}

// Stage returns the stage that transforms each window on its own.
func (s STFT) Stage() emg.Stage[emg.Window, Spectra] {
	t := &stft{STFT: s}
	var buf Spectra
	return emg.Map(func(w emg.Window) (Spectra, error) {
		out, err := t.apply(buf, w.Signal)
		if err != nil {
			return Spectra{}, err
		}
		buf, out.Span = out, w.Span()
		return out, nil
	})
}

type stft struct {
	STFT
	fft          *fourier.FFT
	taper, frame []float64
	bins         []complex128
}

func (s *stft) plan(size int) error {
	points := cmp.Or(s.FFTSize, size)
	if points < size || points > maxValues {
		return fmt.Errorf("%w: an FFT of %d points; give from the frame's %d to %d", emg.ErrConfig, points, size, maxValues)
	}
	taper, err := s.Taper.Weights(size)
	if err != nil {
		return err
	}
	s.fft, s.taper = fourier.NewFFT(points), taper
	s.frame, s.bins = make([]float64, points), make([]complex128, points/2+1)
	return nil
}

func (s *stft) apply(dst Spectra, src emg.Signal) (Spectra, error) {
	f := newFraming(s.Size, s.Stride)
	frames, err := f.admit(src)
	if err == nil && s.fft == nil {
		err = s.plan(f.size)
	}
	if err != nil {
		return Spectra{}, err
	}
	columns := frames * src.Channels
	data := scratch.Resize(dst.Data, len(s.bins)*columns)
	for column := range columns {
		from := src.Data[column/src.Channels*f.stride*src.Channels+column%src.Channels:]
		for j, w := range s.taper {
			s.frame[j] = w * from[j*src.Channels]
		}
		for k, v := range s.fft.Coefficients(s.bins, s.frame) {
			data[k*columns+column] = v
		}
	}
	return Spectra{
		Data: data, Bins: len(s.bins), Frames: frames, Channels: src.Channels,
		Spacing: src.Rate / float64(len(s.frame)), Span: emg.Span{End: int64(src.Len())},
	}, nil
}
