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

// inOrder returns that many labels of class 0, then of class 1, and so on.
func inOrder(sizes ...int) (labels []emg.Label) {
	for class, n := range sizes {
		labels = append(labels, slices.Repeat([]emg.Label{emg.Label(class)}, n)...)
	}
	return labels
}

func checkFold(t *testing.T, fold eval.Fold, n int) {
	t.Helper()
	if !coversOnce(slices.Concat(fold.Train, fold.Test), n) || !slices.IsSorted(fold.Train) || !slices.IsSorted(fold.Test) {
		t.Fatalf("%v does not divide %d examples in order", fold, n)
	}
}

func TestRandomHoldoutTestsEveryExampleEquallyOften(t *testing.T) {
	const n, seeds = 10, 2000
	shares := make([]float64, n)
	for seed := range uint64(seeds) {
		fold, err := eval.RandomHoldout(n, 0.3, seed)
		testkit.NoError(t, err)
		checkFold(t, fold, n)
		again, err := eval.RandomHoldout(n, 0.3, seed)
		if err != nil || len(fold.Test) != 3 || !reflect.DeepEqual(fold, again) {
			t.Fatalf("seed %d gave %v, then %v, %v", seed, fold, again, err)
		}
		for _, i := range fold.Test {
			shares[i] += 1.0 / seeds
		}
	}
	testkit.AllNear(t, "shares", shares, slices.Repeat([]float64{0.3}, n), 0, 0.04) // four deviations
}

func TestStratifiedHoldoutKeepsEveryClassOnBothSides(t *testing.T) {
	labels := inOrder(50, 16, 2)
	for fraction, want := range map[float64][]emg.Label{0.1: inOrder(5, 2, 1), 0.999: inOrder(49, 15, 1)} {
		fold, err := eval.StratifiedHoldout(labels, fraction, 1)
		testkit.NoError(t, err)
		checkFold(t, fold, len(labels))
		if got := eval.Pick(labels, fold.Test); !slices.Equal(got, want) {
			t.Errorf("a fraction %v tests %v", fraction, got)
		}
	}
}

func TestShuffledKFold(t *testing.T) {
	labels := inOrder(30, 6)
	folds, err := eval.ShuffledKFold(labels, 3, 1)
	testkit.NoError(t, err)
	var tested []int
	for _, fold := range folds {
		checkFold(t, fold, len(labels))
		if got := eval.Pick(labels, fold.Test); !slices.Equal(got, inOrder(10, 2)) {
			t.Errorf("a fold tests %v", got)
		}
		tested = append(tested, fold.Test...)
	}
	other, err := eval.ShuffledKFold(labels, 3, 2)
	if err != nil || !coversOnce(tested, len(labels)) || reflect.DeepEqual(folds, other) {
		t.Errorf("seed 1 gave %v, and seed 2 %v, %v", folds, other, err)
	}
}

func TestRandomSplitErrors(t *testing.T) {
	for _, fraction := range []float64{0, 1, 10, math.NaN()} {
		_, err := eval.RandomHoldout(5, fraction, 0)
		testkit.IsError(t, err, emg.ErrConfig, "fraction")
	}
	_, err := eval.RandomHoldout(-1, 0.5, 0)
	testkit.IsError(t, err, emg.ErrTooShort, "-1 examples")
	_, err = eval.StratifiedHoldout(inOrder(3, 1), 0.5, 0)
	testkit.IsError(t, err, emg.ErrTooShort, "class 1 has 1")
	_, err = eval.ShuffledKFold(nil, 2, 0)
	testkit.IsError(t, err, emg.ErrEmpty)
}
