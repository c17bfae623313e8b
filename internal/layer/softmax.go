package layer

import (
	"math"
	"slices"
)

// Softmax puts the probabilities of some logits in dst, and returns the
// logarithm of the sum of their exponentials: NaN if one is not finite.
func Softmax(dst []float64, logits []float32) (logSum float64) {
	top := float64(slices.Max(logits))
	var sum float64
	for i, v := range logits {
		dst[i] = math.Exp(float64(v)-top) + float64(v*0)
		sum += dst[i]
	}
	for i := range logits {
		dst[i] /= sum
	}
	return top + math.Log(sum)
}
