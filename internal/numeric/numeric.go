// Package numeric holds the small numerical routines that several packages share.
// It uses only the standard library.
package numeric

import (
	"math"
	"slices"
)

// Finite reports whether v is neither NaN nor infinite.
func Finite(v float64) bool { return v*0 == 0 }

// AllFinite reports whether every value of x is [Finite].
func AllFinite(x []float64) bool {
	for _, v := range x {
		if !Finite(v) {
			return false
		}
	}
	return true
}

// Softmax puts the probabilities of some logits in dst, which may be logits, and
// returns the logarithm of the sum of their exponentials. A logit of -Inf has a
// probability of 0. The result is NaN if a logit is NaN or +Inf, or all are -Inf.
func Softmax[F float32 | float64](dst []float64, logits []F) (logSum float64) {
	top, sum := float64(slices.Max(logits)), 0.0
	dst = dst[:len(logits)]
	for i, v := range logits {
		dst[i] = math.Exp(float64(v) - top)
		sum += dst[i]
	}
	for i := range dst {
		dst[i] /= sum
	}
	return top + math.Log(sum)
}
