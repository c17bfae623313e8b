package regress

import (
	"cmp"
	"context"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/internal/trees"
)

// Forest configures a random forest (Breiman, 2001): the mean of trees that each learn
// from a bootstrap sample as large as the set. A node takes the split that lowers the
// squared error most, summed over the outputs, so give those comparable units. An
// example that is drawn twice counts twice, also towards MinSplit and MinLeaf.
//
// The zero value has the defaults of scikit-learn's RandomForestRegressor.
type Forest struct {
	Trees       int // 0 means 100
	MaxDepth    int // most splits from the root to a leaf; 0 means no bound
	MinSplit    int // fewest examples in a node that is split; 0 means 2
	MinLeaf     int // fewest examples in a leaf; 0 means 1
	MaxFeatures int // most features that a node draws to choose from; 0 means all

	Seed     uint64       // makes every random choice
	Progress emg.Progress // counts trees
}

// Validate reports a field that is out of range.
func (f Forest) Validate() error { return trees.Forest(f).Validate() }

// Train grows a forest on a set.
func (f Forest) Train(ctx context.Context, set Set) (*TreeModel, error) {
	return trainTrees(f, set, func(data trees.Data) (trees.Ensemble, error) { return trees.Forest(f).Grow(ctx, data, trees.Bagged) })
}

// ExtraTrees configures extremely randomised trees (Geurts, Ernst and Wehenkel, 2006).
// It has the fields of [Forest], but every tree learns from the whole set, and a node
// tries just one threshold for each feature, uniform over the feature's range there.
//
// The zero value has the defaults of scikit-learn's ExtraTreesRegressor.
type ExtraTrees Forest

// Validate reports a field that is out of range.
func (e ExtraTrees) Validate() error { return trees.Forest(e).Validate() }

// Train grows the trees on a set.
func (e ExtraTrees) Train(ctx context.Context, set Set) (*TreeModel, error) {
	return trainTrees(e, set, func(data trees.Data) (trees.Ensemble, error) { return trees.Forest(e).Grow(ctx, data, trees.Random) })
}

// Boosting configures gradient-boosted trees with a squared loss. Each output starts at
// its mean, and each round fits one tree to what remains of it. With G the sum of those
// residuals over the n examples of a node,
//
//	score = G² / (n + L2)
//	gain of a split = left score + right score − score
//	leaf = LearningRate × G / (n + L2)
//
// Splits lie between bins that hold about equal numbers of examples.
type Boosting struct {
	Rounds       int     // 0 means 100
	LearningRate float64 // at most 1; 0 means 0.1
	MaxDepth     int     // most splits from the root to a leaf; 0 means 8
	L2           float64 // penalty on the leaves; 0 means 1
	MinGain      float64 // least gain of a split, in the square of the target's unit
	MinLeaf      int     // fewest examples in a leaf; 0 means 20, or a twentieth of a smaller set
	Bins         int     // most bins for a feature, from 2 to 256; 0 means 256
	ExampleShare float64 // the chance that a tree learns from an example; 0 means 1
	FeatureShare float64 // the share of the features that a tree may use; 0 means 1
	Seed         uint64  // draws examples and features, if their shares are below 1

	// Progress counts rounds.
	Progress emg.Progress
}

// Validate reports a field that is out of range.
func (b Boosting) Validate() error {
	return cmp.Or(Forest{MinLeaf: b.MinLeaf}.Validate(), b.settings().Validate())
}

// Train boosts trees on a set.
func (b Boosting) Train(ctx context.Context, set Set) (*TreeModel, error) {
	b.MinLeaf = cmp.Or(b.MinLeaf, min(20, set.Len()/20))
	return trainTrees(b, set, func(data trees.Data) (trees.Ensemble, error) { return b.settings().Grow(ctx, data) })
}

func (b Boosting) settings() trees.Boosting {
	return trees.Boosting{
		Rounds: b.Rounds, LearningRate: cmp.Or(b.LearningRate, 0.1), MaxDepth: cmp.Or(b.MaxDepth, 8), L2: b.L2, MinGain: b.MinGain,
		MinChildWeight: float64(b.MinLeaf), Bins: b.Bins, ExampleShare: b.ExampleShare, FeatureShare: b.FeatureShare,
		Seed: b.Seed, Progress: b.Progress,
	}
}

func trainTrees(config interface{ Validate() error }, set Set, grow func(trees.Data) (trees.Ensemble, error)) (*TreeModel, error) {
	if err := cmp.Or(config.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	ensemble, err := grow(trees.Data{Vectors: set.Vectors, Targets: set.Targets})
	if err != nil {
		return nil, err
	}
	return &TreeModel{ensemble, len(set.Targets[0])}, nil
}

// TreeModel is a trained [Forest], [ExtraTrees] or [Boosting]. Features need no
// scaling, and a seed gives the same model on any number of cores.
type TreeModel struct {
	ensemble trees.Ensemble
	outputs  int
}

// Outputs implements [Regressor].
func (m *TreeModel) Outputs() int {
	if m == nil {
		return 0
	}
	return m.outputs
}

// Importances returns each feature's share of what the splits gained on the training
// set: for [Boosting] their mean gain, and otherwise the total fall in squared error,
// with every tree given the same weight. The shares sum to 1, or are all 0.
func (m *TreeModel) Importances() []float64 {
	if m == nil {
		return nil
	}
	return slices.Clone(m.ensemble.Importances)
}

// Predict implements [Regressor].
func (m *TreeModel) Predict(dst, x []float64) ([]float64, error) {
	if m.Outputs() == 0 {
		return nil, errUntrained("Forest")
	}
	if err := emg.ValidateVector(x, len(m.ensemble.Importances)); err != nil {
		return nil, err
	}
	dst = scratch.Resize(dst, m.outputs)
	m.ensemble.Sum(dst, x)
	return finiteOutputs(dst)
}
