package filter

import (
	"math"
	"math/cmplx"
)

// quadratic is the polynomial s2·s² + s1·s + s0 of an analogue filter.
type quadratic struct {
	s2, s1, s0 float64
}

// withRoot returns the monic quadratic whose roots are p and its conjugate.
func withRoot(p complex128) quadratic {
	return quadratic{1, -2 * real(p), real(p)*real(p) + imag(p)*imag(p)}
}

// modulus returns the size of q at the analogue frequency w.
func (q quadratic) modulus(w float64) float64 { return cmplx.Abs(complex(q.s0-q.s2*w*w, q.s1*w)) }

// prewarp returns the analogue frequency that bilinear takes to hz.
func prewarp(name string, hz, rate float64) (float64, error) {
	return math.Tan(math.Pi * hz / rate), checkFrequency(name, hz, rate)
}

// bilinear returns the section for num/den with s = (z-1)/(z+1).
func bilinear(num, den quadratic) Section {
	a0 := den.s2 + den.s1 + den.s0
	digital := func(q quadratic) [3]float64 {
		return [3]float64{(q.s2 + q.s1 + q.s0) / a0, 2 * (q.s0 - q.s2) / a0, (q.s2 - q.s1 + q.s0) / a0}
	}
	return Section{digital(num), digital(den)}
}

// firstOrder is bilinear for (s0 + s1·s) / (w + s).
func firstOrder(s0, s1, w float64) Section {
	a0 := w + 1
	return Section{[3]float64{(s0 + s1) / a0, (s0 - s1) / a0}, [3]float64{1, (w - 1) / a0}}
}
