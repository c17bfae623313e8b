package classify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/scratch"
)

// A Transformer maps one vector to another, as a scaler or a reducer does. It is
// fitted already, immutable and safe to share.
type Transformer interface {
	// Transform puts the image of src in dst, and never returns the memory of
	// src. With room in dst, it allocates nothing once warm.
	Transform(dst, src []float64) ([]float64, error)
}

// Fitter is a way to fit a transformer of any kind, held as a value. It must not
// change the vectors, and may be called by several goroutines at once.
type Fitter func(ctx context.Context, vectors [][]float64) (Transformer, error)

// FitterOf returns the Fit method of a configuration as a Fitter:
//
//	classify.FitterOf(reduce.PCA{Components: 8}.Fit)
func FitterOf[T Transformer](fit func(context.Context, [][]float64) (T, error)) Fitter {
	if fit == nil {
		return nil
	}
	return func(ctx context.Context, vectors [][]float64) (Transformer, error) {
		t, err := fit(ctx, vectors)
		if err != nil {
			return nil, err
		}
		return t, nil
	}
}

// Standardize is the [Fitter] of a [feature.Scaler].
func Standardize(ctx context.Context, vectors [][]float64) (Transformer, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	scaler, err := feature.FitScaler(vectors)
	if err != nil {
		return nil, err
	}
	return scaler, nil
}

// Columns is the [Transformer] that keeps these columns of a vector, counted
// from 0.
type Columns []int

// Transform puts the chosen values of src in dst, which must not overlap it.
func (c Columns) Transform(dst, src []float64) ([]float64, error) {
	dst = scratch.Resize(dst, len(c))
	for i, column := range c {
		if column < 0 || column >= len(src) {
			return nil, fmt.Errorf("%w: no column %d in a vector of %d values", emg.ErrLength, column, len(src))
		}
		dst[i] = src[column]
	}
	return dst, nil
}

// Validate reports a list that is empty or has a negative column.
func (c Columns) Validate() error {
	if len(c) == 0 {
		return fmt.Errorf("%w: no columns are chosen", emg.ErrEmpty)
	}
	if least := slices.Min(c); least < 0 {
		return fmt.Errorf("%w: no column %d; count them from 0", emg.ErrLength, least)
	}
	return nil
}

// Fit is the [Fitter] that gives a copy of c, whatever the vectors.
func (c Columns) Fit(ctx context.Context, _ [][]float64) (Transformer, error) {
	if err := cmp.Or(c.Validate(), ctx.Err()); err != nil {
		return nil, err
	}
	return slices.Clone(c), nil
}
