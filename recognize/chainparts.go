package recognize

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

// The parts of a Chain are settings that never change, and that make a fresh stage
// for each stream. If one has a method Validate() error, the chain calls it.

// A Filter conditions the signal in a [Chain], as filter.Causal, filter.Resampler
// and filter.Channels do.
type Filter interface {
	Stage() emg.Stage[emg.Signal, emg.Signal]
}

// A Monitor is a filter that also tells of faults, as filter.Gaps and
// filter.Quality do. Its report may be nil. [Monitored] makes a [Filter] of one.
type Monitor interface {
	Stage(report func(filter.Fault)) emg.Stage[emg.Signal, emg.Signal]
}

// A Smoother maps vectors of probabilities, one for each label, to others, as
// postproc.Smoothing does.
type Smoother interface {
	Stage() emg.Stage[emg.Vector, emg.Vector]
}

// A Decider turns vectors of probabilities, one for each of labels, into decisions.
type Decider interface {
	Stage(labels []emg.Label) emg.Stage[emg.Vector, emg.Decision]
}

// A Postprocessor maps decisions to decisions, as postproc.Majority and
// postproc.Latch do.
type Postprocessor interface {
	Stage() emg.Stage[emg.Decision, emg.Decision]
}

// Monitored returns m as a filter of a [Chain]. [ChainModel.Watch] hears its faults.
func Monitored(m Monitor) Filter { return monitored{m} }

type monitored struct {
	Monitor Monitor `store:"monitor"`
}

func (m monitored) Validate() error { return validateParts("monitor", m.Monitor) }

func (m monitored) Stage() emg.Stage[emg.Signal, emg.Signal] {
	if m.Monitor == nil {
		return emg.Fail[emg.Signal, emg.Signal](m.Validate())
	}
	return m.Monitor.Stage(nil)
}

// chainParts are those of a Chain that learn nothing.
type chainParts struct {
	filters   []Filter
	smoothers []Smoother
	decider   Decider
	post      []Postprocessor
}

func (p chainParts) validate() error {
	err := cmp.Or(validateParts("filter", p.filters...), validateParts("smoother", p.smoothers...), validateParts("post-processor", p.post...))
	if p.decider != nil {
		err = cmp.Or(err, validateParts("decider", p.decider))
	}
	return err
}

func (p chainParts) needScores() bool { return len(p.smoothers) > 0 || p.decider != nil }

func validateParts[P any](role string, parts ...P) error {
	for i, part := range parts {
		switch part := any(part).(type) {
		case nil:
			return fmt.Errorf("%w: %s %d is nil", emg.ErrConfig, role, i)
		case interface{ Validate() error }:
			if err := part.Validate(); err != nil {
				return fmt.Errorf("%s %d: %w", role, i, err)
			}
		}
	}
	return nil
}

// thenEach returns first followed by the stage of each part.
func thenEach[In, T any, P interface{ Stage() emg.Stage[T, T] }](first emg.Stage[In, T], parts []P) emg.Stage[In, T] {
	for _, part := range parts {
		first = emg.Then(first, part.Stage())
	}
	return first
}
