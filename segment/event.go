package segment

import "fmt"

// EventKind is what happened to a burst of activity.
type EventKind int

// Each Onset is followed by one event of another kind, which ends its burst.
const (
	Onset      EventKind = iota + 1 // the muscle became active
	Offset                          // it came to rest
	Unfinished                      // it was still active when the stream ended
	Overlong                        // it was still active at the MaxLength of Gestures
)

func (k EventKind) String() string {
	if k < Onset || k > Overlong {
		return fmt.Sprintf("event %d", int(k))
	}
	return [...]string{Onset: "onset", Offset: "offset", Unfinished: "unfinished", Overlong: "overlong"}[k]
}

// Event is the start or the end of a burst in a stream.
type Event struct {
	Kind EventKind
	At   int64 // the burst's first sample, or the one after its last
	Seen int64 // the samples that it took to be sure; Seen - At is the delay
}

func (e Event) String() string { return fmt.Sprintf("%v at %d", e.Kind, e.At) }

// sink passes outputs on until one fails, so that a stage can still finish its
// input and keep its place.
type sink[T any] struct {
	emit func(T) error
	err  error
}

func (s *sink[T]) put(out T) {
	if s.err == nil {
		s.err = s.emit(out)
	}
}
