package trees

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/saved"
)

// SavedTree has the fields of each node.
type SavedTree struct {
	Value   []float64 `store:"value"`
	Feature []int32   `store:"feature"`
	Next    []int32   `store:"next"`
}

// SaveTrees returns the trees as a file holds them.
func (e *Ensemble) SaveTrees() []SavedTree {
	trees := make([]SavedTree, len(e.Trees))
	for i, nodes := range e.Trees {
		t := SavedTree{make([]float64, len(nodes)), make([]int32, len(nodes)), make([]int32, len(nodes))}
		for j, n := range nodes {
			t.Value[j], t.Feature[j], t.Next[j] = n.Value, n.Feature, n.Next
		}
		trees[i] = t
	}
	return trees
}

// LoadTrees checks and sets the trees of an ensemble that has its importances. A
// vote must name an index below outputs. With shares, its value must be in (0, 1].
func (e *Ensemble) LoadTrees(trees []SavedTree, outputs int, shares bool) error {
	if len(e.Importances) == 0 || len(trees) == 0 {
		return fmt.Errorf("%w: %d features and %d trees", emg.ErrEmpty, len(e.Importances), len(trees))
	}
	e.Trees = make([][]Node, len(trees))
	for i, t := range trees {
		n := len(t.Value)
		if err := cmp.Or(saved.Matrix("features", len(t.Feature), n, 1), saved.Matrix("links", len(t.Next), n, 1)); err != nil {
			return fmt.Errorf("tree %d: %w", i, err)
		}
		e.Trees[i] = make([]Node, n)
		for j := range n {
			e.Trees[i][j] = Node{Value: t.Value[j], Feature: t.Feature[j], Next: t.Next[j]}
		}
		if j := firstUnsound(e.Trees[i], len(e.Importances), outputs, shares); j >= 0 {
			return fmt.Errorf("%w: node %d of tree %d is out of range or makes a loop", emg.ErrConfig, j, i)
		}
	}
	return nil
}

// firstUnsound returns the first node that could lead addVotes astray, or -1. Since
// no link leads to the root and no two to one node, every descent ends.
func firstUnsound(nodes []Node, features, outputs int, shares bool) int {
	reached := make([]bool, len(nodes))
	link := func(to int) bool {
		if to < 1 || to >= len(nodes) || reached[to] {
			return false
		}
		reached[to] = true
		return true
	}
	for i, n := range nodes {
		var sound bool
		if next := int(n.Next); n.Feature >= 0 {
			sound = int(n.Feature) < features && link(next) && link(next+1)
		} else {
			sound = int(^n.Feature) < outputs && (!shares || n.Value > 0 && n.Value <= 1) &&
				(next == 0 || link(next) && nodes[next].Feature < 0)
		}
		if !sound {
			return i
		}
	}
	return -1
}
