package tree

import (
	"slices"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/internal/testkit"
)

func TestNinaproDB1(t *testing.T) {
	if testing.Short() {
		t.Skip("trains on four people")
	}
	people, err := ninapro.ReadDir(testkit.Shared(t, "data/ninapro-db1"), ninapro.Options{Track: ninapro.Agreed})
	testkit.NoError(t, err)
	var accuracy float64
	for _, person := range people {
		var training, test classify.Set
		for s := range person.Samples() {
			if slices.Contains([]int{2, 5, 7}, s.Repetition) {
				test.Add(s.Values, s.Label)
			} else {
				training.Add(s.Values, s.Label)
			}
		}
		m := train(t, CART{}, training)
		for i, x := range test.Vectors {
			d, err := classify.Predict(m, x, 0)
			testkit.NoError(t, err)
			accuracy += 100 * float64(bit(d.Label == test.Labels[i])) / float64(test.Len()*len(people))
		}
	}
	testkit.AllNear(t, "accuracy beside scikit-learn's", []float64{accuracy}, []float64{71.4}, 0, 1)
}
