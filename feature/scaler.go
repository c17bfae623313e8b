package feature

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// Scaler standardises each column of a vector: it subtracts a mean and divides
// by a scale. It is immutable and safe to share.
type Scaler struct {
	mean, scale []float64
}

// FitScaler returns the scaler that gives each column of the vectors a mean of 0
// and a population standard deviation of 1. A column that is constant, to within
// rounding, gets a scale of 1. Fit it on training data alone.
func FitScaler(vectors [][]float64) (*Scaler, error) {
	if err := emg.ValidateVectors(vectors); err != nil {
		return nil, err
	}
	mean, scale := numeric.ColumnMoments(vectors)
	for j, deviation := range scale {
		scale[j] = cmp.Or(deviation, 1)
	}
	return &Scaler{mean: mean, scale: scale}, nil
}

// NewScaler returns the scaler with copies of the given means and scales, such
// as the mean_ and scale_ of scikit-learn's StandardScaler.
func NewScaler(mean, scale []float64) (*Scaler, error) {
	if len(mean) == 0 {
		return nil, fmt.Errorf("%w: the scaler has no means", emg.ErrEmpty)
	}
	if err := emg.ValidateVector(mean, len(mean)); err != nil {
		return nil, fmt.Errorf("means: %w", err)
	}
	if err := emg.ValidateVector(scale, len(mean)); err != nil {
		return nil, fmt.Errorf("scales: %w", err)
	}
	if j := slices.IndexFunc(scale, func(v float64) bool { return v <= 0 }); j >= 0 {
		return nil, fmt.Errorf("%w: the scale of column %d is %v; use a positive one", emg.ErrConfig, j, scale[j])
	}
	return &Scaler{mean: slices.Clone(mean), scale: slices.Clone(scale)}, nil
}

// Mean returns a copy of what is subtracted from each column.
func (s *Scaler) Mean() []float64 {
	if s == nil {
		return nil
	}
	return slices.Clone(s.mean)
}

// Scale returns a copy of what each column is divided by.
func (s *Scaler) Scale() []float64 {
	if s == nil {
		return nil
	}
	return slices.Clone(s.scale)
}

// Transform puts the standardised src in dst, which may be src.
func (s *Scaler) Transform(dst, src []float64) ([]float64, error) {
	if s == nil || len(s.mean) == 0 {
		return nil, fmt.Errorf("%w: the scaler is empty; make it with FitScaler or NewScaler", emg.ErrConfig)
	}
	if err := emg.ValidateVector(src, len(s.mean)); err != nil {
		return nil, err
	}
	dst = scratch.Resize(dst, len(src))
	for j, v := range src {
		z := (v - s.mean[j]) / s.scale[j]
		if math.IsInf(z, 0) {
			return nil, fmt.Errorf("%w: %v in column %d overflows at a scale of %v", emg.ErrNonFinite, v, j, s.scale[j])
		}
		dst[j] = z
	}
	return dst, nil
}

// TransformAll returns standardised copies of the vectors.
func (s *Scaler) TransformAll(vectors [][]float64) ([][]float64, error) {
	out := make([][]float64, len(vectors))
	for i, x := range vectors {
		var err error
		if out[i], err = s.Transform(nil, x); err != nil {
			return nil, fmt.Errorf("vector %d: %w", i, err)
		}
	}
	return out, nil
}

// Stage returns the stage that standardises each vector.
func (s *Scaler) Stage() emg.Stage[emg.Vector, emg.Vector] { return emg.MapVectors(s.Transform) }
