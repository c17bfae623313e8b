package recognize

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
)

// The paper cuts its training trials into five folds and validates on three. Its
// multi-holdout starts ten networks for each threshold.
const (
	chavesFolds     = 5
	chavesFoldsUsed = 3
	chavesStarts    = 10
)

// chavesTuner chooses the threshold for one set-up of a study.
type chavesTuner struct {
	*ChavesStudy
	config     Chaves
	untrained  ChavesModel
	thresholds []float64
}

// train tunes and trains a valid set-up. The validation trials are for
// TuneHoldout.
func (s *ChavesStudy) train(ctx context.Context, c Chaves, validation []int) (*ChavesModel, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	sizes, err := classSizes(s.labels(s.training), c.Classes)
	if err != nil {
		return nil, err
	}
	t := chavesTuner{ChavesStudy: s, config: c}
	if t.untrained, err = c.untrained(s.format); err != nil {
		return nil, err
	}
	if t.thresholds, err = s.withinReach(c.candidates(s.format.Channels)); err != nil {
		return nil, err
	}

	threshold, start := t.thresholds[0], 0
	switch c.Tuning {
	case TuneCV:
		threshold, err = t.crossValidate(ctx, sizes)
	case TuneHoldout:
		threshold, start, err = t.multiHoldout(ctx, validation)
	case TuneNone:
	}
	if err != nil {
		return nil, err
	}
	return s.fit(ctx, t.untrained, t.key(threshold, allTraining, start), s.training)
}

// withinReach drops the thresholds that the training trials never cross. With
// such a threshold a model would answer rest to everything.
func (s *ChavesStudy) withinReach(thresholds []float64) ([]float64, error) {
	low, high := math.Inf(1), 0.0
	for _, i := range s.training {
		energies, err := chavesDetector(0).Energies(nil, s.trials[i].Signal)
		if err != nil {
			return nil, fmt.Errorf("training trial %d: %w", i, err)
		}
		low, high = min(low, slices.Min(energies)), max(high, slices.Max(energies))
	}
	crossed := slices.DeleteFunc(slices.Clone(thresholds), func(t float64) bool { return t <= low || t > high })
	if len(crossed) == 0 {
		return nil, fmt.Errorf("%w: no threshold of %v parts rest from activity, as the training trials' energy runs from %.3g to %.3g; "+
			"scale the signal to a full scale of 1, or set Thresholds within that range", emg.ErrConfig, thresholds, low, high)
	}
	return crossed, nil
}

// key names the network that begins at the set-up's start-th random weights.
func (t chavesTuner) key(threshold float64, fold, start int) chavesNetworkKey {
	seed := rand.NewPCG(t.config.Seed, uint64(start)).Uint64()
	return chavesNetworkKey{chavesBasis{threshold, fold}, t.config.Hidden, seed}
}

// crossValidate returns the threshold that does best on held-out training
// trials, each taken as one window.
func (t chavesTuner) crossValidate(ctx context.Context, classSizes []int) (float64, error) {
	if single := slices.Index(classSizes, 1); single >= 0 {
		return 0, fmt.Errorf("%w: class %s has one training trial, and cross-validation needs two; record another or use TuneNone",
			emg.ErrTooShort, t.config.Classes.Name(emg.Label(single)))
	}
	folds, err := eval.KFold(t.labels(t.training), min(chavesFolds, slices.Min(classSizes)))
	if err != nil {
		return 0, err
	}
	whole := t.untrained
	whole.windows = emg.Sliding{Size: math.MaxInt}

	search := eval.Search[float64]{Candidates: t.thresholds, Runs: min(chavesFoldsUsed, len(folds)), Progress: t.config.Progress}
	choice, err := search.Run(ctx, func(threshold float64, fold int) (float64, error) {
		return t.accuracy(ctx, whole, t.key(threshold, fold, 0), folds[fold])
	})
	return choice.Best, err
}

// multiHoldout returns the threshold and the start of the network that does best
// on the validation trials.
func (t chavesTuner) multiHoldout(ctx context.Context, validation []int) (threshold float64, start int, err error) {
	search := eval.Search[float64]{Candidates: t.thresholds, Runs: chavesStarts, BestRun: true, Progress: t.config.Progress}
	choice, err := search.Run(ctx, func(threshold float64, start int) (float64, error) {
		return t.accuracy(ctx, t.untrained, t.key(threshold, allTraining, start), eval.Fold{Train: t.training, Test: validation})
	})
	return choice.Best, choice.Run, err
}

func (t chavesTuner) accuracy(ctx context.Context, untrained ChavesModel, key chavesNetworkKey, fold eval.Fold) (float64, error) {
	model, err := t.fit(ctx, untrained, key, fold.Train)
	if err != nil {
		return 0, err
	}
	confusion, err := t.score(ctx, model, key.fold, fold.Test)
	if err != nil {
		return 0, err
	}
	return confusion.Accuracy(), nil
}
