package tree

import (
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/internal/trees"
)

// Bounds on random results are four standard errors.

func TestBootstrapLeavesOutOneInE(t *testing.T) {
	// A tree gives an example its own class only if it has drawn it.
	const n, trees = 100, 100
	var set classify.Set
	for i := range n {
		set.Add([]float64{float64(i)}, emg.Label(i))
	}
	m := train(t, Forest{Trees: trees}, set)
	var drawn float64
	for i, x := range set.Vectors {
		drawn += scores(t, m, x...)[i] / n
	}
	testkit.AllNear(t, "share drawn", []float64{drawn}, []float64{0.634}, 0, 0.013) // 1 − (1 − 1/n)ⁿ
}

func TestFeaturesDrawn(t *testing.T) {
	// Only feature 4 tells the classes apart, so a stump takes it if it is drawn.
	set := blobs(60, 10, 1, 0)
	for i, x := range set.Vectors {
		x[4], set.Labels[i] = float64(i%2), emg.Label(i%2)
	}
	for maxFeatures, want := range map[int]float64{0: 0.3, 1: 0.1, 7: 0.7, 99: 1} {
		f := Forest{Trees: 1600, MaxDepth: 1, MaxFeatures: maxFeatures}
		each(t, []trainer{f, ExtraTrees(f)}, func(t *testing.T, config trainer) {
			testkit.AllNear(t, "share of stumps", train(t, config, set).Importances()[4:5], []float64{want}, 0, 0.05)
		})
	}
}

func TestRandomThresholdsAreUniform(t *testing.T) {
	m := train(t, ExtraTrees{Trees: 2500}, repeated(10, 20))
	for _, share := range []float64{0, 0.1, 0.5, 0.8, 1} {
		testkit.AllNear(t, "scores", scores(t, m, 10+10*share), []float64{1 - share, share}, 0, 0.04)
	}
}

func TestExtraTreesKeepTheirLimits(t *testing.T) {
	set := blobs(400, 3, 3, 0)
	classifiesAll(t, train(t, ExtraTrees{Trees: 1}, set), set)
	for _, tree := range train(t, ExtraTrees{Trees: 5, MinLeaf: 4, MinSplit: 20}, set).ensemble.Trees {
		visit(tree, 0, set, func(n trees.Node, set classify.Set) {
			if set.Len() < 4 || n.Feature >= 0 && set.Len() < 20 {
				t.Fatalf("node %v has %d examples", n, set.Len())
			}
		})
	}
}
