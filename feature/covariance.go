package feature

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/internal/winstat"
)

// LogCovariance is the matrix logarithm of the channels' sample covariance. It
// gives the upper triangle, row by row, with what is off the diagonal times √2,
// so the Euclidean distance between two vectors is the log-Euclidean distance
// between their matrices. C channels make C(C+1)/2 columns.
//
// Eigenvalues count as at least 1e-12 of the trace, so a silent or repeated
// channel, or a window with fewer samples than channels, gives finite values.
// Those values are far from the usual ones, unless Shrinkage or Ridge is set.
type LogCovariance struct {
	// Shrinkage, from 0 to 1, moves the covariance that share of the way to the
	// identity times its mean variance. It does not depend on the signal's units.
	Shrinkage float64
	// Ridge is then added to each variance, in the square of the signal's units.
	// It hides what is weaker, such as the noise of a resting muscle.
	Ridge float64
}

// leastEigenvalue is a share of the trace, well above rounding.
const leastEigenvalue = 1e-12

func (f LogCovariance) shape(channels int) (shape, error) {
	if !(f.Shrinkage >= 0 && f.Shrinkage <= 1) {
		return shape{}, fmt.Errorf("%w: LogCovariance.Shrinkage is %v; use 0 to 1", emg.ErrConfig, f.Shrinkage)
	}
	if !(f.Ridge >= 0 && f.Ridge <= largest) {
		return shape{}, fmt.Errorf("%w: LogCovariance.Ridge is %v; use 0 to %g", emg.ErrConfig, f.Ridge, largest)
	}
	return shape{columns: channels * (channels + 1) / 2, samples: 2}, nil
}

func (LogCovariance) names(channels int) []string { return pairNames("LOGCOV", channels, 0) }

func (f LogCovariance) extract(dst []float64, a *Analysis) error {
	n := a.signal.Channels
	matrix := a.borrow(n * n)
	winstat.Gram(matrix, a.center(), n)
	f.regularize(matrix, n, 1/float64(a.samples-1))
	if !a.matrixLog.Of(matrix, n, logFloor, leastEigenvalue) {
		return fmt.Errorf("%w: the eigenvalues of the covariance did not converge", emg.ErrNonFinite)
	}
	for i := range n {
		row := matrix[i*n+i : (i+1)*n]
		for j, v := range row {
			dst[j] = math.Sqrt2 * v
		}
		dst[0] = row[0]
		dst = dst[len(row):]
	}
	return nil
}

// regularize turns sums of products, which scale makes a covariance, into the
// matrix whose logarithm is wanted.
func (f LogCovariance) regularize(matrix []float64, n int, scale float64) {
	trace := 0.0
	for i := range n {
		trace += scale * matrix[i*n+i]
	}
	kept := scale * (1 - f.Shrinkage)
	for i := range matrix {
		matrix[i] *= kept
	}
	for i := range n {
		matrix[i*n+i] += f.Shrinkage*trace/float64(n) + f.Ridge
	}
}
