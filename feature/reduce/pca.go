package reduce

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
)

// PCA configures principal component analysis. Its components are uncorrelated
// and in order of falling variance. The zero value keeps every direction in which
// the vectors vary.
type PCA struct {
	Components int // how many to keep
	// Variance, in place of Components, keeps the fewest that explain this share
	// of the variance, from 0 to 1.
	Variance float64
	// Whiten scales each component to a sample deviation of 1. One that does not
	// vary becomes 0.
	Whiten bool
}

// Validate reports a field that is out of range.
func (p PCA) Validate() error {
	switch {
	case p.Components < 0:
		return fmt.Errorf("%w: %d components; use 1 or more", emg.ErrConfig, p.Components)
	case !(p.Variance >= 0 && p.Variance <= 1):
		return fmt.Errorf("%w: variance %v; use a share from 0 to 1", emg.ErrConfig, p.Variance)
	case p.Components != 0 && p.Variance != 0:
		return fmt.Errorf("%w: both Components and Variance are set; choose one", emg.ErrConfig)
	}
	return nil
}

// Fit finds the components of vectors, of which two or more must differ.
func (p PCA) Fit(ctx context.Context, vectors [][]float64) (*PCAModel, error) {
	if err := cmp.Or(p.Validate(), emg.ValidateVectors(vectors)); err != nil {
		return nil, err
	}
	n, d := len(vectors), len(vectors[0])
	if p.Components > min(n, d) {
		return nil, fmt.Errorf("%w: %d components from %d vectors of %d values; use at most %d",
			emg.ErrConfig, p.Components, n, d, min(n, d))
	}
	a, err := principalAxes(ctx, vectors)
	if err != nil {
		return nil, err
	}
	shares, total := make([]float64, len(a.deviations)), floats.Norm(a.deviations, 2)
	for i, deviation := range a.deviations {
		shares[i] = (deviation / total) * (deviation / total)
	}
	k := cmp.Or(p.Components, a.rank)
	if p.Variance > 0 {
		last, _ := slices.BinarySearch(floats.CumSum(make([]float64, k), shares[:k]), p.Variance)
		k = min(k, last+1)
	}
	weights := slices.Clone(a.directions[:k*d])
	if p.Whiten {
		weights = a.whitening(k)
	}
	return &PCAModel{projection{mean: a.mean, weights: weights}, shares[:k]}, nil
}

// PCAModel is a fitted [PCA].
type PCAModel struct {
	projection projection
	explained  []float64
}

func (m *PCAModel) fitted() bool { return m != nil && m.explained != nil }

// Transform puts the components of src in dst, which may be nil or src.
func (m *PCAModel) Transform(dst, src []float64) ([]float64, error) {
	if !m.fitted() {
		return nil, errNotFitted("PCA")
	}
	return m.projection.transform(dst, src)
}

// Stage returns the stage that applies [PCAModel.Transform] to each vector.
func (m *PCAModel) Stage() emg.Stage[emg.Vector, emg.Vector] { return emg.MapVectors(m.Transform) }

// Weights returns a row for each component: its weights on the centred features.
// The largest weight of a row is positive.
func (m *PCAModel) Weights() [][]float64 {
	if !m.fitted() {
		return nil
	}
	return m.projection.rows()
}

// Explained returns each component's share of the variance of the fitted vectors.
func (m *PCAModel) Explained() []float64 {
	if !m.fitted() {
		return nil
	}
	return slices.Clone(m.explained)
}
