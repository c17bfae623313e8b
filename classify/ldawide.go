package classify

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/internal/linalg"
)

// solveWide is [LDA.solve] for more features than examples. It never forms the
// pooled covariance, which is D + ZᵀZ: D is the diagonal that shrinkage leaves, and Z
// has a weighted row for each example. With the features divided by √D that is
// I + ZᵀZ, which the decomposition of Z inverts.
func (l LDA) solveWide(ctx context.Context, weights *mat.Dense, s standardSet, means *mat.Dense) error {
	d := len(s.kept)
	scale, z := make([]float64, d), make([]float64, 0, s.total*d)
	for c, examples := range s.classes {
		variance, shrinkage, prior := variances(examples, d), l.Shrinkage, s.prior(c, l.EqualPriors)
		if shrinkage == LedoitWolf {
			precision := precisions(variance)
			offDiagonal, err := squaredCorrelations(ctx, examples, precision)
			if err != nil {
				return err
			}
			shrinkage = ledoitWolf(examples, precision, offDiagonal)
		}
		floats.AddScaled(scale, prior*float64(shrinkage), variance)
		z = append(z, examples...)
		floats.Scale(math.Sqrt(prior*float64(1-shrinkage)/float64(s.count(c))), z[len(z)-len(examples):])
	}
	for j, diagonal := range scale {
		scale[j] = 1 / math.Sqrt(max(diagonal, leastVariance))
	}
	for x := range slices.Chunk(z, d) {
		floats.Mul(x, scale)
	}
	inverse, err := linalg.NewInverse(ctx, z, d, 1)
	if err != nil {
		return err
	}
	for c := range s.classes {
		row := floats.MulTo(weights.RawRowView(c), means.RawRowView(c), scale)
		floats.MulTo(row, inverse.Times(row), scale)
	}
	return nil
}

// squaredCorrelations returns the sum of the squared correlations between distinct
// features of centred examples. It works on pairs of examples, not of features,
// since XᵀX and XXᵀ have the same sum of squares.
func squaredCorrelations(ctx context.Context, examples, precision []float64) (float64, error) {
	d := len(precision)
	n, sum, weighted := float64(len(examples)/d), 0.0, make([]float64, d)
	for x := range slices.Chunk(examples, d) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		floats.MulTo(weighted, x, precision)
		for y := range slices.Chunk(examples, d) {
			product := floats.Dot(weighted, y) / n
			sum += product * product
		}
	}
	return sum - varying(precision), nil
}
