package segment

import "github.com/semg-go/semg/emg"

// A Detector finds activity. It is safe to share.
type Detector interface {
	// Spans returns the active stretches of a recording, in order. None is
	// empty, and no two touch.
	Spans(dst []emg.Span, src emg.Signal) ([]emg.Span, error)
	// Stage returns a stage that judges each window on its own. It emits the
	// window's samples from the start of its first span to the end of its last,
	// without copying, or nothing if it has no span.
	Stage() emg.Stage[emg.Window, emg.Window]
}

// Enclosed returns the stage of d, except that activity which includes the first
// or the last sample of its window counts as none: the window may hold only a
// part of that gesture.
func Enclosed(d Detector) emg.Stage[emg.Window, emg.Window] {
	var window emg.Span
	return emg.Then3(
		emg.Tap(func(w emg.Window) { window = w.Span() }),
		d.Stage(),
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

// bounds returns the shortest range [start, end) that holds every active index
// below n. It is empty if there is none.
func bounds(n int, active func(i int) bool) (start, end int) {
	for start < n && !active(start) {
		start++
	}
	end = n
	for end > start && !active(end-1) {
		end--
	}
	return start, end
}
