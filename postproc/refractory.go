package postproc

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Refractory drops any gesture that follows a command too soon. Time is the
// stream's own, from the end of one span to the end of the next, so a recording
// gives the same commands at any speed. Rest and emg.Unknown always pass.
//
// It has no delay.
type Refractory struct {
	// Samples is the least time between two commands; see emg.Samples to convert a
	// duration. 0 drops nothing.
	Samples int
	// Extend starts the time afresh at each dropped repeat of the command, so that
	// a gesture gives one command however long it is held.
	Extend bool
}

// Validate reports a negative time.
func (r Refractory) Validate() error {
	if r.Samples < 0 {
		return fmt.Errorf("%w: a refractory time of %d samples; it must not be negative", emg.ErrConfig, r.Samples)
	}
	return nil
}

// Stage returns the stage for one stream.
func (r Refractory) Stage() emg.Stage[emg.Decision, emg.Decision] { return &refractory{Refractory: r} }

type refractory struct {
	Refractory
	command emg.Label // rest before the first
	since   int64
}

func (r *refractory) Process(d emg.Decision, emit func(emg.Decision) error) error {
	if err := admit(r.Refractory, d); err != nil {
		return err
	}
	if !d.Label.IsGesture() || r.Samples == 0 {
		return emit(d)
	}
	if d.Span.Empty() {
		return fmt.Errorf("%w: the decision's span is %v; a refractory time is measured between spans", emg.ErrEmpty, d.Span)
	}
	if r.command == emg.Rest || d.Span.End-r.since >= int64(r.Samples) {
		r.command, r.since = d.Label, d.Span.End
		return emit(d)
	}
	if r.Extend && d.Label == r.command {
		r.since = max(r.since, d.Span.End)
	}
	return nil
}

func (r *refractory) Flush(func(emg.Decision) error) error {
	r.command = emg.Rest
	return nil
}
