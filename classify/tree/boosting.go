package tree

import (
	"context"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/trees"
)

// Boosting configures gradient-boosted trees with the objective of XGBoost (Chen
// and Guestrin, 2016). Each round fits one tree for each class to the gradients
// of the softmax loss, or for two classes one tree to those of the logistic
// loss. With G and H the sums of the first and second derivatives over a node,
//
//	score = G² / (H + L2)
//	gain of a split = left score + right score − score
//	leaf = −LearningRate × G / (H + L2)
//
// Splits lie between bins that hold about equal numbers of examples.
//
// The zero value has the defaults of XGBClassifier with the hist method. To do
// without L2 or MinChildWeight, give it a tiny value.
type Boosting struct {
	Rounds         int     // 0 means 100
	LearningRate   float64 // at most 1; 0 means 0.3
	MaxDepth       int     // most splits from the root to a leaf; 0 means 6
	L2             float64 // penalty on the leaves; 0 means 1
	MinGain        float64 // least gain of a split: XGBoost's gamma
	MinChildWeight float64 // least H in a leaf; 0 means 1, which takes 2 examples or many more
	Bins           int     // most bins for a feature, from 2 to 256; 0 means 256
	ExampleShare   float64 // the chance that a tree learns from an example; 0 means 1
	FeatureShare   float64 // the share of the features that a tree may use; 0 means 1
	Seed           uint64  // draws examples and features, if their shares are below 1

	// Progress counts rounds.
	Progress emg.Progress
}

// Validate reports a field that is out of range.
func (b Boosting) Validate() error { return trees.Boosting(b).Validate() }

// Train boosts trees on a set.
func (b Boosting) Train(ctx context.Context, set classify.Set) (*Model, error) {
	return trainModel(b, set, true, func(data trees.Data) (trees.Ensemble, error) { return trees.Boosting(b).Grow(ctx, data) })
}
