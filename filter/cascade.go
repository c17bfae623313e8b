package filter

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
)

// Section is a second-order section, as a row of SciPy's sos arrays:
//
//	       B[0] + B[1]/z + B[2]/z²
//	H(z) = -----------------------
//	       A[0] + A[1]/z + A[2]/z²
type Section struct {
	B, A [3]float64
}

// Cascade is a filter designed for one rate. It is itself a [Spec], so
// coefficients from elsewhere run like any other filter.
type Cascade struct {
	Sections []Section
	Rate     float64 // samples a second
}

// Design returns c if it is stable and was designed for the rate.
func (c Cascade) Design(rate float64) (Cascade, error) {
	if err := checkRate(rate); err != nil {
		return Cascade{}, err
	}
	if rate != c.Rate {
		return Cascade{}, fmt.Errorf("%w: got %v Hz, but the cascade's Rate is %v Hz", emg.ErrRate, rate, c.Rate)
	}
	return newCascade(c.Sections, rate)
}

// Response returns the complex gain at a frequency in Hz, for one causal pass.
// Its modulus is the gain and its argument the phase. A zero-phase pass has the
// square of the modulus.
func (c Cascade) Response(hz float64) complex128 {
	delay := cmplx.Rect(1, -2*math.Pi*hz/c.Rate)
	at := func(p [3]float64) complex128 {
		return complex(p[0], 0) + delay*(complex(p[1], 0)+delay*complex(p[2], 0))
	}
	h := complex(1, 0)
	for _, s := range c.Sections {
		h *= at(s.B) / at(s.A)
	}
	return h
}

func newCascade(sections []Section, rate float64) (Cascade, error) {
	if len(sections) == 0 {
		return Cascade{}, fmt.Errorf("%w: the filter has no sections", emg.ErrConfig)
	}
	for i, s := range sections {
		q := s.biquad()
		if (s.A[0]+q.B0+q.B1+q.B2)*0 != 0 {
			return Cascade{}, fmt.Errorf("%w: section %d is %v; the coefficients must be finite and A[0] not 0", emg.ErrConfig, i, s)
		}
		if !(q.A2 < 1 && math.Abs(q.A1) < 1+q.A2) {
			return Cascade{}, fmt.Errorf("%w: section %d, with A = %v, is unstable; keep edges away from 0 Hz and half the rate",
				emg.ErrConfig, i, s.A)
		}
	}
	return Cascade{sections, rate}, nil
}

func (s Section) biquad() dsp.Biquad {
	a0 := s.A[0]
	return dsp.Biquad{B0: s.B[0] / a0, B1: s.B[1] / a0, B2: s.B[2] / a0, A1: s.A[1] / a0, A2: s.A[2] / a0}
}

// plan is a Spec as the kernels take it, for the rate it last met.
type plan struct {
	rate     float64
	sections []dsp.Biquad
}

// update designs spec for a valid rate, unless that is already done.
func (p *plan) update(spec Spec, rate float64) error {
	if rate == p.rate {
		return nil
	}
	c, err := design(spec, rate)
	if err != nil {
		return err
	}
	*p = plan{rate, make([]dsp.Biquad, len(c.Sections))}
	for i, s := range c.Sections {
		p.sections[i] = s.biquad()
	}
	return nil
}
