package classify

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/linalg"
)

// Shrinkage steadies a class's covariance when examples are few. A value s from
// 0 to 1 multiplies the covariances between features by 1-s and keeps the
// variances, so the units of the features do not matter.
type Shrinkage float64

// LedoitWolf estimates the shrinkage of each class from its examples (Ledoit and
// Wolf, 2004). It is scikit-learn's "auto".
const LedoitWolf Shrinkage = -1

func (s Shrinkage) validate() error {
	if s != LedoitWolf && !(s >= 0 && s <= 1) {
		return fmt.Errorf("%w: shrinkage %v; use 0 to 1, or LedoitWolf", emg.ErrConfig, s)
	}
	return nil
}

// leastVariance is the floor under the variance of standardised features in any
// direction. It makes a singular covariance invertible. Unlike a pseudo-inverse,
// it keeps a direction in which the classes differ but do not vary.
const leastVariance = 1e-9

// centre subtracts their mean from some examples of d features, and returns it.
func centre(examples []float64, d int) []float64 {
	mean := make([]float64, d)
	for x := range slices.Chunk(examples, d) {
		floats.Add(mean, x)
	}
	floats.Scale(1/float64(len(examples)/d), mean)
	for x := range slices.Chunk(examples, d) {
		floats.Sub(x, mean)
	}
	return mean
}

// covariance returns the shrunk covariance of centred examples of d features, with
// the divisor n.
func covariance(ctx context.Context, examples []float64, d int, shrinkage Shrinkage) (*mat.SymDense, error) {
	cov := mat.NewSymDense(d, nil)
	// The product reads its examples once for each feature, so they must fit in the cache.
	const blockExamples = 64
	for block := range slices.Chunk(examples, blockExamples*d) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		cov.SymRankK(cov, 1/float64(len(examples)/d), mat.NewDense(len(block)/d, d, block).T())
	}
	if shrinkage == LedoitWolf {
		precision, offDiagonal := precisions(variances(examples, d)), 0.0
		for i := range d {
			for j := range i {
				offDiagonal += 2 * cov.At(i, j) * cov.At(i, j) * precision[i] * precision[j]
			}
		}
		shrinkage = ledoitWolf(examples, precision, offDiagonal)
	}
	for i := range d {
		for j := range i {
			cov.SetSym(i, j, cov.At(i, j)*float64(1-shrinkage))
		}
	}
	return cov, nil
}

// variances returns that of each of d features in centred examples.
func variances(examples []float64, d int) []float64 {
	sums := make([]float64, d)
	for x := range slices.Chunk(examples, d) {
		for j, v := range x {
			sums[j] += v * v
		}
	}
	floats.Scale(1/float64(len(examples)/d), sums)
	return sums
}

// precisions returns 1 over each variance, or 0 for a feature that is constant.
func precisions(variances []float64) []float64 {
	inverses := make([]float64, len(variances))
	for j, variance := range variances {
		if variance > leastVariance {
			inverses[j] = 1 / variance
		}
	}
	return inverses
}

// ledoitWolf returns the shrinkage for centred examples: the sampling error of
// their correlation matrix, as a share of its squared distance from the identity.
// That distance is offDiagonal, the sum of the squared correlations.
func ledoitWolf(examples, precision []float64, offDiagonal float64) Shrinkage {
	if offDiagonal <= 0 {
		return 0
	}
	var fourth float64
	for x := range slices.Chunk(examples, len(precision)) {
		norm := 0.0
		for j, v := range x {
			norm += v * v * precision[j]
		}
		fourth += norm * norm
	}
	n := float64(len(examples) / len(precision))
	return Shrinkage(min(max((fourth/n-varying(precision)-offDiagonal)/n/offDiagonal, 0), 1))
}

// varying counts the features that are not constant.
func varying(precision []float64) float64 {
	return float64(floats.Count(func(p float64) bool { return p > 0 }, precision))
}

// whitening returns the matrix that turns vectors of covariance cov into vectors
// of unit covariance, and the logarithm of its determinant.
func whitening(ctx context.Context, cov *mat.SymDense) (*mat.Dense, float64, error) {
	d := cov.SymmetricDim()
	values, axes, err := linalg.SVD(ctx, mat.DenseCopyOf(cov).RawMatrix().Data, d)
	if err != nil {
		return nil, 0, err
	}
	w, logDet := mat.NewDense(d, d, axes), 0.0
	for i, variance := range values {
		scale := 1 / math.Sqrt(max(variance, leastVariance))
		floats.Scale(scale, w.RawRowView(i))
		logDet += math.Log(scale)
	}
	return w, logDet, nil
}
