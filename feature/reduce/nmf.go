package reduce

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/emg"
)

// NMF configures non-negative matrix factorisation, which finds muscle synergies in
// the samples of an envelope: each vector is nearly a sum of a few non-negative
// weight vectors, each times a non-negative activation. It minimises the squared
// error. The zero value keeps the fewest synergies that account for 90%.
type NMF struct {
	Components int // how many synergies
	// VAF, in place of Components, keeps the fewest synergies whose variance
	// accounted for reaches this share; 0 means 0.9.
	VAF float64
	// Starts is how many times to fit each rank, keeping the best; 0 means 1. The
	// first start comes from the singular vectors, and the others from Seed.
	Starts int
	Seed   uint64
	// Tolerance ends a fit once a step lowers the squared error by less than this
	// share of it; 0 means 1e-5.
	Tolerance  float64
	Iterations int // the most steps of one fit; 0 means 1000

	// Progress counts fits. A search for the rank may end before its total.
	Progress emg.Progress
}

// Validate reports a field that is out of range.
func (n NMF) Validate() error {
	const mostStarts = 10_000
	switch {
	case n.Components < 0 || n.Iterations < 0 || !(n.Tolerance >= 0):
		return fmt.Errorf("%w: %d components, %d iterations and a tolerance of %v; none may be negative", emg.ErrConfig, n.Components, n.Iterations, n.Tolerance)
	case n.Starts < 0 || n.Starts > mostStarts:
		return fmt.Errorf("%w: %d starts; use 1 to %d", emg.ErrConfig, n.Starts, mostStarts)
	case !(n.VAF >= 0 && n.VAF <= 1):
		return fmt.Errorf("%w: a VAF of %v; use a share from 0 to 1", emg.ErrConfig, n.VAF)
	case n.Components != 0 && n.VAF != 0:
		return fmt.Errorf("%w: both Components and VAF are set; choose one", emg.ErrConfig)
	}
	return nil
}

// Fit finds the synergies of vectors, which have no negative value and are not all 0.
func (n NMF) Fit(ctx context.Context, vectors [][]float64) (*NMFModel, error) {
	if err := cmp.Or(n.Validate(), emg.ValidateVectors(vectors)); err != nil {
		return nil, err
	}
	most := min(len(vectors), len(vectors[0]))
	if n.Components > most {
		return nil, fmt.Errorf("%w: %d components from %d vectors of %d values; use at most %d",
			emg.ErrConfig, n.Components, len(vectors), len(vectors[0]), most)
	}
	data, err := newNMFData(vectors)
	if err != nil {
		return nil, err
	}
	first, last, starts := cmp.Or(n.Components, 1), cmp.Or(n.Components, most), cmp.Or(n.Starts, 1)
	var curve []float64
	for rank := first; ; rank++ {
		var best *factors
		for start := range starts {
			f, err := n.refine(ctx, data, rank, data.initialWeights(rank, start == 0, rand.New(rand.NewPCG(n.Seed, uint64(start)))))
			if err != nil {
				return nil, err
			}
			if best == nil || f.residual < best.residual {
				best = f
			}
			n.Progress.Report((rank-first)*starts+start+1, (last-first+1)*starts)
		}
		m := best.model()
		if curve = append(curve, m.vaf); rank == last || m.vaf >= cmp.Or(n.VAF, 0.9) {
			if n.Components == 0 {
				m.byRank = curve
			}
			return m, nil
		}
	}
}

// refine improves weights on a thinned copy of the data, where steps are cheap, and
// then on the whole.
func (n NMF) refine(ctx context.Context, data *nmfData, rank int, weights []float64) (*factors, error) {
	if data.thinned != nil {
		rough, err := n.refine(ctx, data.thinned, rank, slices.Clone(weights))
		if err != nil {
			return nil, err
		}
		if rough.alive() {
			weights = rough.h
		}
	}
	f := newFactors(data, rank, weights)
	return f, f.descend(ctx, cmp.Or(n.Iterations, 1000), cmp.Or(n.Tolerance, 1e-5))
}

func checkNotNegative(x []float64) error {
	for c, v := range x {
		if v < 0 {
			return fmt.Errorf("%w: %v in column %d; NMF takes no negative value, so give an envelope such as filter.OfflineEnvelope's", emg.ErrConfig, v, c)
		}
	}
	return nil
}
