package tree

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/store"
)

func init() { store.Register("tree.model", saveModel, savedModel.load) }

type savedModel struct {
	Labels      []emg.Label `store:"labels"`
	Importances []float64   `store:"importances"`
	Logits      bool        `store:"logits"`
	Trees       []savedTree `store:"trees"`
}

// savedTree has the fields of each node.
type savedTree struct {
	Value   []float64 `store:"value"`
	Feature []int32   `store:"feature"`
	Next    []int32   `store:"next"`
}

func saveModel(m *Model) (savedModel, error) {
	trees := make([]savedTree, len(m.trees))
	for i, nodes := range m.trees {
		t := savedTree{make([]float64, len(nodes)), make([]int32, len(nodes)), make([]int32, len(nodes))}
		for j, n := range nodes {
			t.Value[j], t.Feature[j], t.Next[j] = n.value, n.feature, n.next
		}
		trees[i] = t
	}
	return savedModel{m.labels, m.importances, m.logits, trees}, nil
}

func (s savedModel) load() (*Model, error) {
	if err := saved.Labels(s.Labels); err != nil {
		return nil, err
	}
	if len(s.Importances) == 0 || len(s.Trees) == 0 {
		return nil, fmt.Errorf("%w: %d features and %d trees", emg.ErrEmpty, len(s.Importances), len(s.Trees))
	}
	m := &Model{labels: s.Labels, importances: s.Importances, logits: s.Logits, trees: make([][]node, len(s.Trees))}
	for i, t := range s.Trees {
		n := len(t.Value)
		if err := cmp.Or(saved.Matrix("features", len(t.Feature), n, 1), saved.Matrix("links", len(t.Next), n, 1)); err != nil {
			return nil, fmt.Errorf("tree %d: %w", i, err)
		}
		m.trees[i] = make([]node, n)
		for j := range n {
			m.trees[i][j] = node{value: t.Value[j], feature: t.Feature[j], next: t.Next[j]}
		}
		if j := m.firstUnsound(m.trees[i]); j >= 0 {
			return nil, fmt.Errorf("%w: node %d of tree %d is out of range or makes a loop", emg.ErrConfig, j, i)
		}
	}
	return m, nil
}

// firstUnsound returns the first node that could lead addVotes astray, or -1. Since
// no link leads to the root and no two to one node, every descent ends.
func (m *Model) firstUnsound(nodes []node) int {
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
		if next := int(n.next); n.feature >= 0 {
			sound = int(n.feature) < len(m.importances) && link(next) && link(next+1)
		} else {
			sound = int(^n.feature) < len(m.labels) && (m.logits || n.value > 0 && n.value <= 1) &&
				(next == 0 || link(next) && nodes[next].feature < 0)
		}
		if !sound {
			return i
		}
	}
	return -1
}
