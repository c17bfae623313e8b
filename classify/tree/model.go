package tree

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/internal/trees"
)

// Model is a trained [CART], [Forest], [ExtraTrees] or [Boosting]. Its scores
// are probabilities.
type Model struct {
	labels   []emg.Label
	ensemble trees.Ensemble
	logits   bool // whether the votes add up to logits, not to shares
}

// trainModel checks a configuration and a set, and makes a model of what grow returns.
func trainModel(config interface{ Validate() error }, set classify.Set, logits bool, grow func(trees.Data) (trees.Ensemble, error)) (*Model, error) {
	if err := cmp.Or(config.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	labels, classes := set.DistinctLabels(), make([]int32, set.Len())
	for row, label := range set.Labels {
		class, _ := slices.BinarySearch(labels, label)
		classes[row] = int32(class)
	}
	ensemble, err := grow(trees.Data{Vectors: set.Vectors, Classes: classes, ClassCount: len(labels)})
	if err != nil {
		return nil, err
	}
	return &Model{labels, ensemble, logits}, nil
}

// Labels implements classify.Classifier.
func (m *Model) Labels() []emg.Label {
	if m == nil {
		return nil
	}
	return slices.Clip(m.labels)
}

// Importances returns each feature's share of what the splits gained on the
// training set, as feature_importances_ does in Python. For [Boosting] that is
// the mean gain of the feature's splits. For the others it is the total fall in
// Gini impurity, with every tree given the same weight. The shares sum to 1, or
// are all 0 if no split gained anything.
func (m *Model) Importances() []float64 {
	if m == nil {
		return nil
	}
	return slices.Clone(m.ensemble.Importances)
}

// Scores implements classify.Classifier.
func (m *Model) Scores(dst, x []float64) ([]float64, error) {
	if m == nil || m.labels == nil {
		return nil, fmt.Errorf("%w: the model is not trained; make it with a Train method", emg.ErrConfig)
	}
	if err := emg.ValidateVector(x, len(m.ensemble.Importances)); err != nil {
		return nil, err
	}
	dst = scratch.Resize(dst, len(m.labels))
	m.ensemble.Sum(dst, x)
	if m.logits {
		numeric.Softmax(dst, dst)
	} else {
		trees.Normalize(dst)
	}
	return dst, nil
}
