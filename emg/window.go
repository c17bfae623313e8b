package emg

import "slices"

// Window is a Signal and its place in the stream.
type Window struct {
	Signal
	Start int64 // the place of the first sample
}

// Span returns the samples of the stream that w covers.
func (w Window) Span() Span { return Span{w.Start, w.Start + int64(w.Len())} }

// Cut returns the part of w inside s, a span of the stream, without copying.
func (w Window) Cut(s Span) Window {
	s = s.Intersect(w.Span())
	if s.Empty() {
		return Window{w.Slice(0, 0), w.Start}
	}
	return Window{w.Slice(int(s.Start-w.Start), int(s.End-w.Start)), s.Start}
}

// Clone returns a copy of w that shares no memory with it.
func (w Window) Clone() Window { return Window{w.Signal.Clone(), w.Start} }

// Vector is the features of a stretch of the stream.
type Vector struct {
	Values []float64
	Span   Span
}

// Clone returns a copy of v that shares no memory with it.
func (v Vector) Clone() Vector { return Vector{slices.Clone(v.Values), v.Span} }
