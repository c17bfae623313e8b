package tree

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// Model is a trained [CART], [Forest], [ExtraTrees] or [Boosting]. Its scores
// are probabilities.
type Model struct {
	labels      []emg.Label
	importances []float64 // one for each feature
	trees       [][]node  // each has its root first
	logits      bool      // whether the votes add up to logits, not to shares
}

// A node is a test or a vote. A test sends a vector to node next of its tree if
// the feature is at most value, and otherwise to next+1. A vote adds value to a
// class. A leaf is a chain of votes, linked by next and ended by 0.
type node struct {
	value   float64
	feature int32 // in a vote, the complement of the class's index
	next    int32
}

func vote(class int32, value float64) node { return node{value: value, feature: ^class} }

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
	return slices.Clone(m.importances)
}

// Scores implements classify.Classifier.
func (m *Model) Scores(dst, x []float64) ([]float64, error) {
	if m == nil || m.labels == nil {
		return nil, fmt.Errorf("%w: the model is not trained; make it with a Train method", emg.ErrConfig)
	}
	if err := emg.ValidateVector(x, len(m.importances)); err != nil {
		return nil, err
	}
	dst = scratch.Resize(dst, len(m.labels))
	clear(dst)
	for trees := range slices.Chunk(m.trees, lanes) {
		addVotes(dst, trees, x)
	}
	if m.logits {
		numeric.Softmax(dst, dst)
	} else {
		normalize(dst)
	}
	return dst, nil
}

// lanes is the number of trees that are descended side by side, so that their
// waits for memory overlap.
const lanes = 16

// addVotes adds to sums the leaves that x reaches in at most lanes trees.
func addVotes(sums []float64, trees [][]node, x []float64) {
	var at [lanes]*node
	for i, tree := range trees {
		at[i] = &tree[0]
	}
	for moved := true; moved; {
		moved = false
		for i, tree := range trees {
			if n := at[i]; n.feature >= 0 {
				at[i] = &tree[int(n.next)+bit(x[n.feature] > n.value)]
				moved = true
			}
		}
	}
	for i, tree := range trees {
		for n := at[i]; ; n = &tree[n.next] {
			sums[^n.feature] += n.value
			if n.next == 0 {
				break
			}
		}
	}
}

// bit is 1 for true. It compiles without a branch, which the loops that use it
// could not predict.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// normalize scales values that are not negative to sum to 1, unless all are 0.
func normalize(x []float64) {
	var sum float64
	for _, v := range x {
		sum += v
	}
	if sum > 0 {
		for i := range x {
			x[i] /= sum
		}
	}
}
