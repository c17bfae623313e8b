package postproc

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Voting holds the settings of [Vote.Stage], so that it can be saved and be a part
// of a chain. It gives one decision for each gesture, Gap decisions after its end.
type Voting struct {
	Vote Vote
	Gap  int // rests in a row that end a gesture; 0 means 1
}

// Validate reports a field that is out of range.
func (v Voting) Validate() error {
	if v.Gap < 0 {
		return fmt.Errorf("%w: a gap of %d decisions; it must not be negative", emg.ErrConfig, v.Gap)
	}
	return v.Vote.Validate()
}

// Stage returns the vote for one stream.
func (v Voting) Stage() emg.Stage[emg.Decision, emg.Decision] { return &voter{Voting: v} }
