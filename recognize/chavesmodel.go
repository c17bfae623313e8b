package recognize

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
)

// ChavesModel is a trained [Chaves] recogniser. It is immutable and safe to
// share, and takes signals of the format that it was trained on.
type ChavesModel struct {
	format        emg.Format
	classes       emg.Classes
	windows       emg.Sliding
	features      chavesFeatures
	network       *classify.ShallowModel
	minConfidence float64
	vote          postproc.Vote
	gap           int // resting windows that end a gesture
}

var errUntrainedChaves = fmt.Errorf("%w: the model is not trained; make it with Chaves.Train", emg.ErrConfig)

// Format returns the channel count and the rate that the model takes.
func (m *ChavesModel) Format() emg.Format {
	if m == nil {
		return emg.Format{}
	}
	return m.format
}

// Classes returns the names that the model was trained with.
func (m *ChavesModel) Classes() emg.Classes {
	if m == nil {
		return nil
	}
	return slices.Clone(m.classes)
}

// Threshold returns the activity threshold that training chose.
func (m *ChavesModel) Threshold() float64 {
	if m == nil {
		return 0
	}
	return m.features.detector.Threshold
}

// Classify returns the vote over the windows of a recording of one gesture. A
// recording that is shorter than a window is judged as one.
func (m *ChavesModel) Classify(trial emg.Signal) (emg.Decision, error) {
	if !m.trained() {
		return emg.Decision{}, errUntrainedChaves
	}
	if err := validateTrial(trial, m.format, chavesShortest); err != nil {
		return emg.Decision{}, err
	}
	vectors, err := m.features.ofTrial(trial, m.windows)
	if err != nil {
		return emg.Decision{}, err
	}
	return m.classify(vectors)
}

// Stage returns the stage that emits one decision for each gesture of a stream,
// and nothing during rest. The decision spans the gesture. It is the vote over
// the windows that held the gesture whole, so it comes up to one window and a
// quarter of a second after the gesture began, or on Flush. Two gestures that
// fit in one window may be taken for one.
func (m *ChavesModel) Stage() emg.Stage[emg.Signal, emg.Decision] {
	if !m.trained() {
		return m.Decisions()
	}
	// As a gesture leaves the window, a dip in it can make its tail look whole.
	return emg.Then3(m.Decisions(), m.vote.Stage(m.gap), postproc.DropOverlaps())
}

// Decisions returns the stage that emits a decision for every window, before
// the vote. A window is rest unless it holds a whole gesture, so the first to
// name one comes about a quarter of a second after the gesture has ended.
func (m *ChavesModel) Decisions() emg.Stage[emg.Signal, emg.Decision] {
	if !m.trained() {
		return emg.Fail[emg.Signal, emg.Decision](errUntrainedChaves)
	}
	return emg.Then3(m.format.Stage(), m.features.stage(m.windows), m.decide())
}

func (m *ChavesModel) trained() bool { return m != nil && m.network != nil }

// decide returns the stage from the features of a window to its decision.
func (m *ChavesModel) decide() emg.Stage[emg.Vector, emg.Decision] {
	return emg.Gate(
		emg.Keep(func(v emg.Vector) bool { return len(v.Values) > 0 }),
		classify.Stage(m.network, m.minConfidence),
		func(v emg.Vector) emg.Decision { return emg.Decision{Label: emg.Rest, Confidence: 1, Span: v.Span} },
	)
}

// classify returns the vote over the features of a trial's windows.
func (m *ChavesModel) classify(vectors []emg.Vector) (emg.Decision, error) {
	decisions, err := emg.Collect(m.decide(), vectors...)
	if err != nil {
		return emg.Decision{}, err
	}
	return m.vote.Decide(decisions)
}
