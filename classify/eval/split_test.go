package eval_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestKFoldKeepsNeighboursTogether(t *testing.T) {
	got, err := eval.KFold([]emg.Label{1, 1, 2, 1, 1, 2}, 2)
	testkit.NoError(t, err)
	want := []eval.Fold{{Train: []int{3, 4, 5}, Test: []int{0, 1, 2}}, {Train: []int{0, 1, 2}, Test: []int{3, 4, 5}}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestKFoldIsAStratifiedPartition(t *testing.T) {
	rng := testkit.Rand(1)
	for range 100 {
		k := 2 + rng.IntN(5)
		var labels []emg.Label
		sizes := make([]int, 1+rng.IntN(4))
		for class := range sizes {
			sizes[class] = k + rng.IntN(12)
			labels = append(labels, slices.Repeat([]emg.Label{emg.Label(class)}, sizes[class])...)
		}
		rng.Shuffle(len(labels), reflect.Swapper(labels))
		folds, err := eval.KFold(labels, k)
		testkit.NoError(t, err)

		var tested []int
		for _, fold := range folds {
			tested = append(tested, fold.Test...)
			if !coversOnce(slices.Concat(fold.Train, fold.Test), len(labels)) {
				t.Fatalf("%v does not divide %d examples", fold, len(labels))
			}
			counts := make([]int, len(sizes))
			for _, label := range eval.Pick(labels, fold.Test) {
				counts[label]++
			}
			for class, n := range counts {
				if n < sizes[class]/k || n > (sizes[class]+k-1)/k {
					t.Fatalf("one of %d folds tests %d of %d examples", k, n, sizes[class])
				}
			}
		}
		if !coversOnce(tested, len(labels)) {
			t.Fatalf("the folds test %v of %d examples", tested, len(labels))
		}
	}
}

func coversOnce(indices []int, n int) bool {
	for i, at := range slices.Sorted(slices.Values(indices)) {
		if at != i {
			return false
		}
	}
	return len(indices) == n
}

func TestHoldout(t *testing.T) {
	got, err := eval.Holdout([]emg.Label{1, 1, 1, 2, 1, 2, 2}, 2)
	testkit.NoError(t, err)
	if want := (eval.Fold{Train: []int{2, 4, 6}, Test: []int{0, 1, 3, 5}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSplitErrors(t *testing.T) {
	labels := []emg.Label{1, 1, 1, 2, 2}
	_, err := eval.KFold(labels, 1)
	testkit.IsError(t, err, emg.ErrConfig, "1 folds")
	_, err = eval.KFold(labels, 3)
	testkit.IsError(t, err, emg.ErrTooShort, "class 2 has 2", "3 folds")
	_, err = eval.KFold(nil, 2)
	testkit.IsError(t, err, emg.ErrEmpty)
	_, err = eval.Holdout(labels, 0)
	testkit.IsError(t, err, emg.ErrConfig, "0 examples")
	_, err = eval.Holdout(labels, 2)
	testkit.IsError(t, err, emg.ErrTooShort, "class 2 has 2")
	_, err = eval.Holdout(labels, math.MaxInt)
	testkit.IsError(t, err, emg.ErrTooShort, "class 1 has 3")
}
