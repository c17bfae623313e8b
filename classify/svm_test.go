package classify

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

func TestSVMByHand(t *testing.T) {
	// For examples at -1 and 1, w²/2 + 2C(1-w)² is least at w = 4C/(1+4C).
	for cost, w := range map[float64]float64{0: 0.8, 0.25: 0.5, 1000: 4000. / 4001} {
		got := trains(SVM{C: cost}.Train).scoresOf(t, onLine([]float64{-1, 1}, 1, 2), []float64{1})
		testkit.AllNear(t, "margin", []float64{math.Log(got[1]/got[0]) / 2}, []float64{w}, 1e-6, 0)
	}
}

func TestSVMProgressCountsClasses(t *testing.T) {
	var calls [][2]int
	svm := SVM{Progress: func(done, total int) { calls = append(calls, [2]int{done, total}) }}
	_, err := svm.Train(t.Context(), randomSet(1, 30, 3, 3))
	testkit.NoError(t, err)
	if want := [][2]int{{1, 3}, {2, 3}, {3, 3}}; !slices.Equal(calls, want) {
		t.Errorf("got progress %v, want %v", calls, want)
	}
}
