package postproc

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
)

// TrialClass is the rule by which Barona López and others (2024) name a whole
// trial: its commonest gesture, if enough decisions are for it, and otherwise
// rest. Ties go to the lowest label.
type TrialClass struct {
	MinCount int // decisions that the gesture needs; 0 means 4
}

// Validate reports a negative MinCount.
func (c TrialClass) Validate() error {
	if c.MinCount < 0 {
		return fmt.Errorf("%w: a MinCount of %d decisions; it must not be negative", emg.ErrConfig, c.MinCount)
	}
	return nil
}

// Decide returns the class of a trial. A gesture has the span and the confidence
// that [Poll] gives it. Rest spans the trial, and its confidence is the share of
// the decisions that were not for a gesture.
func (c TrialClass) Decide(decisions []emg.Decision) (emg.Decision, error) {
	if err := c.Validate(); err != nil {
		return emg.Decision{}, err
	}
	winner, err := Poll.Decide(decisions)
	if err != nil {
		return emg.Decision{}, err
	}
	var span emg.Span
	votes, idle := 0, 0
	for _, d := range decisions {
		span = span.Union(d.Span)
		if !d.Label.IsGesture() {
			idle++
		} else if d.Label == winner.Label {
			votes++
		}
	}
	if votes >= cmp.Or(c.MinCount, 4) {
		return winner, nil
	}
	return emg.Decision{Label: emg.Rest, Confidence: float64(idle) / float64(len(decisions)), Span: span}, nil
}

// NonCausalModeFilter is what the code of Barona López and others (2024) runs in
// place of their printed [ModeFilter]. It needs the whole trial, so it serves to
// compare with their figures and cannot run live; [Latch] comes closest there.
//
// With g the trial's class, it goes from the second decision to the last but one.
// One between two g becomes g, and a g between two others becomes rest. Then all
// that is not g becomes rest.
//
// The delay is the whole trial.
type NonCausalModeFilter struct {
	Class TrialClass
}

// Validate reports a Class that is out of range.
func (f NonCausalModeFilter) Validate() error { return f.Class.Validate() }

// Apply puts in dst one decision for each of a trial's. The two may be the same
// slice.
func (f NonCausalModeFilter) Apply(dst, trial []emg.Decision) ([]emg.Decision, error) {
	class, err := f.Class.Decide(trial)
	if err != nil {
		return nil, err
	}
	g := class.Label
	dst = append(dst[:0], trial...)
	for i, d := range dst {
		if i > 0 && i < len(dst)-1 {
			d = bridge(g, dst[i-1], d, dst[i+1])
			if dst[i-1].Label != g && dst[i+1].Label != g {
				d.Label = emg.Rest
			}
		}
		dst[i] = only(g, d)
	}
	return dst, nil
}

// Stage returns the stage that keeps every decision, and emits the result of
// Apply on Flush. Its memory grows with the stream.
func (f NonCausalModeFilter) Stage() emg.Stage[emg.Decision, emg.Decision] {
	return &trialFilter{NonCausalModeFilter: f}
}

type trialFilter struct {
	NonCausalModeFilter
	trial []emg.Decision
}

func (f *trialFilter) Process(d emg.Decision, _ func(emg.Decision) error) error {
	if err := admit(f.NonCausalModeFilter, d); err != nil {
		return err
	}
	f.trial = append(f.trial, d)
	return nil
}

func (f *trialFilter) Flush(emit func(emg.Decision) error) error {
	if len(f.trial) == 0 {
		return nil
	}
	filtered, err := f.Apply(f.trial, f.trial)
	f.trial = f.trial[:0]
	for i := 0; err == nil && i < len(filtered); i++ {
		err = emit(filtered[i])
	}
	return err
}
