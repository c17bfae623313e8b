package eval_test

import (
	"context"
	"encoding/json"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// golden is what testdata/golden.py wrote. Rates are precision, recall and F1.
type golden struct {
	Comparisons []struct {
		Truth, Predicted   []emg.Label
		Accuracy, Balanced float64
		Classes            [][]float64
		Macro, Weighted    []float64
	}
	Set          classify.Set
	Groups       []int
	Scaled, Grid []float64
	Eliminations []struct {
		eval.Elimination
		eval.Selection
	}
}

func readGolden(t *testing.T) (g golden) {
	t.Helper()
	data, err := os.ReadFile("testdata/golden.json")
	testkit.NoError(t, err)
	testkit.NoError(t, json.Unmarshal(data, &g))
	if len(g.Comparisons) == 0 || len(g.Eliminations) == 0 {
		t.Fatal("the golden file has no cases")
	}
	return g
}

// centroids is the twin of the script's estimator.
type centroids struct {
	labels []emg.Label
	means  [][]float64
}

func trainCentroids(_ context.Context, set classify.Set) (classify.Classifier, error) {
	m := centroids{labels: set.DistinctLabels()}
	for _, label := range m.labels {
		sum, n := make([]float64, len(set.Vectors[0])), 0.0
		for i, x := range set.Vectors {
			if set.Labels[i] == label {
				floats.Add(sum, x)
				n++
			}
		}
		m.means = append(m.means, floats.ScaleTo(sum, 1/n, sum))
	}
	return m, nil
}

func (m centroids) Labels() []emg.Label { return m.labels }

func (m centroids) Scores(_, x []float64) ([]float64, error) {
	scores := make([]float64, len(m.means))
	for i, mean := range m.means {
		scores[i] = 1 / (1 + floats.Distance(x, mean, 2))
	}
	return floats.ScaleTo(scores, 1/floats.Sum(scores), scores), nil
}

func (m centroids) Importances() (importances []float64) {
	for j := range m.means[0] {
		var column []float64
		for _, mean := range m.means {
			column = append(column, mean[j])
		}
		importances = append(importances, stat.PopVariance(column, nil))
	}
	return importances
}

func scaled(train classify.Trainer) classify.Trainer {
	return classify.TrainerOf(classify.Pipeline{Steps: []classify.Fitter{classify.Standardize}, Classifier: train}.Train)
}

func TestMetricsMatchScikitLearn(t *testing.T) {
	for _, want := range readGolden(t).Comparisons {
		c, err := eval.Compare(want.Truth, want.Predicted)
		testkit.NoError(t, err)
		testkit.AllNear(t, "plain and balanced accuracy", []float64{c.Accuracy(), c.BalancedAccuracy()}, []float64{want.Accuracy, want.Balanced}, 1e-12, 0)
		all := []eval.Rates{c.Macro(), c.Weighted()}
		for _, label := range c.Labels() {
			all = append(all, c.Class(label))
		}
		var got []float64
		for _, r := range all {
			got = append(got, r.Precision, r.Recall, r.F1)
		}
		testkit.AllNear(t, "macro, weighted and class rates", got, slices.Concat(want.Macro, want.Weighted, slices.Concat(want.Classes...)), 1e-12, 0)
	}
}

func TestCrossValidationMatchesScikitLearn(t *testing.T) {
	g := readGolden(t)
	cv := eval.CrossValidation{Groups: g.Groups, Metric: (*eval.Confusion).BalancedAccuracy}
	r, err := cv.Run(t.Context(), g.Set, scaled(trainCentroids))
	testkit.NoError(t, err)
	var got []float64
	for _, c := range r.Folds {
		got = append(got, c.BalancedAccuracy())
	}
	testkit.AllNear(t, "folds", got, g.Scaled, 1e-12, 0)
	if want := stat.Mean(g.Scaled, nil); !testkit.Near(r.Score, want, 1e-12, 0) || r.Pooled.Total() != g.Set.Len() {
		t.Errorf("score %v of %d predictions, want %v of %d", r.Score, r.Pooled.Total(), want, g.Set.Len())
	}
}

func TestGridSearchMatchesScikitLearn(t *testing.T) {
	g := readGolden(t)
	grid := eval.Grid([]classify.KNN{{}}, []int{1, 3, 9}, func(k *classify.KNN, n int) { k.Neighbors = n })
	grid = eval.Grid(grid, []classify.Metric{classify.Euclidean, classify.Manhattan}, func(k *classify.KNN, m classify.Metric) { k.Metric = m })
	choice, err := eval.Search[classify.KNN]{Candidates: grid}.CrossValidate(t.Context(), eval.CrossValidation{Groups: g.Groups}, g.Set,
		func(k classify.KNN) classify.Trainer { return scaled(classify.TrainerOf(k.Train)) })
	testkit.NoError(t, err)
	testkit.AllNear(t, "scores", choice.Scores, g.Grid, 1e-12, 0)
	if want := grid[floats.MaxIdx(g.Grid)]; choice.Best != want {
		t.Errorf("chose %+v, want %+v", choice.Best, want)
	}
}

func TestEliminationMatchesScikitLearn(t *testing.T) {
	g := readGolden(t)
	for _, want := range g.Eliminations {
		got, err := want.CrossValidate(t.Context(), eval.CrossValidation{Groups: g.Groups}, g.Set, trainCentroids)
		testkit.NoError(t, err)
		testkit.AllNear(t, "scores", got.Scores, want.Scores, 1e-12, 0)
		if !slices.Equal(got.Columns, want.Columns) || !slices.Equal(got.Ranks, want.Ranks) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}
