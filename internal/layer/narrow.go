package layer

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
)

// Narrow converts an input to float32. It reports one that is not of the length
// of dst, or not finite once converted.
func Narrow(dst []float32, x []float64) error {
	if len(x) != len(dst) {
		return emg.ValidateVector(x, len(dst))
	}
	for i, v := range x {
		if !(math.Abs(v) <= math.MaxFloat32) {
			return fmt.Errorf("%w: %v in column %d is not finite as a float32", emg.ErrNonFinite, v, i)
		}
		dst[i] = float32(v)
	}
	return nil
}
