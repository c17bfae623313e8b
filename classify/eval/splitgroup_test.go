package eval_test

import (
	"reflect"
	"testing"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestGroupedSplits(t *testing.T) {
	repetitions := []int{7, 1, 2, 2, 5, 1}
	fold, err := eval.HoldoutGroups(repetitions, 2, 7)
	testkit.NoError(t, err)
	even := eval.Fold{Train: []int{1, 4, 5}, Test: []int{0, 2, 3}}
	if !reflect.DeepEqual(fold, even) {
		t.Errorf("holding out 2 and 7: %v", fold)
	}

	folds, err := eval.GroupKFold(repetitions, 2)
	testkit.NoError(t, err)
	if !reflect.DeepEqual(folds, []eval.Fold{{Train: even.Test, Test: even.Train}, even}) {
		t.Errorf("two folds: %v", folds)
	}

	folds, err = eval.LeaveOneGroupOut([]string{"S2", "S1", "S3", "S1"})
	testkit.NoError(t, err)
	want := []eval.Fold{{Train: []int{0, 2}, Test: []int{1, 3}}, {Train: []int{1, 2, 3}, Test: []int{0}}, {Train: []int{0, 1, 3}, Test: []int{2}}}
	if !reflect.DeepEqual(folds, want) {
		t.Errorf("leaving out one person: %v", folds)
	}
}

func TestGroupedSplitErrors(t *testing.T) {
	groups := []int{1, 1, 2}
	_, err := eval.HoldoutGroups(groups, 2, 5)
	testkit.IsError(t, err, emg.ErrConfig, "group 5", "[1 2]")
	_, err = eval.HoldoutGroups(groups, 1, 2)
	testkit.IsError(t, err, emg.ErrConfig, "keep some")
	_, err = eval.HoldoutGroups(groups)
	testkit.IsError(t, err, emg.ErrConfig, "test some")
	_, err = eval.HoldoutGroups(nil, 1)
	testkit.IsError(t, err, emg.ErrEmpty)
	_, err = eval.LeaveOneGroupOut([]string{"S1", "S1"})
	testkit.IsError(t, err, emg.ErrTooShort, "[S1]", "needs 2")
	_, err = eval.GroupKFold(groups, 3)
	testkit.IsError(t, err, emg.ErrTooShort, "needs 3")
	_, err = eval.GroupKFold(groups, 0)
	testkit.IsError(t, err, emg.ErrConfig, "0 folds")
}
