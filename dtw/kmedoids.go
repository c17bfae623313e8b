package dtw

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// KMedoids clusters series around K of their own number. It computes the
// [Pairwise] matrix, draws medoids that lie far apart, and swaps a medoid for
// another series for as long as that lowers the sum of the distances to the
// nearest medoid (Schubert and Rousseeuw, 2021).
type KMedoids struct {
	K      int     // clusters; 0 means 2
	DTW    Options // Bound is an error
	Starts int     // draws, of which the best result is kept; 0 means 8
	Seed   uint64  // chooses the draws

	// Progress counts the rows of the matrix, which is most of the work.
	Progress emg.Progress
}

// Clustering is the result of [KMedoids].
type Clustering struct {
	Medoids  []int   // the series at the centre of each cluster, in ascending order
	Clusters []int   // for each series, the index in Medoids of its nearest
	Distance float64 // the sum of those from the other series to their medoids
}

// Validate reports a field that is out of range.
func (c KMedoids) Validate() error {
	return cmp.Or(validateClusters(c.K, c.Starts), c.DTW.refuse("k-medoids", optBound), c.DTW.Validate())
}

const maxStarts = 1 << 20

func validateClusters(k, starts int) error {
	switch {
	case k < 0 || starts < 0:
		return fmt.Errorf("%w: K %d and Starts %d must not be negative", emg.ErrConfig, k, starts)
	case starts > maxStarts:
		return fmt.Errorf("%w: Starts is %d; use at most %d", emg.ErrConfig, starts, maxStarts)
	}
	return nil
}

// Fit clusters at least K series, which may differ in length. It uses all cores.
func (c KMedoids) Fit(ctx context.Context, series []emg.Signal) (Clustering, error) {
	if err := c.Validate(); err != nil {
		return Clustering{}, err
	}
	k := cmp.Or(c.K, 2)
	if len(series) > 0 && k > len(series) {
		return Clustering{}, fmt.Errorf("%w: %d clusters of %d series; lower K", emg.ErrConfig, k, len(series))
	}
	matrix, err := Pairwise(ctx, series, c.DTW, c.Progress)
	if err != nil {
		return Clustering{}, err
	}
	for i, row := range matrix { // from here on, row i holds the distances to series i
		for j := range i {
			row[j], matrix[j][i] = matrix[j][i], row[j]
		}
		row[i] = 0
	}

	results := make([]Clustering, cmp.Or(c.Starts, 8))
	err = parallel.For(ctx, len(results), parallel.Workers(len(results)), nil, func(_, start int) error {
		p := drawPartition(matrix, k, rand.New(rand.NewPCG(c.Seed, uint64(start))))
		err := p.improve(ctx)
		results[start] = p.Clustering
		return err
	})
	if err != nil {
		return Clustering{}, err
	}
	return slices.MinFunc(results, func(a, b Clustering) int { return cmp.Compare(a.Distance, b.Distance) }), nil
}

// partition is a clustering in the making.
type partition struct {
	Clustering
	to              [][]float64 // to[m][i] is the distance from series i to series m
	nearest, second []float64   // from each series to the medoids
}

// drawPartition draws k medoids, each with odds in proportion to its distance
// from those before.
func drawPartition(to [][]float64, k int, rng *rand.Rand) *partition {
	n := len(to)
	p := &partition{to: to, nearest: make([]float64, n), second: make([]float64, n)}
	p.Clusters, p.Medoids = make([]int, n), []int{rng.IntN(n)}
	for p.assign(); len(p.Medoids) < k; p.assign() {
		// The first of these exponential clocks to ring wins with the right odds.
		drawn, first := -1, 0.0
		for i, d := range p.nearest {
			if ring := rng.ExpFloat64() / d; !p.isMedoid(i) && (drawn < 0 || ring < first) {
				drawn, first = i, ring
			}
		}
		p.Medoids = append(p.Medoids, drawn)
	}
	return p
}

func (p *partition) isMedoid(i int) bool { return p.Medoids[p.Clusters[i]] == i }

// assign gives each series to its nearest medoid: of several, to itself or else
// to the first.
func (p *partition) assign() {
	slices.Sort(p.Medoids)
	p.Distance = 0
	for i := range p.to {
		cluster, nearest, second := 0, math.Inf(1), math.Inf(1)
		for c, m := range p.Medoids {
			if d := p.to[m][i]; d < nearest || m == i {
				cluster, nearest, second = c, d, nearest
			} else {
				second = min(second, d)
			}
		}
		p.Clusters[i], p.nearest[i], p.second[i] = cluster, nearest, second
		p.Distance += nearest
	}
}

// improve offers each series in turn the place of a medoid, until all have
// failed to lower the sum.
func (p *partition) improve(ctx context.Context) error {
	losses := make([]float64, len(p.Medoids)) // from giving up each medoid for the candidate
	for candidate, failed := 0, 0; failed < len(p.to); candidate = (candidate + 1) % len(p.to) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if failed++; p.isMedoid(candidate) {
			continue
		}
		gain := 0.0
		clear(losses)
		for i, d := range p.to[candidate] {
			if d < p.nearest[i] {
				gain += p.nearest[i] - d
			} else {
				losses[p.Clusters[i]] += min(d, p.second[i]) - p.nearest[i]
			}
		}
		// A swap must gain more than rounding could, or two might undo each other.
		if c := argMin(losses); gain-losses[c] > 1e-10*p.Distance {
			p.Medoids[c], failed = candidate, 0
			p.assign()
		}
	}
	return nil
}
