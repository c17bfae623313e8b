package layer

import (
	"math"
	"slices"

	"github.com/semg-go/semg/internal/numeric"
)

// Softmax is [numeric.Softmax] for a network's logits. It returns NaN for a logit
// of -Inf too, since in a network that means an overflow.
func Softmax(dst []float64, logits []float32) (logSum float64) {
	if math.IsInf(float64(slices.Min(logits)), -1) {
		return math.NaN()
	}
	return numeric.Softmax(dst, logits)
}
