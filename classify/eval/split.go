package eval

import (
	"fmt"
	"maps"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// Fold divides examples into those to learn from and those to score on. Both
// are indices in ascending order.
type Fold struct {
	Train, Test []int
}

var errNothingToSplit = fmt.Errorf("%w: no examples to split", emg.ErrEmpty)

// validate reports a fold that could not give an honest score on n examples.
func (f Fold) validate(n int) error {
	if len(f.Train) == 0 || len(f.Test) == 0 {
		return fmt.Errorf("%w: %d examples to train on and %d to test", emg.ErrEmpty, len(f.Train), len(f.Test))
	}
	for _, i := range slices.Concat(f.Train, f.Test) {
		if i < 0 || i >= n {
			return fmt.Errorf("%w: no example %d among %d", emg.ErrLength, i, n)
		}
	}
	trained := make([]bool, n)
	for _, i := range f.Train {
		trained[i] = true
	}
	for _, i := range f.Test {
		if trained[i] {
			return fmt.Errorf("%w: example %d is both trained on and tested", emg.ErrConfig, i)
		}
	}
	return nil
}

// KFold returns k folds that between them test every example once. It cuts the
// examples of each class, in their order, into k runs of nearly equal length,
// and fold i tests run i of every class. Nothing is shuffled, because
// neighbouring windows of a recording are near copies of each other. Every class
// needs k examples.
func KFold(labels []emg.Label, k int) ([]Fold, error) {
	if err := validateFoldCount(k); err != nil {
		return nil, err
	}
	sizes, err := classSizes(labels, k-1, fmt.Sprintf("%d folds", k))
	if err != nil {
		return nil, err
	}
	folds := make([]Fold, k)
	for i := range folds {
		folds[i] = split(labels, func(label emg.Label, rank int) bool {
			return int64(rank)*int64(k)/int64(sizes[label]) == int64(i)
		})
	}
	return folds, nil
}

// Holdout returns the fold that tests the first n examples of each class and
// trains on the others. Every class needs more than n examples.
func Holdout(labels []emg.Label, n int) (Fold, error) {
	if n < 1 {
		return Fold{}, fmt.Errorf("%w: holding out %d examples of each class; use 1 or more", emg.ErrConfig, n)
	}
	if _, err := classSizes(labels, n, fmt.Sprintf("holding out %d and keeping some", n)); err != nil {
		return Fold{}, err
	}
	return split(labels, func(_ emg.Label, rank int) bool { return rank < n }), nil
}

// Pick returns the items at the indices. It is an indexing operation: they must
// be in range, as for a slice.
func Pick[T any](items []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, at := range indices {
		picked[i] = items[at]
	}
	return picked
}

// Subset returns the examples at the indices, as [Pick] does. They share their
// vectors with set.
func Subset(set classify.Set, indices []int) classify.Set {
	return classify.Set{Vectors: Pick(set.Vectors, indices), Labels: Pick(set.Labels, indices)}
}

func validateFoldCount(k int) error {
	if k < 2 {
		return fmt.Errorf("%w: %d folds; use 2 or more", emg.ErrConfig, k)
	}
	return nil
}

// classSizes counts the examples of each class, which must be more than tooFew.
func classSizes(labels []emg.Label, tooFew int, purpose string) (map[emg.Label]int, error) {
	if len(labels) == 0 {
		return nil, errNothingToSplit
	}
	sizes := make(map[emg.Label]int)
	for _, label := range labels {
		sizes[label]++
	}
	for _, label := range slices.Sorted(maps.Keys(sizes)) {
		if sizes[label] <= tooFew {
			return nil, fmt.Errorf("%w: class %v has %d examples, too few for %s", emg.ErrTooShort, label, sizes[label], purpose)
		}
	}
	return sizes, nil
}

// split asks tested about each example, given its rank within its class.
func split(labels []emg.Label, tested func(label emg.Label, rank int) bool) Fold {
	ranks := make(map[emg.Label]int)
	return partition(len(labels), func(i int) bool {
		ranks[labels[i]]++
		return tested(labels[i], ranks[labels[i]]-1)
	})
}

// partition asks tested about each of n examples, in order.
func partition(n int, tested func(i int) bool) Fold {
	var fold Fold
	for i := range n {
		if tested(i) {
			fold.Test = append(fold.Test, i)
		} else {
			fold.Train = append(fold.Train, i)
		}
	}
	return fold
}
