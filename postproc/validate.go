package postproc

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// admit checks a stage's settings and its next decision.
func admit[S interface{ Validate() error }](settings S, d emg.Decision) error {
	if err := settings.Validate(); err != nil {
		return err
	}
	return validateDecision(d)
}

func validateDecision(d emg.Decision) error {
	if d.Label < emg.Unknown {
		return fmt.Errorf("%w: %d is neither a gesture, rest nor unknown", emg.ErrLabel, int(d.Label))
	}
	if d.Confidence*0 != 0 {
		return fmt.Errorf("%w: the confidence is %v", emg.ErrNonFinite, d.Confidence)
	}
	return nil
}
