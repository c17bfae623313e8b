package classify

import (
	"fmt"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func onLine(values []float64, labels ...emg.Label) (set Set) {
	for i, v := range values {
		set.Add([]float64{v}, labels[i])
	}
	return set
}

func TestKNNVotes(t *testing.T) {
	for _, c := range []struct {
		name string
		knn  KNN
		set  Set
		want []float64 // the scores of 0
	}{
		{"equal votes", KNN{Neighbors: 3}, onLine([]float64{1, 2, -4, 9}, 1, 2, 2, 1), []float64{1. / 3, 2. / 3}},
		{"weights 1, 1/2, 1/4", KNN{Neighbors: 3, Weighted: true}, onLine([]float64{1, 2, -4, 9}, 1, 2, 2, 1), []float64{4. / 7, 3. / 7}},
		{"only exact matches vote", KNN{Neighbors: 4, Weighted: true}, onLine([]float64{0, 1e-9, 0, 0}, 1, 1, 2, 2), []float64{1. / 3, 2. / 3}},
		{"a tie goes to the earlier", KNN{Neighbors: 1}, onLine([]float64{1, -1}, 2, 1), []float64{0, 1}},
		{"whichever side it is on", KNN{Neighbors: 1}, onLine([]float64{-1, 1}, 2, 1), []float64{0, 1}},
		{"and among repeats", KNN{Neighbors: 2}, onLine([]float64{1, -1, 1, -1}, 3, 2, 1, 1), []float64{0, 0.5, 0.5}},
		{"1/distance would overflow", KNN{Metric: Manhattan, Weighted: true}, onLine([]float64{0x1p-1070, 0x3p-1070}, 1, 2), []float64{0.75, 0.25}},
		{"one class", KNN{}, onLine([]float64{1, 2}, 4, 4), []float64{1}},
		{"one example", KNN{}, onLine([]float64{1}, emg.Unknown), []float64{1}},
	} {
		testkit.AllNear(t, c.name, trains(c.knn.Train).scoresOf(t, c.set, []float64{0}), c.want, 1e-15, 0)
	}
}

func TestKNNMetricsDisagree(t *testing.T) {
	set := Set{Vectors: [][]float64{{2, 2}, {3, 0}}, Labels: []emg.Label{1, 2}}
	for metric, want := range map[Metric][]float64{Euclidean: {1, 0}, Manhattan: {0, 1}} {
		got := trains(KNN{Neighbors: 1, Metric: metric}.Train).scoresOf(t, set, []float64{0, 0})
		testkit.AllNear(t, fmt.Sprint("metric ", metric), got, want, 0, 0)
	}
}

// The sizes are one Ninapro DB1 person and ten.
func BenchmarkKNN(b *testing.B) {
	knn := KNN{Neighbors: 2, Metric: Manhattan, Weighted: true}
	for _, n := range []int{70_000, 700_000} {
		set := randomSet(1, n, 10, 13)
		var model *KNNModel
		train := func(b *testing.B) {
			var err error
			model, err = knn.Train(b.Context(), set)
			testkit.NoError(b, err)
		}
		b.Run(fmt.Sprint("Train/", n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				train(b)
			}
		})
		b.Run(fmt.Sprint("Scores/", n), func(b *testing.B) {
			if model == nil {
				train(b)
			}
			benchmarkScores(b, model, randomSet(2, 1000, 10, 13).Vectors)
		})
	}
}
