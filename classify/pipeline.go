package classify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/internal/scratch"
)

// Pipeline configures a classifier together with the transformers before it. It
// is trained like any classifier, so whatever holds examples out from it holds
// them out from its scaler and its reducer too.
type Pipeline struct {
	// Steps are fitted in order, each on what those before it make of the training
	// vectors.
	Steps []Fitter
	// Classifier learns from the result; nil means LDA.
	Classifier Trainer
}

// Validate reports a step that is nil.
func (p Pipeline) Validate() error {
	if i := slices.IndexFunc(p.Steps, func(f Fitter) bool { return f == nil }); i >= 0 {
		return fmt.Errorf("step %d: %w: the fitter is nil; make one with FitterOf", i, emg.ErrConfig)
	}
	return nil
}

// Train fits the steps and then the classifier.
func (p Pipeline) Train(ctx context.Context, set Set) (*PipelineModel, error) {
	if err := cmp.Or(set.Validate(), p.Validate()); err != nil {
		return nil, err
	}
	steps := make([]Transformer, len(p.Steps))
	for i, fit := range p.Steps {
		var err error
		if steps[i], set.Vectors, err = fitTransform(ctx, fit, set.Vectors); err != nil {
			return nil, fmt.Errorf("step %d: %w", i, err)
		}
	}
	if p.Classifier == nil {
		p.Classifier = TrainerOf(LDA{}.Train)
	}
	classifier, err := p.Classifier(ctx, set)
	if err != nil {
		return nil, err
	}
	if classifier == nil {
		return nil, fmt.Errorf("%w: the trainer returned no model", emg.ErrConfig)
	}
	return NewPipelineModel(steps, classifier)
}

// fitTransform returns a fitted transformer and its image of each vector.
func fitTransform(ctx context.Context, fit Fitter, vectors [][]float64) (Transformer, [][]float64, error) {
	t, err := fit(ctx, vectors)
	if err != nil {
		return nil, nil, err
	}
	if t == nil {
		return nil, nil, fmt.Errorf("%w: the fitter returned no transformer", emg.ErrConfig)
	}
	images := make([][]float64, len(vectors))
	return t, images, parallel.For(ctx, len(vectors), parallel.Workers(len(vectors)), nil, func(_, i int) (err error) {
		if images[i], err = t.Transform(nil, vectors[i]); err != nil {
			return fmt.Errorf("vector %d: %w", i, err)
		}
		return nil
	})
}

// PipelineModel is a trained [Pipeline]: a [Classifier] that takes
// vectors as they were before the first step.
type PipelineModel struct {
	steps      []Transformer
	classifier Classifier
	images     scratch.Pool[[][]float64] // one for each step
}

// NewPipelineModel joins parts that are fitted and trained already.
func NewPipelineModel(steps []Transformer, classifier Classifier) (*PipelineModel, error) {
	if i := slices.Index(steps, nil); i >= 0 {
		return nil, fmt.Errorf("%w: step %d is nil", emg.ErrConfig, i)
	}
	if classifier == nil {
		return nil, fmt.Errorf("%w: the classifier is nil", emg.ErrConfig)
	}
	return &PipelineModel{steps: slices.Clone(steps), classifier: classifier}, nil
}

// Steps returns the fitted transformers, in order.
func (m *PipelineModel) Steps() []Transformer {
	if m == nil {
		return nil
	}
	return slices.Clone(m.steps)
}

// Classifier returns what comes after the steps.
func (m *PipelineModel) Classifier() Classifier {
	if m == nil {
		return nil
	}
	return m.classifier
}

// Labels implements [Classifier].
func (m *PipelineModel) Labels() []emg.Label {
	if m == nil || m.classifier == nil {
		return nil
	}
	return m.classifier.Labels()
}

// Scores implements [Classifier].
func (m *PipelineModel) Scores(dst, x []float64) ([]float64, error) {
	if m == nil || m.classifier == nil {
		return nil, fmt.Errorf("%w: the pipeline is not trained; make it with Pipeline.Train", emg.ErrConfig)
	}
	images := m.images.Get()
	defer m.images.Put(images)
	*images = scratch.Resize(*images, len(m.steps))
	for i, step := range m.steps {
		var err error
		if x, err = step.Transform((*images)[i][:0], x); err != nil {
			return nil, err
		}
		(*images)[i] = x
	}
	return m.classifier.Scores(dst, x)
}
