package postproc

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
)

// Vote is a rule that reduces many decisions to one.
//
// Only gestures stand in a vote. Where there is none the result is emg.Unknown
// if any decision was, and otherwise emg.Rest. The result spans the decisions
// that agree with it. Its confidence is the sum of theirs over the number that
// stood, so it falls with both doubt and dissent.
type Vote int

const (
	// Poll takes the commonest gesture. Ties go to the lowest label.
	Poll Vote = iota
	// FirstLabel takes the gesture with the lowest label, however rare it is and
	// whenever it came.
	FirstLabel
)

var voteNames = []string{Poll: "poll", FirstLabel: "first"}

// Validate reports a value that is none of the constants.
func (v Vote) Validate() error {
	if v < 0 || int(v) >= len(voteNames) {
		return fmt.Errorf("%w: vote %d; use Poll or FirstLabel", emg.ErrConfig, int(v))
	}
	return nil
}

func (v Vote) String() string {
	if v.Validate() != nil {
		return fmt.Sprintf("Vote(%d)", int(v))
	}
	return voteNames[v]
}

// MarshalText returns "poll" or "first".
func (v Vote) MarshalText() ([]byte, error) { return []byte(v.String()), v.Validate() }

// UnmarshalText reads what MarshalText returns.
func (v *Vote) UnmarshalText(text []byte) error {
	i := slices.Index(voteNames, string(text))
	if i < 0 {
		return fmt.Errorf("%w: vote %q; use poll or first", emg.ErrConfig, text)
	}
	*v = Vote(i)
	return nil
}

// Decide returns the vote over all the decisions of a trial.
func (v Vote) Decide(decisions []emg.Decision) (emg.Decision, error) {
	if err := v.Validate(); err != nil {
		return emg.Decision{}, err
	}
	if len(decisions) == 0 {
		return emg.Decision{}, fmt.Errorf("%w: no decisions to vote on", emg.ErrEmpty)
	}
	var t tally
	for i, d := range decisions {
		if err := validateDecision(d); err != nil {
			return emg.Decision{}, fmt.Errorf("decision %d: %w", i, err)
		}
		t.add(d)
	}
	return t.winner(v), nil
}

// Stage returns the stage that emits one vote for each gesture of a stream, and
// nothing during rest. A gesture begins with a decision that is not rest, and
// ends with gap rests in a row, so gap decisions are the stage's delay. A gap of
// 0 means 1. Flush ends a gesture that is under way.
func (v Vote) Stage(gap int) emg.Stage[emg.Decision, emg.Decision] {
	return Voting{v, gap}.Stage()
}

type voter struct {
	Voting
	tally tally // of the gesture under way
	rests int   // since its latest decision
}

func (v *voter) Process(d emg.Decision, emit func(emg.Decision) error) error {
	if err := admit(v.Voting, d); err != nil {
		return err
	}
	if d.Label != emg.Rest {
		v.tally.add(d)
		v.rests = 0
		return nil
	}
	if v.rests++; v.rests < v.Gap {
		return nil
	}
	return v.Flush(emit)
}

func (v *voter) Flush(emit func(emg.Decision) error) error {
	t := v.tally
	v.tally, v.rests = t[:0], 0
	if len(t) == 0 {
		return nil
	}
	return emit(t.winner(v.Vote))
}
