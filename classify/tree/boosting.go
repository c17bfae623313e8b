package tree

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/tree/internal/gradsum"
	"github.com/semg-go/semg/emg"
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
func (b Boosting) Validate() error {
	if b.Bins < 0 || b.Bins == 1 || b.Bins > gradsum.Bins {
		return fmt.Errorf("%w: Bins is %d; use 2 to %d", emg.ErrConfig, b.Bins, gradsum.Bins)
	}
	return cmp.Or(
		validateCount("Rounds", b.Rounds, maxTrees),
		validateCount("MaxDepth", b.MaxDepth, math.MaxInt),
		validateShare("LearningRate", b.LearningRate),
		validateShare("ExampleShare", b.ExampleShare),
		validateShare("FeatureShare", b.FeatureShare),
		validateAmount("L2", b.L2),
		validateAmount("MinGain", b.MinGain),
		validateAmount("MinChildWeight", b.MinChildWeight),
	)
}

func validateShare(field string, v float64) error {
	if !(v >= 0 && v <= 1) {
		return fmt.Errorf("%w: %s is %v; use 0 to 1", emg.ErrConfig, field, v)
	}
	return nil
}

func validateAmount(field string, v float64) error {
	if !(v >= 0) || math.IsInf(v, 0) {
		return fmt.Errorf("%w: %s is %v; it must be finite and not negative", emg.ErrConfig, field, v)
	}
	return nil
}

func (b Boosting) withDefaults() Boosting {
	b.Rounds = cmp.Or(b.Rounds, 100)
	b.LearningRate = cmp.Or(b.LearningRate, 0.3)
	b.MaxDepth = cmp.Or(b.MaxDepth, 6)
	b.L2 = cmp.Or(b.L2, 1)
	b.MinChildWeight = cmp.Or(b.MinChildWeight, 1)
	b.Bins = cmp.Or(b.Bins, gradsum.Bins)
	b.ExampleShare = cmp.Or(b.ExampleShare, 1)
	b.FeatureShare = cmp.Or(b.FeatureShare, 1)
	return b
}

// Train boosts trees on a set.
func (b Boosting) Train(ctx context.Context, set classify.Set) (*Model, error) {
	if err := b.Validate(); err != nil {
		return nil, err
	}
	b = b.withDefaults()
	t, err := newTable(ctx, set)
	if err != nil {
		return nil, err
	}
	bins, err := newBinned(ctx, t, b.Bins)
	if err != nil {
		return nil, err
	}
	m := &Model{labels: t.labels, logits: true}
	state := newBooster(b, bins, t.classes, len(t.labels))
	for round, seed := range drawSeeds(b.Seed, b.Rounds) {
		trees, err := state.round(ctx, seed)
		if err != nil {
			return nil, err
		}
		m.trees = append(m.trees, trees...)
		b.Progress.Report(round+1, b.Rounds)
	}
	m.importances = state.importances()
	return m, nil
}
