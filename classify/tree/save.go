package tree

import (
	"cmp"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/internal/trees"
	"github.com/semg-go/semg/store"
)

func init() { store.Register("tree.model", saveModel, savedModel.load) }

type savedModel struct {
	Labels      []emg.Label       `store:"labels"`
	Importances []float64         `store:"importances"`
	Logits      bool              `store:"logits"`
	Trees       []trees.SavedTree `store:"trees"`
}

func saveModel(m *Model) (savedModel, error) {
	return savedModel{m.labels, m.ensemble.Importances, m.logits, m.ensemble.SaveTrees()}, nil
}

func (s savedModel) load() (*Model, error) {
	m := &Model{s.Labels, trees.Ensemble{Importances: s.Importances}, s.Logits}
	return m, cmp.Or(saved.Labels(s.Labels), m.ensemble.LoadTrees(s.Trees, len(s.Labels), !s.Logits))
}
