package linalg

import (
	"context"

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
	d := len(x)
	product, rest := make([]float64, d), append([]float64(nil), x...)
	for i, value := range inv.values {
		v := inv.vectors[i*d:][:d]
		along := floats.Dot(v, x)
		floats.AddScaled(product, along/(value*value+inv.lambda), v)
		floats.AddScaled(rest, -along, v)
	}
	if len(inv.values) < d {
		floats.AddScaled(product, 1/inv.lambda, rest)
	}
	return product
}
