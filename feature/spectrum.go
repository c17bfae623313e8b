package feature

import (
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// SpectralMoment is the sum over the bins of [Analysis.Spectrum] of the power
// times the frequency, in Hz, raised to Order. Order 0 is the total power.
type SpectralMoment struct {
	Order int // at most 16
}

func (f SpectralMoment) shape(channels int) (shape, error) {
	const highest = 16
	if f.Order < 0 || f.Order > highest {
		return shape{}, fmt.Errorf("%w: a spectral moment of order %d; use 0 to %d", emg.ErrConfig, f.Order, highest)
	}
	return shape{columns: channels, samples: 2}, nil
}

func (f SpectralMoment) names(channels int) []string {
	return channelNames(channels, fmt.Sprint("SM", f.Order))
}

func (f SpectralMoment) extract(dst []float64, a *Analysis) error {
	return a.each(dst, func(s *series) float64 { return s.spectralMoment(f.Order) })
}

// BandPower is the sum of the bins of [Analysis.Spectrum] from Low up to, but not
// including, High. A band that ends at half the rate includes that bin, so bands
// that adjoin count each bin once.
type BandPower struct {
	Low  float64 // Hz
	High float64 // Hz; 0 means half the rate
}

func (f BandPower) shape(channels int) (shape, error) {
	if !finiteSize(f.Low) || !finiteSize(f.High) || f.High != 0 && f.High <= f.Low {
		return shape{}, fmt.Errorf("%w: a band from %v to %v Hz; use 0 <= Low < High", emg.ErrConfig, f.Low, f.High)
	}
	return shape{columns: channels, samples: 2}, nil
}

func (f BandPower) names(channels int) []string {
	if f.High == 0 {
		return channelNames(channels, fmt.Sprintf("BP%v-max", f.Low))
	}
	return channelNames(channels, fmt.Sprintf("BP%v-%v", f.Low, f.High))
}

func (f BandPower) extract(dst []float64, a *Analysis) error {
	power, spacing := a.Spectrum(0)
	limit := a.signal.Rate / 2
	if f.Low >= limit || f.High > limit {
		return fmt.Errorf("%w: a band edge of %v Hz reaches past the %v Hz limit of sampling at %v Hz; lower it",
			emg.ErrConfig, max(f.Low, f.High), limit, a.signal.Rate)
	}
	first, end := int(math.Ceil(f.Low/spacing)), len(power)
	if f.High != 0 && f.High != limit {
		end = int(math.Ceil(f.High / spacing))
	}
	if first >= end {
		return fmt.Errorf("%w: %d samples give a bin every %v Hz, and none from %v to %v Hz; widen the band or the window",
			emg.ErrTooShort, a.samples, spacing, f.Low, f.High)
	}
	return a.each(dst, func(s *series) float64 { return floats.Sum(s.spectrum()[first:end]) })
}

func (s *series) spectralMoment(order int) float64 {
	power, spacing := s.analysis.Spectrum(s.channel)
	sum := 0.0
	for k, term := range power {
		for range order {
			term *= float64(k) * spacing
		}
		sum += term
	}
	return sum
}

func (s *series) meanFrequency() float64 { return ratio(s.spectralMoment(1), s.spectralMoment(0)) }

func (s *series) medianFrequency() float64 {
	power, spacing := s.analysis.Spectrum(s.channel)
	half, k := floats.Sum(power)/2, 0
	for sum := power[0]; sum < half; sum += power[k] {
		k++
	}
	return float64(k) * spacing
}

// meanPower is the mean of |X[k]/N|² over the first half of the padded length M.
// Those are the bins, but for the last, times M/N and without their doubling.
func (s *series) meanPower() float64 {
	power := s.spectrum()
	return (2*power[0] + floats.Sum(power[1:len(power)-1])) / s.n
}

func (s *series) spectrum() []float64 {
	if s.claim(jobSpectrum) {
		m := s.analysis.paddedLength()
		bins := s.analysis.fourier.transform(s.values(), m)
		s.power = scratch.Resize(s.power, len(bins))
		scale := 2 / (s.n * float64(m))
		for k, v := range bins {
			s.power[k] = scale * (real(v)*real(v) + imag(v)*imag(v))
		}
		// These have no twin at a negative frequency.
		s.power[0] /= 2
		s.power[m/2] /= 2
	}
	return s.power
}

// paddedLength returns the least power of two, from 2, that holds the window.
func (a *Analysis) paddedLength() int { return max(2, 1<<bits.Len(uint(a.samples-1))) }

// fourierPlan is an FFT and its memory. The zero value is ready.
type fourierPlan struct {
	fft    fourier.FFT
	padded []float64
	bins   []complex128
}

// transform returns bins 0 to m/2 of x, padded with zeros to m samples.
func (p *fourierPlan) transform(x []float64, m int) []complex128 {
	if len(p.padded) != m {
		p.fft.Reset(m)
		p.padded, p.bins = scratch.Resize(p.padded, m), scratch.Resize(p.bins, m/2+1)
	}
	clear(p.padded[copy(p.padded, x):])
	return p.fft.Coefficients(p.bins, p.padded)
}
