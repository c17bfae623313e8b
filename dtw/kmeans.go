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

// KMeans clusters series around K averages. It draws series that lie far apart,
// and then in turn gives each series to its nearest average and moves each average
// by [DBA], until no series changes its cluster. Unlike [KMedoids] it needs memory
// only in proportion to the series.
type KMeans struct {
	K             int     // clusters; 0 means 2
	DTW           Options // as for DBA
	Starts        int     // draws, of which the best result is kept; 0 means 4
	MaxIterations int     // bound on the rounds of a start; 0 means 30
	Seed          uint64  // chooses the draws

	// Progress counts starts.
	Progress emg.Progress
}

// Means is the result of [KMeans].
type Means struct {
	Averages []emg.Signal // each has the length of the series that it began as
	Clusters []int        // for each series, the index of its nearest average
	Distance float64      // the sum of those from the series to their averages
}

// Validate reports a field that is out of range.
func (c KMeans) Validate() error {
	return cmp.Or(validateClusters(c.K, c.Starts), DBA{DTW: c.DTW, MaxIterations: c.MaxIterations}.Validate())
}

// Fit clusters at least K series, which may differ in length. It uses all cores. A
// cluster is empty only if too few of the series differ.
func (c KMeans) Fit(ctx context.Context, series []emg.Signal) (best Means, err error) {
	if err := cmp.Or(c.Validate(), validateAll(series, &c.DTW)); err != nil {
		return Means{}, err
	}
	if c.K = cmp.Or(c.K, 2); c.K > len(series) {
		return Means{}, fmt.Errorf("%w: %d clusters of %d series; lower K", emg.ErrConfig, c.K, len(series))
	}
	starts := cmp.Or(c.Starts, 4)
	for start := range starts {
		m := meansFit{Means{Clusters: make([]int, len(series))}, c.DTW, series, make([]float64, len(series))}
		if err := m.draw(ctx, c.K, rand.New(rand.NewPCG(c.Seed, uint64(start)))); err != nil {
			return Means{}, err
		}
		if err := m.improve(ctx, cmp.Or(c.MaxIterations, 30)); err != nil {
			return Means{}, err
		}
		if start == 0 || m.Distance < best.Distance {
			best = m.Means
		}
		c.Progress.Report(start+1, starts)
	}
	return best, nil
}

// meansFit is a clustering in the making.
type meansFit struct {
	Means
	opt     Options
	series  []emg.Signal
	nearest []float64 // from each series to its average
}

// draw draws k series, each with odds in proportion to its distance from those before.
func (m *meansFit) draw(ctx context.Context, k int, rng *rand.Rand) error {
	for drawn := rng.IntN(len(m.series)); len(m.Averages) < k; {
		m.Averages = append(m.Averages, m.series[drawn].Clone())
		if err := m.admit(ctx, len(m.Averages)-1); err != nil {
			return err
		}
		first := math.Inf(1) // the first of these exponential clocks to ring wins with the right odds
		for i, d := range m.nearest {
			if ring := rng.ExpFloat64() / d; ring < first {
				drawn, first = i, ring
			}
		}
	}
	return nil
}

// admit gives an average the series that are nearer to it than to those before.
func (m *meansFit) admit(ctx context.Context, cluster int) error {
	const few = 64
	jobs := ceilDiv(len(m.series), few)
	return parallel.For(ctx, jobs, parallel.Workers(jobs), nil, func(_, job int) error {
		w := borrow()
		defer w.release()
		series, distances := m.series[job*few:min(job*few+few, len(m.series))], make([]float64, few)
		if err := cmp.Or(w.aim(m.Averages[cluster], &m.opt), w.measure(distances, series, "series", job*few)); err != nil {
			return err
		}
		for k := range series {
			if i := job*few + k; cluster == 0 || distances[k] < m.nearest[i] {
				m.Clusters[i], m.nearest[i] = cluster, distances[k]
			}
		}
		return nil
	})
}

func (m *meansFit) improve(ctx context.Context, rounds int) error {
	var before []int
	for round := 0; round < rounds && !slices.Equal(before, m.Clusters); round++ {
		before = append(before[:0], m.Clusters...)
		for cluster := range m.Averages {
			if err := m.move(ctx, cluster); err != nil {
				return err
			}
		}
		for cluster := range m.Averages {
			if err := m.admit(ctx, cluster); err != nil {
				return err
			}
		}
	}
	for _, d := range m.nearest {
		m.Distance += d
	}
	return nil
}

// move averages a cluster. An empty one takes the series that fits its own worst.
func (m *meansFit) move(ctx context.Context, cluster int) (err error) {
	var members []emg.Signal
	for i, c := range m.Clusters {
		if c == cluster {
			members = append(members, m.series[i])
		}
	}
	if len(members) == 0 {
		worst := slices.Index(m.nearest, slices.Max(m.nearest))
		m.Averages[cluster], m.nearest[worst] = m.series[worst].Clone(), 0
		return nil
	}
	m.Averages[cluster], err = DBA{DTW: m.opt, Start: m.Averages[cluster], MaxIterations: 10}.Fit(ctx, members)
	return err
}
