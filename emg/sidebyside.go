package emg

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// SideBySide returns the stage that gives each input to all the stages and
// emits their vectors joined in order, over the union of their spans. To join a
// second signal, see [SideBySidePair].
//
// The stages must emit at one pace, but an input may give any number of vectors,
// and a stage may lag the others by up to 1024. Windows of different lengths are
// joined where they end together. A vector that then has no partner is dropped,
// which is an error except at the stream's ends.
//
// If some stages reject an input that others have taken, all start afresh after
// it, so that they go on with the same samples. No window then spans that input.
func SideBySide[In any](stages ...Stage[In, Vector]) Stage[In, Vector] {
	if len(stages) == 0 || slices.Contains(stages, nil) {
		return Fail[In, Vector](fmt.Errorf("%w: SideBySide needs at least one stage, and none that is nil", ErrConfig))
	}
	s := &sideBySide[In]{}
	for _, stage := range stages {
		s.branches = append(s.branches, newBranch(stage))
	}
	return s
}

type sideBySide[In any] struct {
	branches []*branch[In]
	seen     int64 // samples accepted, if the inputs are blocks
	inStep   bool  // whether vectors have been joined since the stages started
	joined   []float64
}

func (s *sideBySide[In]) Process(in In, emit func(Vector) error) error {
	var first error
	alike := true // whether all have rejected the input for one cause, and so are still in step
	for _, b := range s.branches {
		before := len(b.vectors)
		err := b.stage.Process(in, b.push)
		first = cmp.Or(first, err)
		alike = alike && err != nil && len(b.vectors) == before && err.Error() == first.Error()
	}
	if first != nil {
		if !alike {
			s.restart()
		}
		return first
	}
	if block, ok := any(&in).(*Signal); ok {
		s.seen += int64(block.Len())
	}
	err := s.join(emit)
	for _, b := range s.branches {
		if b.compact(); len(b.vectors) > mostWaiting {
			err = cmp.Or(err, s.errOutOfStep())
			s.restart()
		}
	}
	return err
}

func (s *sideBySide[In]) Flush(emit func(Vector) error) error {
	var err error
	for _, b := range s.branches {
		err = errors.Join(err, b.stage.Flush(b.push))
	}
	if err == nil {
		err = s.join(emit)
	}
	for _, b := range s.branches {
		if err == nil && !s.inStep && b.origin == 0 && len(b.waiting()) > 0 {
			err = s.errOutOfStep()
		}
	}
	for _, b := range s.branches {
		b.clear()
		b.origin = 0
	}
	s.seen, s.inStep = 0, false
	return err
}

func (s *sideBySide[In]) restart() {
	for _, b := range s.branches {
		b.restart(s.seen)
		b.clear()
	}
	s.inStep = false
}

// join emits for as long as every stage has a vector waiting.
func (s *sideBySide[In]) join(emit func(Vector) error) error {
	var emitErr, stepErr error
	for {
		end, ok := s.latestEnd()
		if !ok {
			return cmp.Or(emitErr, stepErr)
		}
		var span Span
		s.joined = s.joined[:0]
		for _, b := range s.branches {
			if skip := indexOfEnd(b.waiting(), end); skip > 0 {
				if s.inStep && stepErr == nil {
					stepErr = fmt.Errorf("%w: of stages side by side, only some emitted a vector for %v; give them one stride, and drop windows before they part",
						ErrConfig, b.waiting()[0].Span)
				}
				b.head += skip
			}
			v := b.waiting()[0]
			s.joined, span = append(s.joined, v.Values...), span.Union(v.Span)
			b.head++
		}
		if s.inStep = true; emitErr == nil { // after an error, only keep step
			emitErr = emit(Vector{s.joined, span})
		}
	}
}

// latestEnd returns the latest end among the stages' first waiting vectors, if all have one.
func (s *sideBySide[In]) latestEnd() (end int64, ok bool) {
	for _, b := range s.branches {
		if len(b.waiting()) == 0 {
			return 0, false
		}
		end = max(end, b.waiting()[0].Span.End)
	}
	return end, true
}

// indexOfEnd returns the index of the first of vectors, which are in order, to end at end, or 0.
func indexOfEnd(vectors []Vector, end int64) int {
	for i, v := range vectors {
		if v.Span.End == end {
			return i
		}
		if v.Span.End > end {
			break
		}
	}
	return 0
}

func (s *sideBySide[In]) errOutOfStep() error {
	counts := make([]int, len(s.branches))
	for i, b := range s.branches {
		counts[i] = len(b.waiting())
	}
	return fmt.Errorf("%w: stages side by side have %v vectors without a partner; they must emit at one pace", ErrConfig, counts)
}
