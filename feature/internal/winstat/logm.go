package winstat

import (
	"math"

	"github.com/semg-go/semg/internal/scratch"
)

// MatrixLog takes logarithms of covariance matrices. The zero value is ready.
type MatrixLog struct {
	values, vectors []float64
}

// Of replaces the upper triangle of a symmetric positive semi-definite matrix of
// n rows by that of its logarithm, and uses up the rest. First it raises each
// eigenvalue to at least floor, which is positive, and to at least share of the
// trace. It reports whether the decomposition converged.
func (l *MatrixLog) Of(matrix []float64, n int, floor, share float64) bool {
	l.values, l.vectors = scratch.Resize(l.values, n), scratch.Resize(l.vectors, n*n)
	trace := 0.0
	for i := range n {
		trace += matrix[i*n+i]
	}
	trace = max(trace, floor)
	perTrace := 1 / trace
	for i := range matrix {
		matrix[i] *= perTrace
	}
	if !eigen(l.values, l.vectors, matrix) {
		return false
	}
	clear(matrix)
	for k, value := range l.values {
		log, vector := math.Log(max(trace*max(value, share), floor)), l.vectors[k*n:][:n]
		for i, v := range vector {
			addScaled(matrix[i*n+i:(i+1)*n], log*v, vector[i:])
		}
	}
	return true
}
