package trees

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/trees/internal/gradsum"
)

// Boosting has the fields of tree.Boosting and regress.Boosting.
type Boosting struct {
	Rounds                     int
	LearningRate               float64
	MaxDepth                   int
	L2, MinGain                float64
	MinChildWeight             float64
	Bins                       int
	ExampleShare, FeatureShare float64
	Seed                       uint64
	Progress                   emg.Progress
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

// Grow boosts the trees of a valid Boosting. Their leaves add up to the logit of each
// class, or to each target.
func (b Boosting) Grow(ctx context.Context, data Data) (Ensemble, error) {
	b = b.withDefaults()
	t, err := newTable(ctx, data)
	if err != nil {
		return Ensemble{}, err
	}
	bins, err := newBinned(ctx, t, b.Bins)
	if err != nil {
		return Ensemble{}, err
	}
	state, start := newBooster(b, bins, t)
	e := Ensemble{Trees: start}
	for round, seed := range drawSeeds(b.Seed, b.Rounds) {
		trees, err := state.round(ctx, seed)
		if err != nil {
			return Ensemble{}, err
		}
		e.Trees = append(e.Trees, trees...)
		b.Progress.Report(round+1, b.Rounds)
	}
	e.Importances = state.importances()
	return e, nil
}
