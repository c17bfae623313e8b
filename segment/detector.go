package segment

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// A Detector finds activity. It is safe to share.
type Detector interface {
	// Spans returns the active stretches of a recording, in order. None is
	// empty, and no two touch. They are the bursts that Events finds in it.
	Spans(dst []emg.Span, src emg.Signal) ([]emg.Span, error)
	// Events returns a stage for one stream. It emits each event while it
	// processes the block that completes the event's Seen, or on Flush.
	Events() emg.Stage[emg.Signal, Event]
	// Stage returns a stage that judges each window on its own. It emits the
	// window's samples from its first activity to its last, without copying, or
	// nothing if it has none.
	Stage() emg.Stage[emg.Window, emg.Window]
}

var errNoDetector = fmt.Errorf("%w: the Detector is nil; give one such as DoubleThreshold", emg.ErrConfig)

// stageOf is d.Stage, or the stage that reports a nil d.
func stageOf(d Detector) emg.Stage[emg.Window, emg.Window] {
	if d == nil {
		return cutter(func(emg.Signal) (emg.Span, error) { return emg.Span{}, errNoDetector })
	}
	return d.Stage()
}

// Whole returns the stage of d, except that a window with activity is passed on
// uncut, as a classifier of fixed-size windows needs.
func Whole(d Detector) emg.Stage[emg.Window, emg.Window] {
	var window emg.Window
	return emg.Then3(
		emg.Tap(func(w emg.Window) { window = w }),
		stageOf(d),
		emg.Map(func(emg.Window) (emg.Window, error) { return window, nil }),
	)
}

// Enclosed returns the stage of d, except that activity which includes the first
// or the last sample of its window counts as none: the window may hold only a
// part of that gesture.
func Enclosed(d Detector) emg.Stage[emg.Window, emg.Window] {
	var window emg.Span
	return emg.Then3(
		emg.Tap(func(w emg.Window) { window = w.Span() }),
		stageOf(d),
		emg.Keep(func(active emg.Window) bool {
			return active.Start > window.Start && active.Span().End < window.End
		}),
	)
}

// cutter is the stage of a detector, given the function that returns the span
// from its first activity to its last.
type cutter func(src emg.Signal) (emg.Span, error)

func (find cutter) Process(w emg.Window, emit func(emg.Window) error) error {
	span, err := find(w.Signal)
	if err != nil || span.Empty() {
		return err
	}
	return emit(w.Cut(span.Shift(w.Start)))
}

func (cutter) Flush(func(emg.Window) error) error { return nil }
