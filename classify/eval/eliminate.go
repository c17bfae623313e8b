package eval

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// Elimination configures recursive feature elimination with cross-validation,
// scikit-learn's RFECV. In each fold it trains a model, scores it, drops the
// columns that the model found least important, and repeats. The count of
// columns that scores best over the folds, or the lowest such count, is then
// reached the same way on the whole set.
type Elimination struct {
	Step       int // columns dropped at a time; 0 means 1
	MinColumns int // the fewest to try; 0 means 1

	// Progress counts the folds, and then the whole set.
	Progress emg.Progress
}

// Selection is the result of an [Elimination].
type Selection struct {
	Columns classify.Columns // those kept, in ascending order
	Ranks   []int            // of each column: 1 if kept, 2 if among the last dropped, and so on
	Counts  []int            // the numbers of columns that were tried, ascending
	Scores  []float64        // for each count, the mean over the folds
}

// Validate reports a field that is negative.
func (e Elimination) Validate() error {
	if e.Step < 0 || e.MinColumns < 0 {
		return fmt.Errorf("%w: Step is %d and MinColumns %d; neither may be negative", emg.ErrConfig, e.Step, e.MinColumns)
	}
	return nil
}

// CrossValidate chooses among the columns of a set, by the folds and the metric
// of cv. The models of train must have a method Importances() []float64 with a
// value for each column, as those of classify/tree do. Of equally important
// columns the first is dropped.
func (e Elimination) CrossValidate(ctx context.Context, cv CrossValidation, set classify.Set, train classify.Trainer) (Selection, error) {
	folds, err := cv.split(set)
	if err != nil {
		return Selection{}, err
	}
	counts, err := e.counts(len(set.Vectors[0]))
	if err != nil {
		return Selection{}, err
	}
	steps := len(folds) + 1
	cv.Progress = func(done, _ int) { e.Progress.Report(done, steps) }

	scores, err := cv.scoreCounts(ctx, set, train, folds, counts)
	if err != nil {
		return Selection{}, err
	}
	top := slices.Max(scores)
	best := slices.IndexFunc(scores, func(score float64) bool { return ties(score, top) })

	s := Selection{Ranks: make([]int, len(set.Vectors[0])), Counts: counts, Scores: scores}
	for i := range s.Ranks {
		s.Ranks[i] = len(counts) - best + 1
	}
	err = eliminate(ctx, set, train, counts[best:], func(_ int, kept classify.Columns, _ classify.Classifier) error {
		s.Columns = kept
		for _, column := range kept {
			s.Ranks[column]--
		}
		return nil
	})
	if err != nil {
		return Selection{}, err
	}
	e.Progress.Report(steps, steps)
	return s, nil
}

// counts returns the numbers of columns to try, in ascending order.
func (e Elimination) counts(columns int) ([]int, error) {
	if e.Validate() != nil || e.MinColumns > columns {
		return nil, fmt.Errorf("%w: dropping %d columns at a time from %d down to %d; Step must not be negative, and MinColumns must be 1 to %d",
			emg.ErrConfig, e.Step, columns, e.MinColumns, columns)
	}
	fewest := max(e.MinColumns, 1)
	counts := []int{fewest}
	for n := columns; n > fewest; n -= max(e.Step, 1) {
		counts = append(counts, n)
	}
	slices.Sort(counts)
	return counts, nil
}

// scoreCounts returns the mean score over the folds with each count of columns.
func (cv CrossValidation) scoreCounts(ctx context.Context, set classify.Set, train classify.Trainer, folds []Fold, counts []int) ([]float64, error) {
	scores := make([][]float64, len(folds))
	err := cv.each(ctx, folds, func(i int, fold Fold) error {
		scores[i] = make([]float64, len(counts))
		test := Subset(set, fold.Test)
		return eliminate(ctx, Subset(set, fold.Train), train, counts, func(round int, _ classify.Columns, model classify.Classifier) error {
			confusion, err := Evaluate(ctx, model, test)
			if err == nil {
				scores[i][round], err = cv.score(confusion)
			}
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	means := make([]float64, len(counts))
	for _, fold := range scores {
		for round, score := range fold {
			means[round] += score / float64(len(folds))
		}
	}
	return means, nil
}

// eliminate trains on each count of columns, from the last down, and shows visit
// the index of the count, the columns and the model, which takes whole vectors.
func eliminate(ctx context.Context, set classify.Set, train classify.Trainer, counts []int, visit func(round int, kept classify.Columns, model classify.Classifier) error) error {
	if train == nil {
		return errNoTrainer
	}
	kept := indices(len(set.Vectors[0]))
	for round := len(counts) - 1; round >= 0; round-- {
		model, err := classify.Pipeline{Steps: []classify.Fitter{classify.Columns(kept).Fit}, Classifier: train}.Train(ctx, set)
		if err != nil {
			return err
		}
		importances, err := importancesOf(model.Classifier(), len(kept))
		if err != nil {
			return err
		}
		if err := visit(round, kept, model); err != nil {
			return err
		}
		if round > 0 {
			kept = Pick(kept, highest(importances, counts[round-1]))
		}
	}
	return nil
}

func importancesOf(model classify.Classifier, columns int) ([]float64, error) {
	weighed, ok := model.(interface{ Importances() []float64 })
	if !ok {
		return nil, fmt.Errorf("%w: a %T has no Importances method; eliminate with a model of classify/tree", emg.ErrConfig, model)
	}
	importances := weighed.Importances()
	if err := emg.ValidateVector(importances, columns); err != nil {
		return nil, fmt.Errorf("the model's importances: %w", err)
	}
	return importances, nil
}

// highest returns the indices of the n highest values, in ascending order.
func highest(values []float64, n int) []int {
	order := indices(len(values))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return slices.Sorted(slices.Values(order[len(order)-n:]))
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
