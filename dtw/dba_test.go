package dtw_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// spread is what DBA lowers.
func (d definition) spread(average emg.Signal, all []emg.Signal) (sum float64) {
	for _, s := range all {
		if distance := d.distance(average, s); d.opt.Cost == dtw.RootSquared {
			sum += distance * distance
		} else {
			sum += distance
		}
	}
	return sum
}

func TestDBAKeepsTheShapeThatAPlainMeanSmears(t *testing.T) {
	all := []emg.Signal{stream(0, 4, 0, 0, 0), stream(0, 0, 5, 0), stream(0, 0, 0, 0, 9, 0)}
	var last [2]int
	dba := dtw.DBA{DTW: dtw.Options{Cost: dtw.Squared}, Progress: func(done, total int) { last = [2]int{done, total} }}
	got, err := dba.Fit(t.Context(), all)
	testkit.NoError(t, err)
	testkit.AllNear(t, "average", got.Data, []float64{0, 0, 6, 0}, 1e-15, 0)
	if got.Format() != all[0].Format() || last != [2]int{30, 30} || all[1].Data[2] != 5 {
		t.Errorf("format %v, last progress %v, series %v", got.Format(), last, all)
	}
}

// With a squared cost, a converged average is a minimum: no nudge lowers the sum.
// With the others it is at least no worse than the start.
func TestDBALowersTheSumOfDistances(t *testing.T) {
	for seed := range trials(100) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		if c.opt.Constraint.String() == "region" {
			c.unconstrained()
		}
		c.opt.Independent = false
		var all []emg.Signal
		for range 4 {
			all = append(all, randomSeries(rng, 3+rng.IntN(12), c.a.Channels))
		}
		dba := dtw.DBA{DTW: c.opt, Start: randomSeries(rng, 6, c.a.Channels), MaxIterations: 100}
		average := onAnyCores(t, func() (emg.Signal, error) { return dba.Fit(t.Context(), all) })
		least := c.spread(average, all)
		if start := c.spread(dba.Start, all); average.Len() != 6 || least > start+1e-9 {
			t.Fatalf("seed %d: %d samples, and the sum went from %v to %v\n%v", seed, average.Len(), start, least, c)
		}
		if c.opt.Derivative || c.opt.Cost != dtw.Squared && c.opt.Cost != dtw.RootSquared {
			continue
		}
		for i := range average.Data {
			nudged := average.Clone()
			nudged.Data[i] += math.Copysign(1e-6, rng.NormFloat64())
			if sum := c.spread(nudged, all); sum < least-1e-10 {
				t.Fatalf("seed %d: moving value %d lowers the sum from %v to %v\n%v", seed, i, least, sum, c)
			}
		}
	}
}

func TestDBAStopsAtMaxIterations(t *testing.T) {
	rng := testkit.Rand(1)
	all := []emg.Signal{testkit.Noise(rng, 30, 1, 0), testkit.Noise(rng, 40, 1, 0), testkit.Noise(rng, 35, 1, 0)}
	def := definition{opt: dtw.Options{Cost: dtw.Squared}}
	sums, counts := make([]float64, 30), make([]float64, 30)
	for _, s := range all {
		for _, p := range def.align(all[0], s).Path {
			sums[p.A] += s.Data[p.B]
			counts[p.A]++
		}
	}
	for i := range sums {
		sums[i] /= counts[i]
	}
	var reports []int
	dba := dtw.DBA{DTW: def.opt, Start: all[0], MaxIterations: 1, Progress: func(done, _ int) { reports = append(reports, done) }}
	got, err := dba.Fit(t.Context(), all)
	testkit.NoError(t, err)
	testkit.AllNear(t, "one round", got.Data, sums, 0, 1e-14)
	if !slices.Equal(reports, []int{0, 1}) {
		t.Errorf("progress %v", reports)
	}
}

func TestDBAErrors(t *testing.T) {
	testkit.IsError(t, errOf(dtw.DBA{MaxIterations: -1}.Fit(t.Context(), points(1))), emg.ErrConfig, "-1 iterations")
	testkit.IsError(t, errOf(dtw.DBA{}.Fit(t.Context(), nil)), emg.ErrEmpty)
	testkit.IsError(t, errOf(dtw.DBA{Start: series(math.NaN())}.Fit(t.Context(), points(1))), emg.ErrNonFinite, "average")
}
