package dsp

import "math"

// bound is the largest size of a value that Bounded accepts.
const bound = 1e100

// Bounded reports whether every value is finite, and so small that sums of
// values or of their squares cannot overflow.
func Bounded(x []float64) bool {
	if kernels := active(); kernels != nil && len(x) >= squaresBlock {
		blocks := len(x) / squaresBlock
		// A small sum of squares clears all its values. A large one may come
		// from many values within the bound, so the exact loop decides that.
		if kernels.squares(&x[0], blocks) < bound*bound {
			x = x[blocks*squaresBlock:]
		}
	}
	for _, v := range x {
		if !(math.Abs(v) <= bound) {
			return false
		}
	}
	return true
}
