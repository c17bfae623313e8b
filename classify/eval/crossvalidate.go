package eval

import (
	"context"
	"fmt"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// CrossValidation scores a way of training: in each fold it trains a new model
// and tests it on the examples held out. Give it a [classify.Pipeline], and the
// scaler and the reducer never see those either.
//
// It never separates neighbouring examples unless Folds does.
type CrossValidation struct {
	// Groups is the repetition or the person of each example, and each group is
	// held out in turn. Without Groups or Folds, the examples must be in the order
	// of recording, and [KFold] cuts each class into five stretches.
	Groups []int
	// Folds is any other split.
	Folds []Fold

	// Metric scores a fold, and higher is better. Nil means (*Confusion).Accuracy.
	Metric func(*Confusion) float64
	// Progress counts the folds of Run.
	Progress emg.Progress
}

// Result is what a [CrossValidation] found.
type Result struct {
	Score  float64      // the mean of the metric over the folds
	Folds  []*Confusion // the predictions of each fold
	Pooled *Confusion   // their sum
}

// Validate reports fields that contradict each other, whatever the examples.
func (cv CrossValidation) Validate() error {
	if len(cv.Groups) > 0 && len(cv.Folds) > 0 {
		return fmt.Errorf("%w: both Groups and Folds are set; use one", emg.ErrConfig)
	}
	return nil
}

// Run cross-validates train on a set. It trains several folds at once.
func (cv CrossValidation) Run(ctx context.Context, set classify.Set, train classify.Trainer) (Result, error) {
	folds, err := cv.split(set)
	if err != nil {
		return Result{}, err
	}
	r := Result{Folds: make([]*Confusion, len(folds)), Pooled: new(Confusion)}
	err = cv.each(ctx, folds, func(i int, fold Fold) (err error) {
		r.Folds[i], err = testFold(ctx, set, fold, train)
		return err
	})
	if err != nil {
		return Result{}, err
	}
	for _, c := range r.Folds {
		score, err := cv.score(c)
		if err != nil {
			return Result{}, err
		}
		r.Score += score
		r.Pooled.Merge(c)
	}
	r.Score /= float64(len(folds))
	return r, nil
}

var errNoTrainer = fmt.Errorf("%w: the trainer is nil; make one with classify.TrainerOf", emg.ErrConfig)

// testFold trains on one side of a fold and predicts the other.
func testFold(ctx context.Context, set classify.Set, fold Fold, train classify.Trainer) (*Confusion, error) {
	if train == nil {
		return nil, errNoTrainer
	}
	model, err := train(ctx, Subset(set, fold.Train))
	if err != nil {
		return nil, err
	}
	return Evaluate(ctx, model, Subset(set, fold.Test))
}

// split checks the set and returns its folds.
func (cv CrossValidation) split(set classify.Set) ([]Fold, error) {
	if err := set.Validate(); err != nil {
		return nil, err
	}
	return cv.Split(set.Labels)
}

// Split returns the folds that cv makes of examples with these labels.
func (cv CrossValidation) Split(labels []emg.Label) ([]Fold, error) {
	switch err := cv.Validate(); {
	case err != nil:
		return nil, err
	case len(cv.Folds) > 0:
		for i, fold := range cv.Folds {
			if err := fold.validate(len(labels)); err != nil {
				return nil, fmt.Errorf("fold %d: %w", i, err)
			}
		}
		return cv.Folds, nil
	case len(cv.Groups) == 0:
		return KFold(labels, 5)
	case len(cv.Groups) != len(labels):
		return nil, fmt.Errorf("%w: Groups has %d values for %d examples", emg.ErrLength, len(cv.Groups), len(labels))
	}
	return LeaveOneGroupOut(cv.Groups)
}

// each runs job for every fold, on all cores.
func (cv CrossValidation) each(ctx context.Context, folds []Fold, job func(i int, fold Fold) error) error {
	return parallel.For(ctx, len(folds), parallel.Workers(len(folds)), cv.Progress, func(_, i int) error {
		if err := job(i, folds[i]); err != nil {
			return fmt.Errorf("fold %d: %w", i, err)
		}
		return nil
	})
}

func (cv CrossValidation) score(c *Confusion) (float64, error) {
	if cv.Metric == nil {
		return c.Accuracy(), nil
	}
	score := cv.Metric(c)
	return score, validateScore(score)
}
