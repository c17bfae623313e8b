package reduce

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/internal/linalg"
)

// axes is the principal axes of some vectors, by falling variance. There are as
// many as the vectors have columns, or as there are vectors if those are fewer.
type axes struct {
	mean       []float64
	directions []float64 // a unit row for each axis
	deviations []float64 // the sample deviation along each axis
	rank       int       // axes along which the vectors differ by more than rounding
}

// principalAxes decomposes valid vectors by their singular values.
func principalAxes(ctx context.Context, vectors [][]float64) (axes, error) {
	if err := ctx.Err(); err != nil {
		return axes{}, err
	}
	// Working from the first vector makes a constant column exactly 0.
	n, d, origin := len(vectors), len(vectors[0]), vectors[0]
	centred, mean := make([]float64, n*d), make([]float64, d)
	for i, x := range vectors {
		floats.AddScaled(mean, 1/float64(n), floats.SubTo(centred[i*d:][:d], x, origin))
	}
	for x := range slices.Chunk(centred, d) {
		floats.Sub(x, mean)
	}
	floats.Add(mean, origin)

	deviations, directions, err := linalg.SVD(ctx, centred, d)
	if err != nil {
		return axes{}, err
	}
	a := axes{mean: mean, directions: directions, deviations: deviations}
	if a.deviations[0] == 0 {
		return axes{}, errConstant(n)
	}
	orient(a.directions, d)
	floats.Scale(1/math.Sqrt(float64(n-1)), a.deviations)
	for a.rank = 1; a.rank < len(a.deviations); a.rank++ {
		if a.deviations[a.rank] <= a.rounding(a.rank, max(n, d)) {
			break
		}
	}
	return a, ctx.Err()
}

// rounding returns the deviation along axis i that rounding could cause, in a
// decomposition of the given size or in the values themselves.
func (a axes) rounding(i, size int) float64 {
	const epsilon = 0x1p-52
	level := epsilon * float64(size) * a.deviations[0]
	for j, mean := range a.mean {
		level += epsilon * math.Abs(mean*a.directions[i*len(a.mean)+j])
	}
	return level
}

// whitening returns the rows that give the first k components a deviation of 1.
// Those beyond the rank are zero.
func (a axes) whitening(k int) []float64 {
	d := len(a.mean)
	weights := make([]float64, k*d)
	for i := range min(k, a.rank) {
		floats.ScaleTo(weights[i*d:][:d], 1/a.deviations[i], a.directions[i*d:][:d])
	}
	return weights
}

// whiten returns the first k whitened components of each vector, in a row.
func (a axes) whiten(ctx context.Context, vectors [][]float64, k int) ([]float64, error) {
	p, white := projection{mean: a.mean, weights: a.whitening(k)}, make([]float64, len(vectors)*k)
	for i, x := range vectors {
		_, err := p.transform(white[i*k:][:k], x)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	return white, nil
}
