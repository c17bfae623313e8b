package linalg

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Inverse is the inverse of AᵀA + λI, for a matrix A and λ > 0. It takes the
// memory of A or of AᵀA, whichever is less.
type Inverse struct {
	values, vectors []float64 // the SVD of A
	lambda          float64
}

// NewInverse takes A as [SVD] does.
func NewInverse(ctx context.Context, a []float64, columns int, lambda float64) (Inverse, error) {
	values, vectors, err := SVD(ctx, a, columns)
	return Inverse{values, vectors, lambda}, err
}

// Times returns the product of the inverse and x.
func (inv Inverse) Times(x []float64) []float64 {
	product, d := inv.Within(x), len(x)
	if len(inv.values) < d {
		rest := slices.Clone(x)
		for v := range slices.Chunk(inv.vectors, d) {
			floats.AddScaled(rest, -floats.Dot(v, x), v)
		}
		floats.AddScaled(product, 1/inv.lambda, rest)
	}
	return product
}

// Within is Times for an x that is a sum of multiples of the rows of A. It leaves out
// the directions that those lack, in which a small λ would magnify rounding errors.
func (inv Inverse) Within(x []float64) []float64 {
	product, d := make([]float64, len(x)), len(x)
	for i, value := range inv.values {
		v := inv.vectors[i*d:][:d]
		floats.AddScaled(product, floats.Dot(v, x)/(value*value+inv.lambda), v)
	}
	return product
}
