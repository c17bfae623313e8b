package emg

import (
	"fmt"
	"math"
	"time"
)

// Span is the samples [Start, End) of a recording or a stream. Places are
// 64-bit on every platform, so a stream never outruns them.
type Span struct {
	Start, End int64
}

// Len returns the number of samples in s.
func (s Span) Len() int64 { return max(0, s.End-s.Start) }

// Empty reports whether s holds no sample.
func (s Span) Empty() bool { return s.End <= s.Start }

// Shift returns s moved n samples later.
func (s Span) Shift(n int64) Span { return Span{s.Start + n, s.End + n} }

// Intersect returns the samples in both spans, or the zero Span.
func (s Span) Intersect(t Span) Span {
	both := Span{max(s.Start, t.Start), min(s.End, t.End)}
	if both.Empty() {
		return Span{}
	}
	return both
}

// Union returns the shortest span that covers both.
func (s Span) Union(t Span) Span {
	switch {
	case s.Empty():
		return t
	case t.Empty():
		return s
	}
	return Span{min(s.Start, t.Start), max(s.End, t.End)}
}

func (s Span) String() string { return fmt.Sprintf("[%d,%d)", s.Start, s.End) }

// Samples returns the whole number of samples nearest to d at a rate.
func Samples(d time.Duration, rate float64) int { return int(math.Round(d.Seconds() * rate)) }

// Duration returns the time that n samples take at a rate, or 0 if the rate is
// not positive.
func Duration(n int64, rate float64) time.Duration {
	if !(rate > 0) {
		return 0
	}
	return time.Duration(math.Round(float64(n) / rate * float64(time.Second)))
}
