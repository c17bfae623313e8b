package filter

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/semg-go/semg/emg"
)

const (
	defaultOrder = 4
	maxOrder     = 1000 // far beyond use; it stops a slip from exhausting memory
)

// LowPass is a Butterworth low-pass filter.
type LowPass struct {
	Order  int     // 0 means 4
	Cutoff float64 // Hz, where the gain is -3 dB
}

// HighPass is a Butterworth high-pass filter.
type HighPass struct {
	Order  int     // 0 means 4
	Cutoff float64 // Hz, where the gain is -3 dB
}

// BandPass is a Butterworth band-pass filter.
type BandPass struct {
	Order     int     // of each edge, as in SciPy and MATLAB; 0 means 4
	Low, High float64 // Hz, where the gain is -3 dB
}

// BandStop is a Butterworth band-stop filter.
type BandStop struct {
	Order     int     // of each edge, as in SciPy and MATLAB; 0 means 4
	Low, High float64 // Hz, where the gain is -3 dB
}

// Design returns the filter for a rate.
func (f LowPass) Design(rate float64) (Cascade, error) {
	w, err := prewarp("a cutoff", f.Cutoff, rate)
	if err != nil {
		return Cascade{}, err
	}
	return butterworth(f.Order, rate, firstOrder(w, 0, w), func(p complex128) []Section {
		return []Section{bilinear(quadratic{s0: w * w}, withRoot(p*complex(w, 0)))}
	})
}

// Design returns the filter for a rate.
func (f HighPass) Design(rate float64) (Cascade, error) {
	w, err := prewarp("a cutoff", f.Cutoff, rate)
	if err != nil {
		return Cascade{}, err
	}
	return butterworth(f.Order, rate, firstOrder(0, 1, w), func(p complex128) []Section {
		return []Section{bilinear(quadratic{s2: 1}, withRoot(p*complex(w, 0)))}
	})
}

// Design returns the filter for a rate.
func (f BandPass) Design(rate float64) (Cascade, error) {
	b, err := newBand(f.Low, f.High, rate)
	if err != nil {
		return Cascade{}, err
	}
	odd := bilinear(quadratic{s1: b.width}, b.realPole())
	return butterworth(f.Order, rate, odd, func(p complex128) []Section {
		// A high-pass and a low-pass section, each of gain 1 at the centre.
		lower, upper := b.split(p)
		return []Section{
			bilinear(quadratic{s2: lower.modulus(b.centre) / (b.centre * b.centre)}, lower),
			bilinear(quadratic{s0: upper.modulus(b.centre)}, upper),
		}
	})
}

// Design returns the filter for a rate.
func (f BandStop) Design(rate float64) (Cascade, error) {
	b, err := newBand(f.Low, f.High, rate)
	if err != nil {
		return Cascade{}, err
	}
	stop := func(den quadratic) Section { // gain 0 at the centre and 1 at 0 Hz
		return bilinear(quadratic{s2: den.s0 / (b.centre * b.centre), s0: den.s0}, den)
	}
	return butterworth(f.Order, rate, stop(b.realPole()), func(p complex128) []Section {
		lower, upper := b.split(p)
		return []Section{stop(lower), stop(upper)}
	})
}

// butterworth joins the sections for the poles of the analogue prototype, the
// least resonant first: odd for the real pole of an odd order, and pair(p) for
// p and its conjugate.
func butterworth(order int, rate float64, odd Section, pair func(p complex128) []Section) (Cascade, error) {
	if err := validateIIR(order); err != nil {
		return Cascade{}, err
	}
	order = cmp.Or(order, defaultOrder)
	var sections []Section
	if order%2 == 1 {
		sections = append(sections, odd)
	}
	for k := order/2 - 1; k >= 0; k-- {
		sin, cos := math.Sincos(math.Pi * float64(2*k+1) / float64(2*order))
		sections = append(sections, pair(complex(-sin, cos))...)
	}
	return newCascade(sections, rate)
}

// band is a pair of edges in analogue frequency.
type band struct {
	centre, width float64
}

func newBand(low, high, rate float64) (band, error) {
	lo, err := prewarp("a lower edge", low, rate)
	if err != nil {
		return band{}, err
	}
	hi, err := prewarp("an upper edge", high, rate)
	if err != nil {
		return band{}, err
	}
	if low >= high {
		return band{}, fmt.Errorf("%w: a band from %v to %v Hz; Low must be below High", emg.ErrConfig, low, high)
	}
	return band{math.Sqrt(lo * hi), hi - lo}, nil
}

// realPole returns the denominator that the prototype's real pole becomes.
func (b band) realPole() quadratic { return quadratic{1, b.width, b.centre * b.centre} }

// split returns the denominators, one for each edge, that the prototype's pole
// p and its conjugate become.
func (b band) split(p complex128) (lower, upper quadratic) {
	// These are the roots of s² - p·width·s + centre². The smaller comes from
	// their product, since the difference would cancel.
	half, product := p*complex(b.width/2, 0), complex(b.centre*b.centre, 0)
	d := cmplx.Sqrt(half*half - product)
	if cmplx.Abs(half-d) > cmplx.Abs(half+d) {
		d = -d
	}
	return withRoot(product / (half + d)), withRoot(half + d)
}
