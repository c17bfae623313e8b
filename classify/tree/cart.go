package tree

import (
	"context"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/trees"
)

// CART configures one decision tree (Breiman and others, 1984). Each node takes
// the split that lowers the Gini impurity most, halfway between two neighbouring
// values. A leaf scores each class by its share of the leaf's examples.
//
// The zero value grows until each leaf has one class or one distinct vector, as
// scikit-learn's DecisionTreeClassifier does.
type CART struct {
	MaxDepth    int    // most splits from the root to a leaf; 0 means no bound
	MinSplit    int    // fewest examples in a node that is split; 0 means 2
	MinLeaf     int    // fewest examples in a leaf; 0 means 1
	MaxFeatures int    // most features that a node draws to choose from; 0 means all
	Seed        uint64 // draws the features, and so settles ties between them

	// Progress counts the examples that have reached their leaves.
	Progress emg.Progress
}

// Validate reports a field that is out of range.
func (c CART) Validate() error { return c.forest().Validate() }

// Train grows a tree on a set.
func (c CART) Train(ctx context.Context, set classify.Set) (*Model, error) {
	return trainModel(c, set, false, func(data trees.Data) (trees.Ensemble, error) { return c.forest().GrowOne(ctx, data) })
}

func (c CART) forest() trees.Forest {
	return trees.Forest{MaxDepth: c.MaxDepth, MinSplit: c.MinSplit, MinLeaf: c.MinLeaf, MaxFeatures: c.MaxFeatures, Seed: c.Seed, Progress: c.Progress}
}
