package emg

import "strconv"

// Label identifies a class. Gestures count from 1.
type Label int

const (
	// Rest is the absence of a gesture.
	Rest Label = 0
	// Unknown is activity that is none of the known gestures.
	Unknown Label = -1
)

// IsGesture reports whether l is neither Rest nor Unknown.
func (l Label) IsGesture() bool { return l > Rest }

func (l Label) String() string {
	switch l {
	case Rest:
		return "rest"
	case Unknown:
		return "unknown"
	}
	return strconv.Itoa(int(l))
}

// Classes names the labels: element 0 names Rest, element 1 the first gesture.
type Classes []string

// Name returns the name of l, or l.String() if it has none.
func (c Classes) Name(l Label) string {
	if l < 0 || int(l) >= len(c) || c[l] == "" {
		return l.String()
	}
	return c[l]
}

// Decision is a label for a stretch of the stream.
type Decision struct {
	Label      Label
	Confidence float64 // from 0 to 1
	Span       Span    // the samples that it was drawn from
}

// AtRest returns the decision that w holds no gesture. It is the usual idle
// function of a [Gate].
func AtRest(w Window) Decision { return Decision{Label: Rest, Confidence: 1, Span: w.Span()} }

// Trial is a recording of one gesture, or of rest.
type Trial struct {
	Signal
	Label  Label
	Active Span // where the gesture lies; empty if that is not known
}

// Clone returns a copy of t that shares no memory with it.
func (t Trial) Clone() Trial {
	t.Signal = t.Signal.Clone()
	return t
}
