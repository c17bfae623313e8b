package regress

import (
	"context"
	"fmt"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// Pipeline configures a regressor together with the transformers before it. It is
// trained like any regressor, so whatever holds examples out from it holds them out
// from its scaler and its reducer too.
type Pipeline struct {
	// Steps are fitted in order, each on what those before it make of the training
	// vectors. One such step is classify.Standardize.
	Steps []classify.Fitter
	// Regressor learns from the result; nil means Ridge.
	Regressor Trainer
}

// Validate reports a step that is nil.
func (p Pipeline) Validate() error { return classify.Pipeline{Steps: p.Steps}.Validate() }

// Train fits the steps and then the regressor.
func (p Pipeline) Train(ctx context.Context, set Set) (*PipelineModel, error) {
	if err := set.Validate(); err != nil {
		return nil, err
	}
	if p.Regressor == nil {
		p.Regressor = TrainerOf(Ridge{}.Train)
	}
	last := func(ctx context.Context, transformed classify.Set) (classify.Classifier, error) {
		r, err := p.Regressor(ctx, Set{transformed.Vectors, set.Targets})
		if err == nil && r == nil {
			err = fmt.Errorf("%w: the trainer returned no model", emg.ErrConfig)
		}
		return lastStep{r}, err
	}
	unlabelled := classify.Set{Vectors: set.Vectors, Labels: make([]emg.Label, set.Len())}
	steps, err := classify.Pipeline{Steps: p.Steps, Classifier: last}.Train(ctx, unlabelled)
	if err != nil {
		return nil, err
	}
	return &PipelineModel{steps}, nil
}

// lastStep lets a regressor end the pipeline of package classify, which passes on what
// Scores returns.
type lastStep struct{ Regressor }

func (lastStep) Labels() []emg.Label                          { return nil }
func (l lastStep) Scores(dst, x []float64) ([]float64, error) { return l.Predict(dst, x) }

// PipelineModel is a trained [Pipeline]: a [Regressor] that takes vectors as they were
// before the first step.
type PipelineModel struct{ steps *classify.PipelineModel }

// Regressor returns what comes after the steps.
func (m *PipelineModel) Regressor() Regressor {
	if m == nil || m.steps == nil {
		return nil
	}
	return m.steps.Classifier().(lastStep).Regressor
}

// Outputs implements [Regressor].
func (m *PipelineModel) Outputs() int {
	if r := m.Regressor(); r != nil {
		return r.Outputs()
	}
	return 0
}

// Predict implements [Regressor].
func (m *PipelineModel) Predict(dst, x []float64) ([]float64, error) {
	if m.Regressor() == nil {
		return nil, errUntrained("Pipeline")
	}
	return m.steps.Scores(dst, x)
}
