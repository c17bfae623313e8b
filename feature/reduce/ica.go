package reduce

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/linalg"
	"github.com/semg-go/semg/internal/parallel"
)

// ICA configures independent component analysis by FastICA (Hyvärinen, 1999),
// with the log cosh contrast and all components at once. It rotates the first
// whitened principal components until they are as far from normal as can be. The
// results are uncorrelated, of sample deviation 1, and in no particular order.
type ICA struct {
	Components    int    // 0 means one for each direction in which the vectors vary
	MaxIterations int    // bound on a fit that has not converged; 0 means 500
	Seed          uint64 // chooses the starting rotation

	// Progress counts iterations, and jumps to the end on convergence.
	Progress emg.Progress
}

// Validate reports a field that is out of range.
func (c ICA) Validate() error {
	switch {
	case c.Components < 0:
		return fmt.Errorf("%w: %d components; use 1 or more", emg.ErrConfig, c.Components)
	case c.MaxIterations < 0:
		return fmt.Errorf("%w: %d iterations; the bound must not be negative", emg.ErrConfig, c.MaxIterations)
	}
	return nil
}

// Fit finds the components of vectors, of which two or more must differ.
func (c ICA) Fit(ctx context.Context, vectors [][]float64) (*ICAModel, error) {
	if err := cmp.Or(c.Validate(), emg.ValidateVectors(vectors)); err != nil {
		return nil, err
	}
	a, err := principalAxes(ctx, vectors)
	if err != nil {
		return nil, err
	}
	k, d := cmp.Or(c.Components, a.rank), len(a.mean)
	if k > a.rank {
		return nil, fmt.Errorf("%w: %d components, but the vectors vary in %d directions; use at most that many",
			emg.ErrConfig, k, a.rank)
	}
	white, err := a.whiten(ctx, vectors, k)
	if err != nil {
		return nil, err
	}
	// The iteration expects a mean square of 1, not a sample variance of 1.
	floats.Scale(math.Sqrt(float64(len(vectors))/float64(len(vectors)-1)), white)
	rotation, converged, err := c.rotate(ctx, white, k)
	if err != nil {
		return nil, err
	}
	weights := make([]float64, k*d)
	mat.NewDense(k, d, weights).Mul(rotation, mat.NewDense(k, d, a.whitening(k)))
	orient(weights, d)
	return &ICAModel{projection{mean: a.mean, weights: weights}, converged}, nil
}

// rotate iterates to the rotation that unmixes white vectors of k values.
func (c ICA) rotate(ctx context.Context, white []float64, k int) (w *mat.Dense, converged bool, err error) {
	const tolerance = 1e-7 // of 1 - cos(the angle through which a row last turned)
	rng := rand.New(rand.NewPCG(c.Seed, 0))
	w = mat.NewDense(k, k, nil)
	w.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, w)
	if err := linalg.Orthogonalize(ctx, w); err != nil {
		return nil, false, err
	}
	next, limit := mat.NewDense(k, k, nil), cmp.Or(c.MaxIterations, 500)
	for done := 0; done < limit && !converged; done++ {
		c.Progress.Report(done, limit)
		err := parallel.For(ctx, k, parallel.Workers(k), nil, func(_, i int) error {
			next.SetRow(i, fixedPoint(w.RawRowView(i), white))
			return nil
		})
		if err := cmp.Or(err, linalg.Orthogonalize(ctx, next)); err != nil {
			return nil, false, err
		}
		converged = true
		for i := range k {
			converged = converged && math.Abs(floats.Dot(w.RawRowView(i), next.RawRowView(i))) > 1-tolerance
		}
		w, next = next, w
	}
	c.Progress.Report(limit, limit)
	return w, converged, nil
}

// fixedPoint returns the sum over the vectors x of x g(w·x) - w g'(w·x), where g
// is tanh.
func fixedPoint(w, vectors []float64) []float64 {
	sum, slope := make([]float64, len(w)), 0.0
	for x := range slices.Chunk(vectors, len(w)) {
		g := math.Tanh(floats.Dot(w, x))
		floats.AddScaled(sum, g, x)
		slope += 1 - g*g
	}
	floats.AddScaled(sum, -slope, w)
	return sum
}

// ICAModel is a fitted [ICA].
type ICAModel struct {
	projection projection
	converged  bool
}

func (m *ICAModel) fitted() bool { return m != nil && m.projection.weights != nil }

// Transform puts the components of src in dst, which may be nil or src.
func (m *ICAModel) Transform(dst, src []float64) ([]float64, error) {
	if !m.fitted() {
		return nil, errNotFitted("ICA")
	}
	return m.projection.transform(dst, src)
}

// Stage returns the stage that applies [ICAModel.Transform] to each vector.
func (m *ICAModel) Stage() emg.Stage[emg.Vector, emg.Vector] { return emg.MapVectors(m.Transform) }

// Weights returns a row for each component: its weights on the centred features.
// The largest weight of a row is positive.
func (m *ICAModel) Weights() [][]float64 {
	if !m.fitted() {
		return nil
	}
	return m.projection.rows()
}

// Converged reports whether the fit settled within MaxIterations. It may not if
// two or more sources are close to normal. The components are then still white,
// but need not be independent.
func (m *ICAModel) Converged() bool { return m != nil && m.converged }
