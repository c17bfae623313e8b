package dtw_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// stepTotals is Table I of Sakoe and Chiba (1978), with the first cell counted once.
func stepTotals(costs [][]float64, step dtw.StepPattern, p float64) [][]float64 {
	totals := make([][]float64, len(costs))
	at := func(cells [][]float64) func(i, j int) float64 {
		return func(i, j int) float64 {
			if i < 0 || j < 0 {
				return math.Inf(1)
			}
			return cells[i][j]
		}
	}
	g, d := at(totals), at(costs)
	for i := range costs {
		totals[i] = slices.Clone(costs[i])
		for j := max(0, 1-i); j < len(costs[i]); j++ {
			diagonal := g(i-1, j-1) + 2*d(i, j)
			slope2 := min(g(i-1, j-2)+2*d(i, j-1), g(i-2, j-1)+2*d(i-1, j)) + d(i, j) + p
			totals[i][j] = [...]float64{
				dtw.Symmetric1:   d(i, j) + min(g(i-1, j-1), g(i-1, j)+p, g(i, j-1)+p),
				dtw.Symmetric2:   min(diagonal, min(g(i-1, j), g(i, j-1))+d(i, j)+p),
				dtw.SymmetricP05: min(diagonal, slope2, min(g(i-1, j-3)+2*d(i, j-2)+d(i, j-1), g(i-3, j-1)+2*d(i-2, j)+d(i-1, j))+d(i, j)+2*p),
				dtw.SymmetricP1:  min(diagonal, slope2),
				dtw.SymmetricP2:  min(diagonal, min(g(i-2, j-3)+2*d(i-1, j-2)+2*d(i, j-1), g(i-3, j-2)+2*d(i-2, j-1)+2*d(i-1, j))+d(i, j)+p),
			}[step]
		}
	}
	return totals
}

func TestStepPatternsAndTheMatrixMatchTheirDefinitions(t *testing.T) {
	for seed := range trials(300) {
		c := randomTrial(testkit.Rand(uint64(seed)))
		c.opt.Step, c.opt.Relax, c.opt.Independent = dtw.StepPattern(seed%5), dtw.Relax{}, false
		n, m, costs := c.a.Len(), c.b.Len(), c.costs(c.a, c.b)
		totals := stepTotals(costs, c.opt.Step, c.opt.Penalty)
		matrix, err := dtw.Matrix(c.a, c.b, c.opt)
		testkit.NoError(t, err)
		testkit.AllNear(t, c.String(), slices.Concat(matrix...), slices.Concat(totals...), 1e-11, 1e-11)

		want := c.finish(totals[n-1][m-1], n, m)
		alignment, err := dtw.Align(c.a, c.b, c.opt)
		if math.IsInf(want, 1) && errors.Is(err, dtw.ErrNoPath) {
			continue
		}
		testkit.NoError(t, err)
		walked := costs[0][0]
		for k, p := range alignment.Path[1:] {
			before := alignment.Path[k]
			if walked += costs[p.A][p.B]; p.A == before.A || p.B == before.B {
				walked += c.opt.Penalty
			} else if c.opt.Step != dtw.Symmetric1 {
				walked += costs[p.A][p.B]
			}
		}
		c.opt.Bound = want * 1.001
		got := []float64{distance(t, c.a, c.b, c.opt), alignment.Distance, c.finish(walked, n, m)}
		testkit.AllNear(t, c.String(), got, []float64{want, want, want}, 1e-10, 1e-7)
	}
}

func TestMatrixEndsWhereRelaxedPathsDo(t *testing.T) {
	matrix, err := dtw.Matrix(series(1, 2), series(9, 1, 2), dtw.Options{Relax: dtw.Relax{StartB: 1}})
	testkit.NoError(t, err)
	testkit.AllNear(t, "matrix", slices.Concat(matrix...), []float64{8, 0, 1, 15, 1, 0}, 0, 0)
	_, err = dtw.Matrix(series(1, 2), series(9, 1, 2), dtw.Options{MemoryLimit: 10})
	testkit.IsError(t, err, dtw.ErrLimit, "MemoryLimit")
}

func TestIndexPassesOverSeriesWithNoPath(t *testing.T) {
	index, err := dtw.NewIndex([]emg.Signal{series(1, 1, 1, 1, 1, 1), series(2, 2, 2)}, dtw.Options{Step: dtw.SymmetricP1})
	testkit.NoError(t, err)
	if got, err := index.Nearest(nil, series(1, 1), 2); err != nil || !slices.Equal(got, []dtw.Neighbor{{Index: 1, Distance: 4}}) {
		t.Errorf("got %v, %v", got, err)
	}
}

// These are the values that docs/names.md sets beside those of other libraries.
func TestConventions(t *testing.T) {
	long, short := series(0, 0, 0, 0, 0, 1), series(0, 1, 1)
	for name, c := range map[string]struct {
		a, b emg.Signal
		opt  dtw.Options
		want float64
	}{
		"symmetric1": {series(0, 0), series(1, 1), dtw.Options{}, 2},
		"symmetric2": {series(0, 0), series(1, 1), dtw.Options{Step: dtw.Symmetric2}, 3},
		"normalised": {series(0, 0), series(1, 1), dtw.Options{Step: dtw.Symmetric2, Normalize: true}, 0.75},
		"derivative": {series(0, 1, 3, 6, 10), series(0, 0, 0, 0, 0), dtw.Options{Cost: dtw.Squared, Derivative: true}, 29.3125},
		"band":       {long, short, dtw.Options{Cost: dtw.Squared, Constraint: dtw.Band(0)}, 1},
		"slanted":    {long, short, dtw.Options{Cost: dtw.Squared, Constraint: dtw.SlantedBand(0)}, 3},
	} {
		if got := distance(t, c.a, c.b, c.opt); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
	for _, c := range [][3]int{{5, 150, 8}, {7, 100, 7}, {10, 24, 3}, {0, 9, 0}} {
		if _, to, err := dtw.BandPercent(float64(c[0])).Columns(nil, nil, c[1], c[1]); err != nil || to[0] != c[2]+1 {
			t.Errorf("%d%% of %d: %v, %v; want a radius of %d", c[0], c[1], to, err, c[2])
		}
	}
}
