package tree

import (
	"math"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/internal/trees"
)

// divide returns the examples on each side of a threshold.
func divide(set classify.Set, feature int, threshold float64) (sides [2]classify.Set) {
	for i, x := range set.Vectors {
		side := &sides[bit(x[feature] > threshold)]
		side.Vectors, side.Labels = append(side.Vectors, x), append(side.Labels, set.Labels[i])
	}
	return sides
}

func shares(set classify.Set, classes []emg.Label) []float64 {
	p := make([]float64, len(classes))
	for _, label := range set.Labels {
		p[slices.Index(classes, label)] += 1 / float64(set.Len())
	}
	return p
}

// impurity is the sum over some sets of their size times their Gini index.
func impurity(classes []emg.Label, sets ...classify.Set) (sum float64) {
	for _, set := range sets {
		for _, p := range shares(set, classes) {
			sum += float64(set.Len()) * p * (1 - p)
		}
	}
	return sum
}

func distinct(set classify.Set, feature int) []float64 {
	var values []float64
	for _, x := range set.Vectors {
		values = append(values, x[feature])
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// leastImpurity tries every split, and returns infinity if none is allowed.
func leastImpurity(set classify.Set, classes []emg.Label, minLeaf int) float64 {
	least := math.Inf(1)
	for feature := range set.Vectors[0] {
		for _, v := range distinct(set, feature) {
			if sides := divide(set, feature, v); min(sides[0].Len(), sides[1].Len()) >= minLeaf {
				least = min(least, impurity(classes, sides[:]...))
			}
		}
	}
	return least
}

// visit calls f with each node of a tree and the examples that reach it.
func visit(tree []trees.Node, at int32, set classify.Set, f func(trees.Node, classify.Set)) {
	n := tree[at]
	if f(n, set); n.Feature >= 0 {
		for i, side := range divide(set, int(n.Feature), n.Value) {
			visit(tree, n.Next+int32(i), side, f)
		}
	}
}

func TestEverySplitIsTheBest(t *testing.T) {
	for _, c := range []struct {
		set     classify.Set
		minLeaf int
	}{
		{blobs(150, 3, 4, 0), 1},
		{blobs(150, 2, 40, 0), 3},
		{blobs(600, 4, 3, 0.5), 1},
		{blobs(600, 3, 5, 1), 7},
		{blobs(2*smallBranch, 2, 3, 1), 1},
	} {
		m := train(t, CART{MinLeaf: c.minLeaf}, c.set)
		gains := make([]float64, len(c.set.Vectors[0]))
		visit(m.ensemble.Trees[0], 0, c.set, func(n trees.Node, set classify.Set) {
			least := leastImpurity(set, m.labels, c.minLeaf)
			if done := len(set.DistinctLabels()) == 1 || math.IsInf(least, 1); done != (n.Feature < 0) {
				t.Fatalf("node %v has classes %v and a best impurity of %v", n, set.DistinctLabels(), least)
			}
			if n.Feature < 0 {
				testkit.AllNear(t, "leaf", scores(t, m, set.Vectors[0]...), shares(set, m.labels), 0, 1e-12)
				return
			}
			f := int(n.Feature)
			sides := divide(set, f, n.Value)
			middle := (slices.Max(distinct(sides[0], f)) + slices.Min(distinct(sides[1], f))) / 2
			testkit.AllNear(t, "impurity, threshold", []float64{impurity(m.labels, sides[:]...), n.Value}, []float64{least, middle}, 1e-12, 1e-12)
			gains[f] += impurity(m.labels, set) - least
		})
		trees.Normalize(gains)
		testkit.AllNear(t, "importances", m.Importances(), gains, 0, 1e-9)
	}
}

func TestSplitsWithoutGain(t *testing.T) {
	xor := classify.Set{Vectors: [][]float64{{0, 0}, {0, 1}, {1, 0}, {1, 1}}, Labels: []emg.Label{0, 1, 1, 0}}
	classifiesAll(t, train(t, CART{}, xor), xor)
}

func TestDeepTree(t *testing.T) {
	if testing.Short() {
		t.Skip("takes quadratic time")
	}
	// With alternating classes the best split always peels off one example.
	var set classify.Set
	for i := range smallBranch + 100 {
		set.Add([]float64{float64(i)}, emg.Label(i%2))
	}
	defer debug.SetMaxStack(debug.SetMaxStack(128 << 10))
	m := train(t, CART{}, set)
	classifiesAll(t, m, set)
	depth := 0
	for tree, at := m.ensemble.Trees[0], int32(0); tree[at].Feature >= 0; depth++ {
		at = tree[at].Next + int32(bit(tree[tree[at].Next].Feature < 0))
	}
	if depth != set.Len()-1 {
		t.Errorf("depth %d, want %d", depth, set.Len()-1)
	}
}

func TestCountsWhoseSquaresExceed32Bits(t *testing.T) {
	var set classify.Set
	for i := range 150_000 {
		set.Add([]float64{float64(i / 50_000)}, emg.Label(i/100_000))
	}
	m := train(t, CART{MaxDepth: 1}, set)
	testkit.AllNear(t, "scores", append(scores(t, m, 1.5), scores(t, m, 1.6)...), []float64{1, 0, 0, 1}, 0, 0)
}
