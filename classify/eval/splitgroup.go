package eval

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
)

// HoldoutGroups returns the fold that tests the examples of some groups and
// trains on the others. Element i of groups is the group of example i: with its
// repetition, this is the split by repetition.
func HoldoutGroups[G ~int | ~string](groups []G, test ...G) (Fold, error) {
	all, err := distinctGroups(groups, 2)
	if err != nil {
		return Fold{}, err
	}
	for _, group := range test {
		if !slices.Contains(all, group) {
			return Fold{}, fmt.Errorf("%w: no example is in group %v; choose among %v", emg.ErrConfig, group, all)
		}
	}
	fold := partition(len(groups), func(i int) bool { return slices.Contains(test, groups[i]) })
	if len(fold.Train) == 0 || len(fold.Test) == 0 {
		return Fold{}, fmt.Errorf("%w: testing groups %v of %v; test some and keep some to train on", emg.ErrConfig, test, all)
	}
	return fold, nil
}

// LeaveOneGroupOut returns a fold for each group, in ascending order, that tests
// that group alone. With each example's person as its group, this is
// leave-one-subject-out.
func LeaveOneGroupOut[G ~int | ~string](groups []G) ([]Fold, error) {
	all, err := distinctGroups(groups, 2)
	if err != nil {
		return nil, err
	}
	return dealGroups(groups, all, len(all)), nil
}

// GroupKFold returns k folds that between them test every example once, and
// never divide a group. It deals the groups to the folds in turn, in ascending
// order, so that each fold has early and late repetitions.
func GroupKFold[G ~int | ~string](groups []G, k int) ([]Fold, error) {
	if err := validateFoldCount(k); err != nil {
		return nil, err
	}
	all, err := distinctGroups(groups, k)
	if err != nil {
		return nil, err
	}
	return dealGroups(groups, all, k), nil
}

// distinctGroups returns the groups in ascending order.
func distinctGroups[G ~int | ~string](groups []G, fewest int) ([]G, error) {
	if len(groups) == 0 {
		return nil, errNothingToSplit
	}
	all := slices.Compact(slices.Sorted(slices.Values(groups)))
	if len(all) < fewest {
		return nil, fmt.Errorf("%w: the groups are %v, and the split needs %d", emg.ErrTooShort, all, fewest)
	}
	return all, nil
}

func dealGroups[G ~int | ~string](groups, all []G, k int) []Fold {
	tester := make([]int, len(groups))
	for i, group := range groups {
		rank, _ := slices.BinarySearch(all, group)
		tester[i] = rank % k
	}
	folds := make([]Fold, k)
	for fold := range folds {
		folds[fold] = partition(len(groups), func(i int) bool { return tester[i] == fold })
	}
	return folds
}
