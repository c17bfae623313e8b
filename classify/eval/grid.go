package eval

import (
	"context"
	"fmt"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// Grid returns a copy of each candidate for each of the values, which set puts
// into the copy. The values vary fastest. Call it again on the result for each
// further parameter, and give that to a [Search]. A nil set gives no candidates.
func Grid[P, V any](candidates []P, values []V, set func(candidate *P, value V)) []P {
	if set == nil {
		return nil
	}
	grid := make([]P, 0, len(candidates)*len(values))
	for _, candidate := range candidates {
		for _, value := range values {
			grid = append(grid, candidate)
			set(&grid[len(grid)-1], value)
		}
	}
	return grid
}

// CrossValidate is Run with a run for each fold of cv, in which the trainer that
// a candidate stands for is scored. On a [Grid] it is a grid search.
//
// The best of many scores is optimistic. Measure the choice on examples that are
// not in set.
func (s Search[P]) CrossValidate(ctx context.Context, cv CrossValidation, set classify.Set, trainer func(candidate P) classify.Trainer) (Choice[P], error) {
	if s.Runs != 0 || s.BestRun {
		return Choice[P]{}, fmt.Errorf("%w: cross-validation takes the mean over its folds; leave Runs and BestRun unset", emg.ErrConfig)
	}
	if trainer == nil {
		return Choice[P]{}, errNoTrainer
	}
	folds, err := cv.split(set)
	if err != nil {
		return Choice[P]{}, err
	}
	s.Runs = len(folds)
	return s.Run(ctx, func(candidate P, fold int) (float64, error) {
		confusion, err := testFold(ctx, set, folds[fold], trainer(candidate))
		if err != nil {
			return 0, err
		}
		return cv.score(confusion)
	})
}
