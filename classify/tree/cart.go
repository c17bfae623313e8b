package tree

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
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
func (c CART) Validate() error {
	return cmp.Or(
		validateCount("MaxDepth", c.MaxDepth, math.MaxInt),
		validateCount("MinSplit", c.MinSplit, math.MaxInt),
		validateCount("MinLeaf", c.MinLeaf, math.MaxInt),
		validateCount("MaxFeatures", c.MaxFeatures, math.MaxInt),
	)
}

func validateCount(field string, n, most int) error {
	switch {
	case n < 0:
		return fmt.Errorf("%w: %s is %d; it must not be negative", emg.ErrConfig, field, n)
	case n > most:
		return fmt.Errorf("%w: %s is %d; use at most %d", emg.ErrConfig, field, n, most)
	}
	return nil
}

// Train grows a tree on a set.
func (c CART) Train(ctx context.Context, set classify.Set) (*Model, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	t, err := newTable(ctx, set)
	if err != nil {
		return nil, err
	}
	g := newGrower(t, c.rules(len(t.columns)), parallel.Workers(set.Len()))
	nodes, importances, err := g.grow(ctx, c.Seed, c.Progress)
	if err != nil {
		return nil, err
	}
	return &Model{labels: t.labels, importances: importances, trees: [][]node{nodes}}, nil
}

// rules fills in the defaults, given that of MaxFeatures.
func (c CART) rules(maxFeatures int) rules {
	return rules{
		maxDepth:    cmp.Or(c.MaxDepth, math.MaxInt),
		minSplit:    int64(c.MinSplit),
		minLeaf:     int64(max(c.MinLeaf, 1)),
		maxFeatures: cmp.Or(c.MaxFeatures, maxFeatures),
	}
}
