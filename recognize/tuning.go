package recognize

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
)

// Tuning is a way to choose among candidate settings during training.
type Tuning int

const (
	// TuneCV cross-validates on the training trials.
	TuneCV Tuning = iota
	// TuneHoldout trains several times with each candidate, and keeps the model
	// that does best on separate validation trials.
	TuneHoldout
	// TuneNone takes the first candidate.
	TuneNone
)

var tuningNames = []string{TuneCV: "cv", TuneHoldout: "holdout", TuneNone: "none"}

func (t Tuning) validate() error {
	if t < 0 || int(t) >= len(tuningNames) {
		return fmt.Errorf("%w: tuning %d; use TuneCV, TuneHoldout or TuneNone", emg.ErrConfig, int(t))
	}
	return nil
}

func (t Tuning) String() string {
	if t.validate() != nil {
		return fmt.Sprintf("Tuning(%d)", int(t))
	}
	return tuningNames[t]
}

// MarshalText returns "cv", "holdout" or "none".
func (t Tuning) MarshalText() ([]byte, error) { return []byte(t.String()), t.validate() }

// UnmarshalText reads what MarshalText returns.
func (t *Tuning) UnmarshalText(text []byte) error {
	i := slices.Index(tuningNames, string(text))
	if i < 0 {
		return fmt.Errorf("%w: tuning %q; use cv, holdout or none", emg.ErrConfig, text)
	}
	*t = Tuning(i)
	return nil
}
