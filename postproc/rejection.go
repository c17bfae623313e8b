package postproc

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Rejection withdraws doubtful gestures. After a [Majority] or a [Vote], whose
// confidence falls with dissent, it also demands a degree of agreement.
//
// It has no delay.
type Rejection struct {
	MinConfidence float64   // the least that a gesture needs, from 0 to 1
	Fallback      emg.Label // what it becomes otherwise: emg.Rest or emg.Unknown
}

// Validate reports a field that is out of range.
func (r Rejection) Validate() error {
	if !(r.MinConfidence >= 0 && r.MinConfidence <= 1) {
		return fmt.Errorf("%w: minimum confidence %v is outside [0, 1]", emg.ErrConfig, r.MinConfidence)
	}
	if r.Fallback != emg.Rest && r.Fallback != emg.Unknown {
		return fmt.Errorf("%w: the fallback %v; use emg.Rest or emg.Unknown", emg.ErrConfig, r.Fallback)
	}
	return nil
}

// Apply returns d, with the label Fallback if it is a doubtful gesture.
func (r Rejection) Apply(d emg.Decision) (emg.Decision, error) {
	if err := admit(r, d); err != nil {
		return emg.Decision{}, err
	}
	if d.Label.IsGesture() && d.Confidence < r.MinConfidence {
		d.Label = r.Fallback
	}
	return d, nil
}

// Stage returns the stage that emits Apply of each decision.
func (r Rejection) Stage() emg.Stage[emg.Decision, emg.Decision] { return emg.Map(r.Apply) }
