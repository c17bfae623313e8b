package classify

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// A Classifier scores feature vectors. It is trained already, immutable and
// safe to share between goroutines.
//
// Each kind has a configuration struct whose Train method has the form
//
//	Train(ctx context.Context, set Set) (*Model, error)
type Classifier interface {
	// Labels returns the classes in ascending order. The caller must not change
	// the slice.
	Labels() []emg.Label
	// Scores puts in dst one score for each of Labels. Scores lie in [0, 1] and
	// sum to 1. With room in dst, it allocates nothing once warm.
	Scores(dst, x []float64) ([]float64, error)
}

// Predict returns the best class for x, with its score as the confidence. Ties
// go to the lowest label. A best score under minConfidence gives emg.Rest; pass
// 0 to accept any.
func Predict(c Classifier, x []float64, minConfidence float64) (emg.Decision, error) {
	d := decider{model: c, minConfidence: minConfidence}
	return d.decide(emg.Vector{Values: x})
}

// Stage returns the stage that applies [Predict] to each vector.
func Stage(c Classifier, minConfidence float64) emg.Stage[emg.Vector, emg.Decision] {
	d := &decider{model: c, minConfidence: minConfidence}
	return emg.Map(d.decide)
}

type decider struct {
	model         Classifier
	minConfidence float64
	scores        []float64
}

func (d *decider) decide(v emg.Vector) (emg.Decision, error) {
	if d.model == nil {
		return emg.Decision{}, fmt.Errorf("%w: the classifier is nil", emg.ErrConfig)
	}
	if !(d.minConfidence >= 0 && d.minConfidence <= 1) {
		return emg.Decision{}, fmt.Errorf("%w: minimum confidence %v is outside [0, 1]", emg.ErrConfig, d.minConfidence)
	}
	scores, err := d.model.Scores(d.scores[:0], v.Values)
	if err != nil {
		return emg.Decision{}, err
	}
	d.scores = scores
	labels := d.model.Labels()
	if len(labels) == 0 {
		return emg.Decision{}, fmt.Errorf("%w: the classifier has no classes", emg.ErrEmpty)
	}
	if err := emg.ValidateVector(scores, len(labels)); err != nil {
		return emg.Decision{}, fmt.Errorf("%w of the classifier's scores", err)
	}
	best := 0
	for i, s := range scores {
		if s > scores[best] {
			best = i
		}
	}
	decision := emg.Decision{Label: labels[best], Confidence: scores[best], Span: v.Span}
	if decision.Confidence < d.minConfidence {
		decision.Label = emg.Rest
	}
	return decision, nil
}
