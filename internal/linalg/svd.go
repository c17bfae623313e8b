// Package linalg has the matrix decompositions that training needs, in a form that
// a context can stop. Gonum's take minutes on a large matrix and cannot be
// interrupted, so only small matrices go to it whole.
package linalg

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/parallel"
)

var (
	lapack gonum.Implementation

	errOverflow = fmt.Errorf("%w: the spread of the vectors overflows; scale the features", emg.ErrNonFinite)
)

// small reports whether gonum decomposes a matrix within a fraction of a second.
func small(rows, columns int) bool {
	return float64(rows)*float64(columns)*float64(min(rows, columns)) <= 1<<24
}

// SVD returns the singular values of a matrix in falling order, and the right
// singular vector of each as a row. There are as many as the matrix has rows or
// columns, whichever is fewer. The matrix is a, row after row, and is overwritten.
func SVD(ctx context.Context, a []float64, columns int) (values, vectors []float64, err error) {
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	if !numeric.Finite(floats.Norm(a, 1)) {
		return nil, nil, errOverflow
	}
	rows := len(a) / columns
	if !small(rows, columns) {
		return stepwiseSVD(ctx, a, columns)
	}
	var svd mat.SVD
	if !svd.Factorize(mat.NewDense(rows, columns, a), mat.SVDThinV) {
		return nil, nil, errOverflow
	}
	var v mat.Dense
	svd.VTo(&v)
	return svd.Values(nil), mat.DenseCopyOf(v.T()).RawMatrix().Data, nil
}

// stepwiseSVD is the method of Golub and Kahan (1965), in steps that are each
// quadratic in the size of the matrix.
func stepwiseSVD(ctx context.Context, a []float64, d int) (values, vectors []float64, err error) {
	// An exact rescaling keeps the products from overflowing or vanishing.
	_, exponent := math.Frexp(floats.Norm(a, math.Inf(1)))
	for i, v := range a {
		a[i] = math.Ldexp(v, -exponent)
	}
	if len(a)/d > d {
		if a, err = triangularize(ctx, a, d); err != nil {
			return nil, nil, err
		}
	}
	diagonal, below, vectors, err := bidiagonalize(ctx, a, d)
	if err != nil {
		return nil, nil, err
	}
	// Every strip of columns repeats the same rotations, and fits in the cache.
	const width = 64
	m, strips := len(diagonal), (d+width-1)/width
	err = parallel.For(ctx, strips, parallel.Workers(strips), nil, func(_, i int) error {
		found, columns := slices.Clone(diagonal), min(width, d-i*width)
		if !lapack.Dbdsqr(blas.Lower, m, columns, 0, 0, found, slices.Clone(below), vectors[i*width:], d, nil, 1, nil, 1, make([]float64, 4*m)) {
			return errOverflow
		}
		if i == 0 {
			values = found
		}
		return nil
	})
	for i, v := range values {
		values[i] = math.Ldexp(v, exponent)
	}
	return values, vectors, err
}

// triangularize returns R of the QR factorisation of a matrix of d columns. It
// folds in a block of rows at a time.
func triangularize(ctx context.Context, a []float64, d int) ([]float64, error) {
	const height = 256
	r, transposed := make([]float64, d*d), make([]float64, d*height)
	for block := range slices.Chunk(a, height*d) {
		n := len(block) / d
		for i, v := range block {
			transposed[i%d*n+i/d] = v
		}
		for j := range d {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			var tau float64
			row, v := r[j*d:][:d], transposed[j*n:][:n]
			row[j], tau = lapack.Dlarfg(n+1, row[j], v, 1)
			for k := j + 1; k < d; k++ {
				column := transposed[k*n:][:n]
				step := tau * (row[k] + floats.Dot(v, column))
				row[k] -= step
				floats.AddScaled(column, -step, v)
			}
		}
	}
	return r, nil
}

// bidiagonalize factors a matrix of d columns and at most d rows as U B V. It
// returns the diagonal of B, the diagonal below that, and V, which has
// orthonormal rows.
func bidiagonalize(ctx context.Context, a []float64, d int) (diagonal, below, v []float64, err error) {
	m := len(a) / d
	diagonal, below = make([]float64, m), make([]float64, m-1)
	taus, work := make([]float64, m), make([]float64, d)
	for i := range m {
		if err := ctx.Err(); err != nil {
			return nil, nil, nil, err
		}
		row := a[i*d+i : (i+1)*d]
		diagonal[i], taus[i] = lapack.Dlarfg(len(row), row[0], row[1:], 1)
		if row[0] = 1; i == m-1 {
			break
		}
		rest := a[(i+1)*d+i:]
		lapack.Dlarf(blas.Right, m-i-1, len(row), row, 1, taus[i], rest, d, work)
		var tau float64
		below[i], tau = lapack.Dlarfg(m-i-1, rest[0], rest[min(d, len(rest)):], d)
		rest[0] = 1
		lapack.Dlarf(blas.Left, m-i-1, len(row)-1, rest, d, tau, rest[1:], d, work)
	}
	v = make([]float64, m*d)
	for i := m - 1; i >= 0; i-- {
		if err := ctx.Err(); err != nil {
			return nil, nil, nil, err
		}
		v[i*d+i] = 1
		lapack.Dlarf(blas.Right, m-i, d-i, a[i*d+i:], 1, taus[i], v[i*d+i:], d, work)
	}
	return diagonal, below, v, nil
}

// Orthogonalize replaces a square matrix by the nearest orthogonal one.
func Orthogonalize(ctx context.Context, w *mat.Dense) error {
	k, _ := w.Dims()
	if small(k, k) {
		var svd mat.SVD
		if !svd.Factorize(w, mat.SVDThin) {
			return errOverflow
		}
		var u, v mat.Dense
		svd.UTo(&u)
		svd.VTo(&v)
		w.Mul(&u, v.T())
		return nil
	}
	values, vectors, err := SVD(ctx, mat.DenseCopyOf(w).RawMatrix().Data, k)
	if err != nil {
		return err
	}
	return parallel.For(ctx, k, parallel.Workers(k), nil, func(_, i int) error {
		row := make([]float64, k)
		for j, value := range values {
			v := vectors[j*k:][:k]
			floats.AddScaled(row, floats.Dot(w.RawRowView(i), v)/value, v)
		}
		if w.SetRow(i, row); !numeric.AllFinite(row) {
			return fmt.Errorf("%w: the matrix is singular", emg.ErrNonFinite)
		}
		return nil
	})
}
