package segment

import "github.com/semg-go/semg/emg"

// trigger turns a detector's verdicts into events. Activity is whatever no quiet
// verdict covers. Pauses under minOff are bridged, and then bursts under minOn
// are dropped.
type trigger struct {
	sink[Event]
	minOn, minOff int64 // at least 1

	burst     emg.Span // from its start to as far as it is known to reach
	open      bool     // whether there is a burst
	announced bool     // whether its onset has been emitted
	loud      bool     // the latest verdict
	restEnd   int64    // of the latest quiet verdict
}

// quiet takes the verdict, reached after seen samples, that the muscle is at
// rest just before until.
func (t *trigger) quiet(until, seen int64) {
	t.loud, t.restEnd = false, max(0, min(until, seen))
	if t.open && t.restEnd-t.burst.End >= t.minOff {
		t.close(Offset, seen)
	}
}

// active takes the verdict that no later rest can begin before until.
func (t *trigger) active(until, seen int64) {
	if !t.open {
		t.open, t.burst.Start = true, t.restEnd
	}
	t.loud, t.burst.End = true, until
	t.announce(seen)
}

func (t *trigger) announce(seen int64) {
	if !t.announced && min(t.burst.End, seen)-t.burst.Start >= t.minOn {
		t.announced = true
		t.put(Event{Onset, t.burst.Start, seen})
	}
}

func (t *trigger) close(kind EventKind, seen int64) {
	if t.announce(seen); t.announced {
		t.put(Event{kind, t.burst.End, seen})
	}
	t.open, t.announced = false, false
}

// finish ends a stream of so many samples.
func (t *trigger) finish(seen int64) {
	switch {
	case !t.open:
	case t.loud || t.burst.End >= seen:
		t.burst.End = seen
		t.close(Unfinished, seen)
	default:
		t.close(Offset, seen)
	}
}
