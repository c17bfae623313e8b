package reduce

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/neighbor"
	"github.com/semg-go/semg/internal/scratch"
)

// TSNE configures t-distributed stochastic neighbour embedding with the
// Barnes-Hut approximation (van der Maaten, 2014). Vectors that are close by
// Euclidean distance come close on the map. Longer distances on it mean little.
//
// Equal vectors count once and share a position. The map is the same on any number
// of cores, but rounding makes it differ between kinds of processor.
type TSNE struct {
	Components int // 2 or 3; 0 means 2
	// Perplexity is roughly how many neighbours each vector keeps close. 0 means
	// 30, or a third of the distinct vectors if that is less.
	Perplexity float64
	Iterations int    // 0 means 750
	Seed       uint64 // chooses the jitter of the starting map

	// Progress counts iterations.
	Progress emg.Progress
}

// Validate reports a field that is out of range.
func (t TSNE) Validate() error {
	switch {
	case t.Components != 0 && t.Components != 2 && t.Components != 3:
		return fmt.Errorf("%w: %d components; t-SNE gives 2 or 3", emg.ErrConfig, t.Components)
	case t.Perplexity != 0 && !(t.Perplexity >= 1):
		return fmt.Errorf("%w: perplexity %v; use 1 or more", emg.ErrConfig, t.Perplexity)
	case t.Iterations < 0:
		return fmt.Errorf("%w: %d iterations; use 1 or more", emg.ErrConfig, t.Iterations)
	}
	return nil
}

// Fit draws the map of vectors, of which two or more must differ. To read it,
// pass the same vectors to [TSNEModel.Transform].
func (t TSNE) Fit(ctx context.Context, vectors [][]float64) (*TSNEModel, error) {
	if err := cmp.Or(t.Validate(), emg.ValidateVectors(vectors)); err != nil {
		return nil, err
	}
	distinct := neighbor.Distinct(vectors).Values(vectors)
	others := float64(len(distinct) - 1)
	if others == 0 {
		return nil, errConstant(len(vectors))
	}
	if t.Perplexity > others {
		return nil, fmt.Errorf("%w: perplexity %v among %d distinct vectors; use at most %v",
			emg.ErrConfig, t.Perplexity, len(distinct), others)
	}
	components := cmp.Or(t.Components, 2)
	start, err := startingMap(ctx, distinct, components, t.Seed)
	if err != nil {
		return nil, err
	}
	index, err := neighbor.New(ctx, distinct, neighbor.Squared)
	if err != nil {
		return nil, err
	}
	p, err := affinities(ctx, index, distinct, cmp.Or(t.Perplexity, min(30, max(1, others/3))))
	if err != nil {
		return nil, err
	}
	d := newDescent(p, start)
	if err := d.run(ctx, cmp.Or(t.Iterations, 750), t.Progress); err != nil {
		return nil, err
	}
	divergence, err := d.divergence(ctx)
	if err != nil {
		return nil, err
	}
	return &TSNEModel{components: components, index: index, points: d.points, divergence: divergence}, nil
}

// startingMap returns the first principal components, made tiny. Jitter separates the
// vectors that those do not, and fills the dimensions that the vectors lack.
func startingMap(ctx context.Context, vectors [][]float64, components int, seed uint64) ([]point, error) {
	const size, jitter = 1e-4, 1e-6
	a, err := principalAxes(ctx, vectors)
	if err != nil {
		return nil, err
	}
	white, err := a.whiten(ctx, vectors, components)
	if err != nil {
		return nil, err
	}
	var scales [len(point{})]float64
	for j := range min(components, a.rank) {
		scales[j] = size * (a.deviations[j] / a.deviations[0])
	}
	rng := rand.New(rand.NewPCG(seed, 0))
	points := make([]point, len(vectors))
	for i, v := range white {
		j := i % components
		points[i/components][j] = float32(scales[j]*v + jitter*rng.NormFloat64())
	}
	return points, nil
}

// TSNEModel is a fitted [TSNE]. It keeps a copy of the distinct vectors.
type TSNEModel struct {
	components    int
	index         *neighbor.Index
	points        []point // the position of each indexed vector
	divergence    float64
	neighborhoods scratch.Pool[neighborhood]
}

// How a new vector is placed.
const (
	placingPerplexity = 5
	placingNeighbors  = 3 * placingPerplexity
	placingSteps      = 30
)

// Transform puts the position of src on the map in dst, which may be nil or src.
//
// A vector that was fitted gets its own position. A new one starts at that of its
// nearest fitted vector, and settles where the attraction of its 15 nearest
// balances. That attraction fades with distance, so a vector whose neighbours lie
// in two clusters joins one, and does not land between them. The map never moves.
func (m *TSNEModel) Transform(dst, src []float64) ([]float64, error) {
	if m == nil || m.index == nil {
		return nil, errNotFitted("TSNE")
	}
	if err := emg.ValidateVector(src, m.index.Columns()); err != nil {
		return nil, err
	}
	h := m.neighborhoods.Get()
	defer m.neighborhoods.Put(h)
	nearest := h.searcher.Nearest(m.index, src, placingNeighbors)
	position := m.points[nearest[0].At]
	if nearest[0].Distance > 0 {
		weights, err := h.weigh(nearest, min(placingPerplexity, math.Ceil(float64(len(nearest))/3)))
		if err != nil {
			return nil, err
		}
		for range placingSteps {
			position = m.settle(position, nearest, weights)
		}
	}
	dst = scratch.Resize(dst, m.components)
	for j := range dst {
		dst[j] = float64(position[j])
	}
	return dst, nil
}

// settle returns a position with a lower sum of weight × log(1 + squared distance)
// to the neighbours than p has: their mean, weighted by their pull on p.
func (m *TSNEModel) settle(p point, nearest []neighbor.Neighbor, weights []float64) point {
	var mx, my, mz, total float64
	for i, n := range nearest {
		q := &m.points[n.At]
		x, y, z := float64(q[0]-p[0]), float64(q[1]-p[1]), float64(q[2]-p[2])
		w := weights[i] / (1 + x*x + y*y + z*z)
		mx, my, mz, total = mx+w*x, my+w*y, mz+w*z, total+w
	}
	return point{p[0] + float32(mx/total), p[1] + float32(my/total), p[2] + float32(mz/total)}
}

// Stage returns the stage that applies [TSNEModel.Transform] to each vector.
func (m *TSNEModel) Stage() emg.Stage[emg.Vector, emg.Vector] { return emg.MapVectors(m.Transform) }

// Divergence returns the Kullback-Leibler divergence that the fit reached. Of two
// maps of the same vectors at the same perplexity, the lower is the truer.
func (m *TSNEModel) Divergence() float64 {
	if m == nil {
		return 0
	}
	return m.divergence
}
