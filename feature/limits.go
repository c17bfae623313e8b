package feature

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
)

// These keep every count of columns within 32 bits.
const (
	maxChannels = 1 << 14
	maxValues   = 1 << 14 // of one feature for one channel
	maxColumns  = 1 << 28
)

// validateCount reports a field that is not from 1 to most.
func validateCount(field string, n, most int) error {
	if n < 1 || n > most {
		return fmt.Errorf("%w: %s is %d; use 1 to %d, or 0 for the default", emg.ErrConfig, field, n, most)
	}
	return nil
}

// finiteSize reports whether v is finite and not negative.
func finiteSize(v float64) bool { return v >= 0 && v <= math.MaxFloat64 }

// epsilon is the gap between 1 and the next float64.
const epsilon = 0x1p-52
