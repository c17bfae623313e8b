package recognize

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// ContinuousModel is a trained [Hudgins] or [Hye] recogniser. It names what the
// muscles are doing at each moment, from the latest samples alone. It is
// immutable and safe to share, and takes signals of the format that it was
// trained on.
type ContinuousModel struct {
	front         frontEnd
	classes       emg.Classes
	pipeline      *classify.PipelineModel
	minConfidence float64
}

var errUntrainedContinuous = fmt.Errorf("%w: the model is not trained; make it with Hudgins.Train or Hye.Train", emg.ErrConfig)

// Format returns the channel count and the rate that the model takes.
func (m *ContinuousModel) Format() emg.Format {
	if m == nil {
		return emg.Format{}
	}
	return m.front.format
}

// Classes returns the names that the model was trained with.
func (m *ContinuousModel) Classes() emg.Classes {
	if m == nil {
		return nil
	}
	return slices.Clone(m.classes)
}

// Pipeline returns the scaler, any reducer and the classifier. It takes the
// vectors that the preset's Examples method gives, as eval.Evaluate does.
func (m *ContinuousModel) Pipeline() *classify.PipelineModel {
	if m == nil {
		return nil
	}
	return m.pipeline
}

// Stage returns the stage that emits a decision, rest included, for each window
// of a stream as soon as its last sample arrives. For [Hye], each sample is a
// window. Package postproc steadies the decisions.
func (m *ContinuousModel) Stage() emg.Stage[emg.Signal, emg.Decision] {
	if m.Pipeline() == nil {
		return emg.Fail[emg.Signal, emg.Decision](errUntrainedContinuous)
	}
	return emg.Then(m.front.stage(), classify.Stage(m.pipeline, m.minConfidence))
}

// Labels implements [Scorer].
func (m *ContinuousModel) Labels() []emg.Label { return m.Pipeline().Labels() }

// ScoreStage implements [Scorer].
func (m *ContinuousModel) ScoreStage() emg.Stage[emg.Signal, emg.Vector] {
	if m.Pipeline() == nil {
		return emg.Fail[emg.Signal, emg.Vector](errUntrainedContinuous)
	}
	return emg.Then(m.front.stage(), classify.ScoreStage(m.pipeline))
}

func validateMinConfidence(c float64) error {
	if !(c >= 0 && c <= 1) {
		return fmt.Errorf("%w: minimum confidence %v; it must be from 0 to 1", emg.ErrConfig, c)
	}
	return nil
}
