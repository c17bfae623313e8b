package emg

import (
	"errors"
	"fmt"
)

// SideBySide returns the stage that gives each input to all the stages and
// emits their vectors joined in order, over the union of their spans. The
// stages must keep step: for any input, and on Flush, each emits one vector or
// none does.
func SideBySide[In any](stages ...Stage[In, Vector]) Stage[In, Vector] {
	s := &sideBySide[In]{stages: stages, counts: make([]int, len(stages))}
	s.gather = func(v Vector) error {
		s.joined = Vector{append(s.joined.Values, v.Values...), s.joined.Span.Union(v.Span)}
		s.counts[s.current]++
		return nil
	}
	return s
}

type sideBySide[In any] struct {
	stages  []Stage[In, Vector]
	gather  func(Vector) error
	joined  Vector
	counts  []int // vectors from each stage in this round
	current int
}

func (s *sideBySide[In]) Process(in In, emit func(Vector) error) error {
	if len(s.stages) == 0 {
		return fmt.Errorf("%w: SideBySide needs at least one stage", ErrConfig)
	}
	s.begin()
	for s.current = range s.stages {
		if err := s.stages[s.current].Process(in, s.gather); err != nil {
			return err
		}
	}
	return s.end(emit)
}

func (s *sideBySide[In]) Flush(emit func(Vector) error) error {
	s.begin()
	var err error
	for s.current = range s.stages {
		err = errors.Join(err, s.stages[s.current].Flush(s.gather))
	}
	if err != nil || len(s.stages) == 0 {
		return err
	}
	return s.end(emit)
}

func (s *sideBySide[In]) begin() {
	s.joined = Vector{Values: s.joined.Values[:0]}
	clear(s.counts)
}

func (s *sideBySide[In]) end(emit func(Vector) error) error {
	for _, n := range s.counts {
		if n != s.counts[0] || n > 1 {
			return fmt.Errorf("%w: stages side by side emitted %v vectors for one input, want one each; cut windows before they part",
				ErrConfig, s.counts)
		}
	}
	if s.counts[0] == 0 {
		return nil
	}
	return emit(s.joined)
}
