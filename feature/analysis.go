package feature

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/internal/wavelet"
	"github.com/semg-go/semg/feature/internal/winstat"
	"github.com/semg-go/semg/internal/scratch"
)

// Analysis is one window, with the work on it that features share. A [Set] hands
// it to the function of a [PerChannel] or a [Custom]. Each result is computed
// when it is first asked for, must not be changed, and is valid until that
// function returns.
type Analysis struct {
	signal  emg.Signal
	samples int
	fused   []float64 // by winstat.Row and channel

	// These are empty until a feature asks for them.
	series   []series
	centered []float64 // the signal less each channel's mean
	squares  []float64 // the sum of its squares, by channel

	// These are lent to one feature at a time.
	work      []float64
	fourier   fourierPlan
	unpadded  fourierPlan
	hann      []float64
	splitter  wavelet.Splitter
	matrixLog winstat.MatrixLog
}

// largest is the greatest RMS that a channel may have. Its fourth power, and
// sums of those, cannot overflow.
const largest = 1e50

// load starts on a window that has a valid format, and runs the fused pass.
func (a *Analysis) load(src *emg.Signal, threshold float64) error {
	a.signal, a.samples = *src, len(src.Data)/src.Channels
	if a.samples == 0 || a.samples*src.Channels != len(src.Data) {
		return src.Validate()
	}
	a.series, a.centered, a.squares = a.series[:0], a.centered[:0], a.squares[:0]
	a.fused = scratch.Resize(a.fused, int(winstat.Rows)*src.Channels)
	winstat.Hudgins(a.fused, src.Data, src.Channels, threshold)
	for c, rms := range a.row(winstat.RMS) {
		if rms <= largest {
			continue
		}
		if err := src.ValidateFinite(); err != nil {
			return err
		}
		return fmt.Errorf("%w: channel %d has an RMS over %g, so its features could overflow; scale the signal down",
			emg.ErrNonFinite, c, largest)
	}
	return nil
}

// Signal returns the window. It has at least one sample, and all are finite.
func (a *Analysis) Signal() emg.Signal {
	if a == nil {
		return emg.Signal{}
	}
	return a.signal
}

// Channel returns the samples of channel c. It is an indexing operation: c must
// be in range, as for a slice.
func (a *Analysis) Channel(c int) []float64 { return a.channels()[c].values() }

// Spectrum returns the one-sided periodogram of channel c, which must be in
// range. Bin k is at k*spacing Hz, up to half the rate, and the bins sum to the
// mean square. The window is padded with zeros to a power of two; it is not
// tapered and keeps its mean.
func (a *Analysis) Spectrum(c int) (power []float64, spacing float64) {
	return a.channels()[c].spectrum(), a.signal.Rate / float64(a.paddedLength())
}

func (a *Analysis) row(r winstat.Row) []float64 {
	return a.fused[int(r)*a.signal.Channels:][:a.signal.Channels]
}

func (a *Analysis) channels() []series {
	if len(a.series) == 0 {
		a.series = scratch.Resize(a.series, a.signal.Channels)
		for c := range a.series {
			s := &a.series[c]
			s.analysis, s.channel, s.n, s.done = a, c, float64(a.samples), 0
		}
	}
	return a.series
}

// center returns the signal less each channel's mean.
func (a *Analysis) center() []float64 {
	if len(a.centered) == 0 {
		a.centered = scratch.Aligned(a.centered, len(a.signal.Data))
		winstat.Center(a.centered, a.signal.Data, a.signal.Channels)
	}
	return a.centered
}

// borrow returns n values of unspecified content, valid until the next call.
func (a *Analysis) borrow(n int) []float64 {
	a.work = scratch.Resize(a.work, n)
	return a.work
}

// each sets a value for each channel. It returns nil, for extract to return.
func (a *Analysis) each(dst []float64, value func(*series) float64) error {
	all := a.channels()
	for c := range all {
		dst[c] = value(&all[c])
	}
	return nil
}

// eachVector is each for a feature with several values a channel.
func (a *Analysis) eachVector(dst []float64, values func(*series) []float64) error {
	all := a.channels()
	for c := range all {
		for k, v := range values(&all[c]) {
			dst[k*len(all)+c] = v
		}
	}
	return nil
}

// logFloor stands in for anything smaller under a logarithm, so that silence
// gives a finite value. It is far below the square of a nanovolt.
const logFloor = 1e-30

func safeLog(v float64) float64 { return math.Log(max(v, logFloor)) }

// ratio returns a/b, or 0 where silence makes b 0.
func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}
