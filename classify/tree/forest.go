package tree

import (
	"cmp"
	"context"
	"math"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/trees"
)

// Forest configures a random forest (Breiman, 2001): the mean of [CART] trees
// that each learn from a bootstrap sample as large as the set. An example that
// is drawn twice counts twice, also towards MinSplit and MinLeaf.
//
// The zero value has the defaults of scikit-learn's RandomForestClassifier.
type Forest struct {
	Trees    int // 0 means 100
	MaxDepth int // most splits from the root to a leaf; 0 means no bound
	MinSplit int // fewest examples in a node that is split; 0 means 2
	MinLeaf  int // fewest examples in a leaf; 0 means 1

	// MaxFeatures is the most features that a node draws to choose from, unless
	// all of those are constant there. 0 means the square root of their number,
	// rounded down.
	MaxFeatures int

	Seed     uint64       // makes every random choice
	Progress emg.Progress // counts trees
}

// Validate reports a field that is out of range.
func (f Forest) Validate() error { return trees.Forest(f).Validate() }

// Train grows a forest on a set.
func (f Forest) Train(ctx context.Context, set classify.Set) (*Model, error) {
	return f.train(ctx, set, trees.Bagged)
}

// ExtraTrees configures extremely randomised trees (Geurts, Ernst and Wehenkel,
// 2006). It has the fields of [Forest], but every tree learns from the whole
// set, and a node tries just one threshold for each feature that it draws,
// uniform over the feature's range there.
//
// The zero value has the defaults of scikit-learn's ExtraTreesClassifier.
type ExtraTrees Forest

// Validate reports a field that is out of range.
func (e ExtraTrees) Validate() error { return Forest(e).Validate() }

// Train grows the trees on a set.
func (e ExtraTrees) Train(ctx context.Context, set classify.Set) (*Model, error) {
	return Forest(e).train(ctx, set, trees.Random)
}

func (f Forest) train(ctx context.Context, set classify.Set, kind trees.Kind) (*Model, error) {
	return trainModel(f, set, false, func(data trees.Data) (trees.Ensemble, error) {
		f.MaxFeatures = cmp.Or(f.MaxFeatures, int(math.Sqrt(float64(len(data.Vectors[0])))))
		return trees.Forest(f).Grow(ctx, data, kind)
	})
}
