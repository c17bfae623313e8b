package epn

import (
	"math"

	"github.com/semg-go/semg/emg"
)

// What the Myo armband delivers.
const (
	channels  = 8
	rate      = 200
	fullScale = 128 // counts
)

// scale divides the trials of one file by fullScale, unless the file has.
func scale(trials []emg.Trial) {
	if alreadyScaled(trials) {
		return
	}
	for _, t := range trials {
		for i := range t.Data {
			t.Data[i] /= fullScale
		}
	}
}

// alreadyScaled reports whether trials lie from -1 to 1 and cannot be counts.
// Counts are whole, so a quiet recording is never mistaken for a scaled one.
func alreadyScaled(trials []emg.Trial) bool {
	fraction := false
	for _, t := range trials {
		for _, v := range t.Data {
			if math.Abs(v) > 1 {
				return false
			}
			fraction = fraction || v != math.Trunc(v)
		}
	}
	return fraction
}
