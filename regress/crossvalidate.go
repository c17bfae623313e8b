package regress

import (
	"context"
	"fmt"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/parallel"
)

// CrossValidation scores a way of training: in each fold it trains a new model and
// tests it on the examples held out. Give it a [Pipeline], and the scaler and the
// reducer never see those either.
//
// It never separates neighbouring examples unless Folds does.
type CrossValidation struct {
	// Groups is the repetition or the person of each example, and each group is held
	// out in turn. Without Groups or Folds, the examples must be in the order of
	// recording, and are cut into five stretches.
	Groups []int
	// Folds is any other split, such as that of eval.GroupKFold.
	Folds []eval.Fold

	// Metric scores a fold, and higher is better. Nil means R2.
	Metric func(Scores) float64
	// Progress counts the folds of Run.
	Progress emg.Progress
}

// Result is what a [CrossValidation] found.
type Result struct {
	Score float64  // the mean of the metric over the folds
	Folds []Scores // those of each fold
}

// Validate reports fields that contradict each other, whatever the examples.
func (cv CrossValidation) Validate() error {
	return eval.CrossValidation{Groups: cv.Groups, Folds: cv.Folds}.Validate()
}

// Run cross-validates train on a set. It trains several folds at once.
func (cv CrossValidation) Run(ctx context.Context, set Set, train Trainer) (Result, error) {
	folds, err := cv.split(set)
	if err != nil {
		return Result{}, err
	}
	r := Result{Folds: make([]Scores, len(folds))}
	err = parallel.For(ctx, len(folds), parallel.Workers(len(folds)), cv.Progress, func(_, i int) (err error) {
		if r.Folds[i], err = testFold(ctx, set, folds[i], train); err != nil {
			return fmt.Errorf("fold %d: %w", i, err)
		}
		return nil
	})
	if err != nil {
		return Result{}, err
	}
	for _, s := range r.Folds {
		r.Score += cv.score(s) / float64(len(folds))
	}
	if !numeric.Finite(r.Score) {
		return Result{}, fmt.Errorf("%w: the score is %v", emg.ErrNonFinite, r.Score)
	}
	return r, nil
}

// Search runs a search with a run for each fold of cv, in which the trainer that a
// candidate stands for is scored. On an eval.Grid it is a grid search.
//
// The best of many scores is optimistic. Measure the choice on examples that are not
// in set.
func Search[P any](ctx context.Context, s eval.Search[P], cv CrossValidation, set Set, trainer func(candidate P) Trainer) (eval.Choice[P], error) {
	if s.Runs != 0 || s.BestRun {
		return eval.Choice[P]{}, fmt.Errorf("%w: cross-validation takes the mean over its folds; leave Runs and BestRun unset", emg.ErrConfig)
	}
	if trainer == nil {
		return eval.Choice[P]{}, errNoTrainer
	}
	folds, err := cv.split(set)
	if err != nil {
		return eval.Choice[P]{}, err
	}
	s.Runs = len(folds)
	return s.Run(ctx, func(candidate P, fold int) (float64, error) {
		scores, err := testFold(ctx, set, folds[fold], trainer(candidate))
		if err != nil {
			return 0, err
		}
		return cv.score(scores), nil
	})
}

var errNoTrainer = fmt.Errorf("%w: the trainer is nil; make one with regress.TrainerOf", emg.ErrConfig)

// testFold trains on one side of a fold and predicts the other.
func testFold(ctx context.Context, set Set, fold eval.Fold, train Trainer) (Scores, error) {
	if train == nil {
		return Scores{}, errNoTrainer
	}
	model, err := train(ctx, set.Subset(fold.Train))
	if err != nil {
		return Scores{}, err
	}
	return Evaluate(ctx, model, set.Subset(fold.Test))
}

// split checks the set and returns its folds, which are those of a single class.
func (cv CrossValidation) split(set Set) ([]eval.Fold, error) {
	if err := set.Validate(); err != nil {
		return nil, err
	}
	if len(cv.Groups)+len(cv.Folds) == 0 && set.Len() < 5 {
		return nil, fmt.Errorf("%w: %d examples, too few for 5 folds", emg.ErrTooShort, set.Len())
	}
	return eval.CrossValidation{Groups: cv.Groups, Folds: cv.Folds}.Split(make([]emg.Label, set.Len()))
}

func (cv CrossValidation) score(s Scores) float64 {
	if cv.Metric == nil {
		return s.R2
	}
	return cv.Metric(s)
}
