package recognize

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/postproc"
)

// ChainModel is a trained [Chain]. It is immutable and safe to share. The spans
// that it emits count the samples of its input, whatever rate its filters give.
type ChainModel struct {
	format   emg.Format
	classes  emg.Classes
	parts    chainParts
	model    Model                  // takes the filtered signal
	strength *postproc.Proportional // nil until it is calibrated
}

var errUntrainedChain = fmt.Errorf("%w: the model is not trained; make it with Chain.Train or Chain.Around", emg.ErrConfig)

// Format returns the channel count and the rate that the model takes.
func (m *ChainModel) Format() emg.Format {
	if m == nil {
		return emg.Format{}
	}
	return m.format
}

// Classes returns the names that the model was trained with.
func (m *ChainModel) Classes() emg.Classes {
	if m == nil {
		return nil
	}
	return slices.Clone(m.classes)
}

// Stage returns the stage that runs the whole chain on one stream.
func (m *ChainModel) Stage() emg.Stage[emg.Signal, emg.Decision] { return m.Watch(nil) }

// Watch is Stage, and tells report of the faults that the [Monitored] filters find.
func (m *ChainModel) Watch(report func(filter.Fault)) emg.Stage[emg.Signal, emg.Decision] {
	if !m.trained() {
		return emg.Fail[emg.Signal, emg.Decision](errUntrainedChain)
	}
	return emg.Then3(m.filters(report), m.decide(), inputSpans(m, func(d emg.Decision, scale float64) emg.Decision {
		d.Span = scaleSpan(d.Span, scale)
		return d
	}))
}

// Labels implements [Scorer]. There are none around a model that is no Scorer.
func (m *ChainModel) Labels() []emg.Label {
	if m == nil {
		return nil
	}
	if scorer, ok := m.model.(Scorer); ok {
		return scorer.Labels()
	}
	return nil
}

// ScoreStage implements [Scorer]. It runs the chain up to its Decider.
func (m *ChainModel) ScoreStage() emg.Stage[emg.Signal, emg.Vector] {
	if !m.trained() {
		return emg.Fail[emg.Signal, emg.Vector](errUntrainedChain)
	}
	return emg.Then3(m.filters(nil), m.scores(), inputSpans(m, func(v emg.Vector, scale float64) emg.Vector {
		v.Span = scaleSpan(v.Span, scale)
		return v
	}))
}

// CalibrateStrength returns the model whose [ChainModel.Commands] have the strength
// that postproc.TrainProportional finds in the trials, once they are filtered.
func (m *ChainModel) CalibrateStrength(ctx context.Context, trials []emg.Trial) (*ChainModel, error) {
	if !m.trained() {
		return nil, errUntrainedChain
	}
	filtered, err := m.filterTrials(ctx, trials)
	if err != nil {
		return nil, err
	}
	strength, err := postproc.TrainProportional(filtered)
	if err != nil {
		return nil, err
	}
	calibrated := *m
	calibrated.strength = &strength
	return &calibrated, nil
}

// Commands is Stage with a strength for each decision, as postproc.Proportional.Over
// measures it on the filtered signal. It needs [ChainModel.CalibrateStrength].
func (m *ChainModel) Commands() emg.Stage[emg.Signal, postproc.Command] {
	if !m.trained() || m.strength == nil {
		return emg.Fail[emg.Signal, postproc.Command](fmt.Errorf("%w: the model has no strength; give it one with CalibrateStrength", emg.ErrConfig))
	}
	return emg.Then3(m.filters(nil), m.strength.Over(m.decide()), inputSpans(m, func(c postproc.Command, scale float64) postproc.Command {
		c.Span = scaleSpan(c.Span, scale)
		return c
	}))
}

func (m *ChainModel) trained() bool { return m != nil && m.model != nil }

func (m *ChainModel) validate() error {
	if err := m.model.Format().Validate(); err != nil {
		return fmt.Errorf("%w: the %T is not trained: %w", emg.ErrConfig, m.model, err)
	}
	if err := m.format.Validate(); err != nil {
		return err
	}
	if m.parts.needScores() && len(m.Labels()) == 0 {
		return m.errNoScores()
	}
	return m.parts.validate()
}

func (m *ChainModel) errNoScores() error {
	return fmt.Errorf("%w: the %T gives no probabilities, so only Post can follow it", emg.ErrConfig, m.model)
}

// filters returns the stage from the input to the filtered signal.
func (m *ChainModel) filters(report func(filter.Fault)) emg.Stage[emg.Signal, emg.Signal] {
	stage := m.format.Stage()
	for _, f := range m.parts.filters {
		if watched, ok := f.(monitored); ok {
			stage = emg.Then(stage, watched.Monitor.Stage(report))
		} else {
			stage = emg.Then(stage, f.Stage())
		}
	}
	return stage
}

// scores returns the stage from the filtered signal to the smoothed probabilities.
func (m *ChainModel) scores() emg.Stage[emg.Signal, emg.Vector] {
	scorer, ok := m.model.(Scorer)
	if !ok {
		return emg.Fail[emg.Signal, emg.Vector](m.errNoScores())
	}
	return thenEach(scorer.ScoreStage(), m.parts.smoothers)
}

// decide returns the stage from the filtered signal to the last decisions.
func (m *ChainModel) decide() emg.Stage[emg.Signal, emg.Decision] {
	switch {
	case m.parts.decider != nil:
		return thenEach(emg.Then(m.scores(), m.parts.decider.Stage(m.Labels())), m.parts.post)
	case m.parts.needScores():
		return thenEach(emg.Then(m.scores(), classify.DecideStage(m.Labels(), 0)), m.parts.post)
	}
	return thenEach(m.model.Stage(), m.parts.post)
}

// inputSpans returns the stage that has rescale bring each span to the input's rate.
func inputSpans[T any](m *ChainModel, rescale func(out T, scale float64) T) emg.Stage[T, T] {
	scale := m.format.Rate / m.model.Format().Rate
	return emg.Map(func(out T) (T, error) { return rescale(out, scale), nil })
}

// scaleSpan returns s at scale times its rate, with one sample at least if it has any.
func scaleSpan(s emg.Span, scale float64) emg.Span {
	if scale == 1 || s.Empty() {
		return s
	}
	end := max(int64(math.Round(float64(s.End)*scale)), 1)
	return emg.Span{Start: min(int64(math.Round(float64(s.Start)*scale)), end-1), End: end}
}
