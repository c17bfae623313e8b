package classify

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/emg"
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

// moments returns the mean of some examples of d features, and their shrunk
// covariance with the divisor n. It subtracts the mean from the examples.
func moments(examples []float64, d int, shrinkage Shrinkage) ([]float64, *mat.SymDense) {
	n := len(examples) / d
	mean := make([]float64, d)
	for x := range slices.Chunk(examples, d) {
		floats.Add(mean, x)
	}
	floats.Scale(1/float64(n), mean)
	for x := range slices.Chunk(examples, d) {
		floats.Sub(x, mean)
	}
	cov := mat.NewSymDense(d, nil)
	// The product reads its examples once for each feature, so they must fit in the cache.
	const blockExamples = 64
	for block := range slices.Chunk(examples, blockExamples*d) {
		cov.SymRankK(cov, 1/float64(n), mat.NewDense(len(block)/d, d, block).T())
	}
	if shrinkage == LedoitWolf {
		shrinkage = ledoitWolf(examples, cov)
	}
	for i := range d {
		for j := range i {
			cov.SetSym(i, j, cov.At(i, j)*float64(1-shrinkage))
		}
	}
	return mean, cov
}

// ledoitWolf returns the shrinkage for centred examples of the given covariance:
// the sampling error of their correlation matrix, as a share of its squared
// distance from the identity.
func ledoitWolf(examples []float64, cov *mat.SymDense) Shrinkage {
	d := cov.SymmetricDim()
	precision := make([]float64, d) // 0 for a feature that is constant in this class
	var diagonal, offDiagonal, fourth float64
	for i := range d {
		if variance := cov.At(i, i); variance > leastVariance {
			precision[i] = 1 / variance
			diagonal++
		}
		for j := range i {
			offDiagonal += 2 * cov.At(i, j) * cov.At(i, j) * precision[i] * precision[j]
		}
	}
	if offDiagonal == 0 {
		return 0
	}
	for x := range slices.Chunk(examples, d) {
		norm := 0.0
		for j, v := range x {
			norm += v * v * precision[j]
		}
		fourth += norm * norm
	}
	n := float64(len(examples) / d)
	return Shrinkage(min(max((fourth/n-diagonal-offDiagonal)/n/offDiagonal, 0), 1))
}

// whitening returns the matrix that turns vectors of covariance cov into vectors
// of unit covariance, and the logarithm of its determinant.
func whitening(cov *mat.SymDense) (*mat.Dense, float64, error) {
	var eigen mat.EigenSym
	if !eigen.Factorize(cov, true) {
		return nil, 0, fmt.Errorf("%w: the covariance cannot be decomposed; raise Shrinkage", emg.ErrNonFinite)
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	w, logDet := mat.DenseCopyOf(axes.T()), 0.0
	for i, variance := range eigen.Values(nil) {
		scale := 1 / math.Sqrt(max(variance, leastVariance))
		floats.Scale(scale, w.RawRowView(i))
		logDet += math.Log(scale)
	}
	return w, logDet, nil
}
