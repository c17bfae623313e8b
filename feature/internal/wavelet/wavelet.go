// Package wavelet has the orthogonal wavelet filters and one level of the
// discrete wavelet transform.
package wavelet

import "github.com/semg-go/semg/internal/scratch"

// Filter is the taps of a scaling filter. They are shared: do not change them.
type Filter []float64

// Daubechies returns the extremal-phase filter with that many vanishing moments,
// or nil unless that is from 1 to MaxOrder.
func Daubechies(order int) Filter { return lookUp(daubechies[:], order) }

// Symlet returns the least asymmetric filter with that many vanishing moments, or
// nil unless that is from 2 to MaxOrder.
func Symlet(order int) Filter { return lookUp(symlets[:], order) }

func lookUp(family [][]float64, order int) Filter {
	if order < 0 || order >= len(family) {
		return nil
	}
	return family[order]
}

// Splitter holds the memory of Split. The zero value is ready.
type Splitter struct {
	extended []float64
}

// Split returns the approximation and the detail of x, which is not empty, in
// the memory of low and high. Either may be that of x. The signal is mirrored
// at each end, end sample included, so each has (len(x)+len(f)-1)/2 values.
func (s *Splitter) Split(low, high, x []float64, f Filter) (approximation, detail []float64) {
	n := (len(x) + len(f) - 1) / 2
	extended := s.extend(x, len(f)-2, len(f)-1)
	low, high = scratch.Resize(low, n), scratch.Resize(high, n)
	for i := range low {
		// The wavelet filter is f backwards, with alternating signs.
		var lowEven, lowOdd, highEven, highOdd float64
		under := extended[2*i:][:len(f)]
		for j := 1; j < len(f); j += 2 {
			even, odd := under[j-1], under[j]
			lowEven += even * f[j-1]
			lowOdd += odd * f[j]
			highEven += even * f[len(f)-j]
			highOdd += odd * f[len(f)-j-1]
		}
		low[i], high[i] = lowEven+lowOdd, highEven-highOdd
	}
	return low, high
}

// extend mirrors x as often as it takes to add the samples before and after.
func (s *Splitter) extend(x []float64, before, after int) []float64 {
	s.extended = scratch.Resize(s.extended, before+len(x)+after)
	mirrored := func(distance int) int { // from an end, outside to inside
		distance %= 2 * len(x)
		return min(distance, 2*len(x)-1-distance)
	}
	for i := range before {
		s.extended[before-1-i] = x[mirrored(i)]
	}
	copy(s.extended[before:], x)
	for i := range after {
		s.extended[before+len(x)+i] = x[len(x)-1-mirrored(i)]
	}
	return s.extended
}
