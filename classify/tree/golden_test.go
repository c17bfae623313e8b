package tree

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/internal/testkit"
)

func TestAgainstPython(t *testing.T) {
	var golden struct {
		classify.Set
		Queries [][]float64
		Models  map[string]struct{ Scores, Importances []float64 }
	}
	data, err := os.ReadFile("testdata/golden.json")
	testkit.NoError(t, err)
	testkit.NoError(t, json.Unmarshal(data, &golden))
	binary := classify.Set{Vectors: golden.Vectors}
	for _, label := range golden.Labels {
		binary.Labels = append(binary.Labels, min(label, 1))
	}

	// The forests agree only in the mean. Their bounds are four standard errors:
	// a tree's score deviates by at most 0.5, and its importances by about 0.06.
	for _, c := range []struct {
		name                string
		config              trainer
		set                 classify.Set
		scores, importances float64
	}{
		{"shallow tree", CART{MaxDepth: 3}, golden.Set, 1e-7, 1e-7},
		{"large leaves", CART{MinLeaf: 25}, golden.Set, 1e-7, 1e-7},
		{"large splits", CART{MinSplit: 70}, golden.Set, 1e-7, 1e-7},
		{"forest", Forest{Trees: 2000}, golden.Set, 0.047, 0.006},
		{"extra trees", ExtraTrees{Trees: 2000}, golden.Set, 0.047, 0.006},
		{"boosting", Boosting{}, golden.Set, 1e-5, 1e-5},
		{"binary boosting", Boosting{}, binary, 1e-5, 1e-5},
		{"tuned boosting", Boosting{Rounds: 20, LearningRate: 0.1, MaxDepth: 3, L2: 2.5, MinChildWeight: 4, MinGain: 1.5}, golden.Set, 1e-5, 1e-5},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := train(t, c.config, c.set)
			var got []float64
			for _, x := range golden.Queries {
				got = append(got, scores(t, m, x...)...)
			}
			testkit.AllNear(t, "scores", got, golden.Models[c.name].Scores, 0, c.scores)
			testkit.AllNear(t, "importances", m.Importances(), golden.Models[c.name].Importances, 0, c.importances)
		})
	}
}
