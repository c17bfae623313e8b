package classify

import (
	"math"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestLDAByHand(t *testing.T) {
	// With means 0 and 4 and variance 1, the log odds are 4x - 8 + log of the priors' ratio.
	set := onLine([]float64{-1, 1, -1, 1, 3, 5}, 1, 1, 1, 1, 2, 2)
	for lda, odds := range map[LDA]float64{{}: math.E / 2, {EqualPriors: true}: math.E} {
		got := trains(lda.Train).scoresOf(t, set, []float64{2.25})
		testkit.AllNear(t, "scores", got, []float64{1 / (1 + odds), odds / (1 + odds)}, 1e-12, 0)
	}
}

func TestQDAByHand(t *testing.T) {
	// The means are 0 and the sample deviations 1 and 2.
	set := onLine([]float64{-1, 0, 1, -2, 0, 2}, 1, 1, 1, 2, 2, 2)
	narrow, wide := math.Exp(-9./2), math.Exp(-9./8)/2
	got := trains(QDA{}.Train).scoresOf(t, set, []float64{3})
	testkit.AllNear(t, "scores", got, []float64{narrow / (narrow + wide), wide / (narrow + wide)}, 1e-12, 0)
}

func TestDiscriminantsUseAColumnThatNoClassVariesIn(t *testing.T) {
	var set Set
	rng := testkit.Rand(1)
	for i := range 20 {
		set.Add([]float64{rng.NormFloat64(), float64(i % 2)}, emg.Label(i%2))
	}
	eachClassical(t, func(t *testing.T, train trainFunc) {
		got := train.scoresOf(t, set, []float64{2, 0.1}, []float64{2, 0.9})
		testkit.AllNear(t, "scores", got, []float64{1, 0, 0, 1}, 0, 1e-9)
	}, "lda", "lda 0.3", "lda ledoit-wolf", "qda", "qda ledoit-wolf")
}

func TestFewerExamplesThanFeatures(t *testing.T) {
	fits := func(perClass int) func(*testing.T, trainFunc) {
		return func(t *testing.T, train trainFunc) {
			set := randomSet(2, 3*perClass, 40, 3)
			model, err := train(t.Context(), set)
			testkit.NoError(t, err)
			for i, x := range set.Vectors {
				if d, err := Predict(model, x, 0); err != nil || d.Label != set.Labels[i] {
					t.Errorf("example %d of class %v gives %v, %v", i, set.Labels[i], d.Label, err)
				}
			}
		}
	}
	eachClassical(t, fits(1), "lda", "lda ledoit-wolf", "svm")
	eachClassical(t, fits(5), "lda", "lda ledoit-wolf", "qda ledoit-wolf", "svm")

	_, err := QDA{}.Train(t.Context(), randomSet(2, 15, 40, 3))
	testkit.IsError(t, err, emg.ErrTooShort, "class rest has 5 examples", "needs 41", "Shrinkage")
	_, err = QDA{Shrinkage: LedoitWolf}.Train(t.Context(), randomSet(2, 8, 40, 3))
	testkit.IsError(t, err, emg.ErrTooShort, "class 2 has 2 examples", "needs 3")
}
