package feature

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// StandardizeVector shifts and scales src so that its own values have a mean of
// 0 and a sample standard deviation of 1. It learns nothing from other vectors.
// Equal values give zeros. It needs two values or more, and dst may be src.
func StandardizeVector(dst, src []float64) ([]float64, error) {
	if len(src) < 2 {
		return nil, fmt.Errorf("%w: a vector of %d values has no deviation; it needs 2 or more", emg.ErrTooShort, len(src))
	}
	if err := emg.ValidateVector(src, len(src)); err != nil {
		return nil, err
	}
	low, high := slices.Min(src), slices.Max(src)
	dst = scratch.Resize(dst, len(src))
	if low == high {
		clear(dst)
		return dst, nil
	}
	// An exact rescaling keeps the squares from overflowing or vanishing.
	_, exponent := math.Frexp(max(-low, high))
	for i, v := range src {
		dst[i] = math.Ldexp(v, -exponent)
	}
	mean, deviation := stat.MeanStdDev(dst, nil)
	for i, v := range dst {
		dst[i] = (v - mean) / deviation
	}
	return dst, nil
}
