package reduce

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/neighbor"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/store"
)

type savedPCA struct {
	Mean      []float64 `store:"mean"`
	Weights   []float64 `store:"weights"`
	Explained []float64 `store:"explained"`
}

type savedICA struct {
	Mean      []float64 `store:"mean"`
	Weights   []float64 `store:"weights"`
	Converged bool      `store:"converged"`
}

type savedTSNE struct {
	Components  int       `store:"components"`
	Vectors     []float64 `store:"vectors"`
	Coordinates []float32 `store:"places"`
	Divergence  float64   `store:"divergence"`
}

func init() {
	store.Register("reduce.pca",
		func(m *PCAModel) (savedPCA, error) {
			if !m.fitted() {
				return savedPCA{}, errNotFitted("PCA")
			}
			return savedPCA{m.projection.mean, m.projection.weights, m.explained}, nil
		},
		func(s savedPCA) (*PCAModel, error) {
			return &PCAModel{projection{mean: s.Mean, weights: s.Weights}, s.Explained},
				saved.Matrix("weights", len(s.Weights), len(s.Explained), len(s.Mean))
		})
	store.Register("reduce.ica",
		func(m *ICAModel) (savedICA, error) {
			if !m.fitted() {
				return savedICA{}, errNotFitted("ICA")
			}
			return savedICA{m.projection.mean, m.projection.weights, m.converged}, nil
		},
		func(s savedICA) (*ICAModel, error) {
			return &ICAModel{projection{mean: s.Mean, weights: s.Weights}, s.Converged},
				saved.Matrix("weights", len(s.Weights), len(s.Weights)/max(len(s.Mean), 1), len(s.Mean))
		})
	store.Register("reduce.tsne", saveTSNE, savedTSNE.load)
}

func saveTSNE(m *TSNEModel) (savedTSNE, error) {
	if m.index == nil {
		return savedTSNE{}, errNotFitted("TSNE")
	}
	coordinates := make([]float32, 0, len(m.points)*m.components)
	for _, p := range m.points {
		coordinates = append(coordinates, p[:m.components]...)
	}
	return savedTSNE{m.components, m.index.Vectors(), coordinates, m.divergence}, nil
}

func (s savedTSNE) load() (*TSNEModel, error) {
	if s.Components != 2 && s.Components != 3 {
		return nil, fmt.Errorf("%w: a map of %d components", emg.ErrConfig, s.Components)
	}
	n := len(s.Coordinates) / s.Components
	vectors, err := saved.Rows("values", s.Vectors, n)
	if err := cmp.Or(saved.Matrix("coordinates", len(s.Coordinates), n, s.Components), err); err != nil {
		return nil, err
	}
	m := &TSNEModel{components: s.Components, divergence: s.Divergence}
	for position := range slices.Chunk(s.Coordinates, s.Components) {
		var p point
		copy(p[:], position)
		m.points = append(m.points, p)
	}
	m.index, err = neighbor.New(context.Background(), vectors, neighbor.Squared)
	return m, err
}
