package edf

import (
	"fmt"
	"math"
	"strconv"

	"github.com/semg-go/semg/emg"
)

// A scale is the physical and the digital range of a written signal.
type scale struct {
	low, high               float64
	digitalLow, digitalHigh int
}

func (s scale) digital(v float64) int16 {
	return int16(s.digitalLow + int(math.Round((v-s.low)/(s.high-s.low)*float64(s.digitalHigh-s.digitalLow))))
}

// scaleOf returns a scale that holds the values. Counts of up to 16 bits stay
// exact, also if they were divided by a power of two.
func scaleOf(at func(int) float64, n int) (scale, error) {
	const steps = math.MaxUint16
	low, high, perUnit := at(0), at(0), 1.0
	for i := range n {
		v := at(i)
		for low, high = min(low, v), max(high, v); perUnit <= steps && v*perUnit != math.Trunc(v*perUnit); {
			perUnit *= 2
		}
	}
	if from, to := math.Floor(low), math.Floor(high)+1; (to-from)*perUnit <= steps+1 && from > -1e7 && to < 1e8 {
		if (to-from)*perUnit > steps {
			to--
		}
		if to >= high && to > from {
			return scale{from, to, math.MinInt16, math.MinInt16 + int((to-from)*perUnit)}, nil
		}
	}
	if low == high {
		low, high = min(low, 0), max(high, 0)
	}
	s := scale{roundOut(low, -1, high-low), roundOut(high, 1, high-low), math.MinInt16, math.MaxInt16}
	if !(s.low < s.high) || math.IsInf(s.high-s.low, 0) {
		return s, fmt.Errorf("%w: an EDF header cannot state the range %v to %v; rescale the signal", emg.ErrConfig, low, high)
	}
	return s, nil
}

// roundOut returns the nearest number to v in a direction that a header can hold,
// or NaN. It has an exponent only if plain digits would waste much of the span.
func roundOut(v, direction, span float64) float64 {
	for _, form := range []byte("fe") {
		for digits := 7; digits >= 0; digits-- {
			step := math.Pow10(-digits)
			if form == 'e' && v != 0 {
				step *= math.Pow10(int(math.Floor(math.Log10(math.Abs(v)))))
			}
			for _, near := range []float64{v, v + direction*step} {
				text := strconv.FormatFloat(near, form, digits, 64)
				if r, _ := strconv.ParseFloat(text, 64); len(text) <= 8 && direction*(r-v) >= 0 && (form == 'e' || math.Abs(r-v) <= span/4 || math.Abs(v) > 1e-3) {
					return r
				}
			}
		}
	}
	return math.NaN()
}

func spell(v float64) string {
	if text := strconv.FormatFloat(v, 'f', -1, 64); len(text) <= 8 {
		return text
	}
	return strconv.FormatFloat(v, 'e', -1, 64)
}
