package dtw

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// Search finds the stretches of a long recording that have a template's shape,
// whatever their offset and size (Rakthanmanon and others, 2012). It compares the
// template with every stretch of every allowed length, after moving each channel
// of both to a mean of 0 and a deviation of 1. A flat channel becomes zeros.
type Search struct {
	Template emg.Signal
	// DTW may set any option. A narrow band is the fastest by far. Bound is the
	// greatest distance of a match, and Normalize puts all lengths on a par.
	DTW Options
	// MinLength and MaxLength are the samples that a match may have. Each is the
	// template's length if it is 0, or the other if that leaves no choice. The time
	// is in proportion to the number of lengths.
	MinLength, MaxLength int

	// Progress counts pieces of the work.
	Progress emg.Progress
}

// Validate reports a template, a length or an option that cannot be used.
func (s Search) Validate() error {
	if least, most := s.lengths(); least < 1 || least > most {
		if s.Template.Len() > 0 {
			return fmt.Errorf("%w: MinLength %d and MaxLength %d must be in order and not negative", emg.ErrConfig, s.MinLength, s.MaxLength)
		}
	}
	if err := validateAll([]emg.Signal{s.Template}, &s.DTW); err != nil {
		return fmt.Errorf("template: %w", err)
	}
	return nil
}

func (s *Search) lengths() (least, most int) {
	n := s.Template.Len()
	return cmp.Or(s.MinLength, min(n, cmp.Or(s.MaxLength, n))), cmp.Or(s.MaxLength, max(n, s.MinLength))
}

func (s *Search) admit(recording emg.Signal) error {
	if err := s.Validate(); err != nil {
		return err
	}
	p := problem{opt: s.DTW, level: s.DTW.Kernel.level()}
	p.opt.Float32 = false // only a stretch is swept, so the recording may be of any length
	_, err := p.check(s.Template, recording)
	return err
}

// Find returns up to k matches that do not overlap, best first. Each is the best
// stretch among the samples that those before it left, and of equally good ones
// the first to end and then the shortest. The result is that of computing every
// distance. It uses all cores.
func (s Search) Find(ctx context.Context, recording emg.Signal, k int) ([]Match, error) {
	if k < 1 {
		return nil, fmt.Errorf("%w: k is %d; ask for at least one match", emg.ErrConfig, k)
	}
	if err := s.admit(recording); err != nil {
		return nil, err
	}
	least, most := s.lengths()
	if most = min(most, recording.Len()); least > most {
		return nil, fmt.Errorf("%w: the recording has %d samples and a match at least %d", emg.ErrTooShort, recording.Len(), least)
	}
	template := zNormalize(make([]float64, len(s.Template.Data)), s.Template)
	found := &shortlist{k: k, longest: most, bound: s.DTW.Bound}
	const piece = 1 << 16 // starts
	pieces := ceilDiv(recording.Len()-least+1, piece)
	if most-least >= math.MaxInt32/pieces {
		return nil, fmt.Errorf("%w: %d lengths in %d samples; allow at most %d", emg.ErrConfig, most-least+1, recording.Len(), math.MaxInt32/pieces)
	}
	jobs := pieces * (most - least + 1)
	scanners := make([]scanner, parallel.Workers(jobs))
	err := parallel.For(ctx, jobs, len(scanners), s.Progress, func(worker, job int) error {
		length, first := least+job/pieces, job%pieces*piece
		c := &scanners[worker]
		if err := c.begin(template, &s.DTW, length, found); err != nil {
			return err
		}
		return c.scan(ctx, recording, first, min(first+piece, recording.Len()-length+1))
	})
	if err != nil {
		return nil, err
	}
	return found.choose(0), nil
}

// Align returns the path between the template and a span of the recording, such
// as a match's. Its pairs count the samples of the recording from its start.
func (s Search) Align(recording emg.Signal, span emg.Span) (Alignment, error) {
	if err := cmp.Or(s.Validate(), recording.ValidateShape()); err != nil {
		return Alignment{}, err
	}
	if span.Start < 0 || span.Start >= span.End || span.End > int64(recording.Len()) {
		return Alignment{}, fmt.Errorf("%w: the span %v is empty or outside the %d samples", emg.ErrLength, span, recording.Len())
	}
	stretch := recording.Slice(int(span.Start), int(span.End))
	if err := s.admit(stretch); err != nil {
		return Alignment{}, err
	}
	alignment, err := Align(zNormalize(make([]float64, len(s.Template.Data)), s.Template), zNormalize(make([]float64, len(stretch.Data)), stretch), s.DTW)
	for i := range alignment.Path {
		alignment.Path[i].B += int(span.Start)
	}
	return alignment, err
}

// zNormalize returns in dst a series with each channel at a mean of 0 and a
// deviation of 1, or all zeros if it is flat.
func zNormalize(dst []float64, s emg.Signal) emg.Signal {
	dst, n := dst[:len(s.Data)], float64(s.Len())
	for c := range s.Channels {
		// Measured from its first value, a flat channel is exactly 0.
		first, sum, squares := s.Data[c], 0.0, 0.0
		for i := c; i < len(dst); i += s.Channels {
			sum += s.Data[i] - first
		}
		mean := sum / n
		for i := c; i < len(dst); i += s.Channels {
			dst[i] = s.Data[i] - first - mean
			squares += float64(dst[i] * dst[i])
		}
		if !(squares > 0x1p-900 && squares < 0x1p900) {
			squares = rescale(dst[c:], s.Channels)
		}
		for i, scale := c, math.Sqrt(n/squares); i < len(dst); i += s.Channels {
			dst[i] *= scale
		}
	}
	s.Data = dst
	return s
}

// rescale divides every so many values by the largest of them, and returns the sum
// of their squares, or 1 for zeros.
func rescale(x []float64, every int) (squares float64) {
	largest := 0.0
	for i := 0; i < len(x); i += every {
		largest = max(largest, math.Abs(x[i]))
	}
	for i := 0; i < len(x) && largest > 0; i += every {
		x[i] /= largest
		squares += float64(x[i] * x[i])
	}
	return max(squares, 1)
}

// shortlist gathers, from several goroutines, the stretches that may yet be among
// the k matches.
type shortlist struct {
	sync.Mutex
	k, longest int
	bound      float64 // no match is further; 0 if unknown
	stretches  []Match
	reviewAt   int // stretches
}

// add takes some stretches, and returns the bound.
func (l *shortlist) add(stretches []Match) float64 {
	l.Lock()
	defer l.Unlock()
	if l.stretches = append(l.stretches, stretches...); len(stretches) > 0 && len(l.stretches) >= l.reviewAt {
		// No stretch overlaps two that are this far apart. So each of them is a match or
		// yields to a better one of its own, and k matches are at least as good.
		if apart := l.choose(l.longest); len(apart) == l.k {
			l.bound = max(apart[l.k-1].Distance, math.SmallestNonzeroFloat64)
			l.stretches = slices.DeleteFunc(l.stretches, func(m Match) bool { return m.Distance > l.bound })
		}
		if l.k == 1 {
			l.stretches = l.stretches[:1]
		}
		l.reviewAt = len(l.stretches) * 3 / 2
	}
	return l.bound
}

// choose takes up to k stretches, best first, with at least a gap between any two.
func (l *shortlist) choose(gap int) (chosen []Match) {
	slices.SortFunc(l.stretches, func(a, b Match) int {
		if a.Distance != b.Distance {
			return cmp.Compare(a.Distance, b.Distance)
		}
		return cmp.Or(cmp.Compare(a.Span.End, b.Span.End), cmp.Compare(b.Span.Start, a.Span.Start))
	})
	var taken []emg.Span // in the order of time
	for _, m := range l.stretches {
		at, _ := slices.BinarySearchFunc(taken, m.Span.Start, func(s emg.Span, start int64) int { return cmp.Compare(s.Start, start) })
		if at > 0 && taken[at-1].End+int64(gap) > m.Span.Start || at < len(taken) && m.Span.End+int64(gap) > taken[at].Start {
			continue
		}
		if taken, chosen = slices.Insert(taken, at, m.Span), append(chosen, m); len(chosen) == l.k {
			break
		}
	}
	return chosen
}
