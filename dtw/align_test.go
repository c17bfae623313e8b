package dtw_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func align(tb testing.TB, a, b emg.Signal, opt dtw.Options) dtw.Alignment {
	tb.Helper()
	got, err := dtw.Align(a, b, opt)
	testkit.NoError(tb, err)
	return got
}

// Small whole numbers make the arithmetic exact and ties common.
func TestTiesFollowTheRuleOnEveryKernel(t *testing.T) {
	for seed := range trials(500) {
		rng := testkit.Rand(uint64(seed))
		c := randomTrial(rng)
		for _, data := range [][]float64{c.a.Data, c.b.Data} {
			for i, v := range data {
				data[i] = math.Round(v / 2)
			}
		}
		c.opt.Cost = []dtw.Cost{dtw.Squared, dtw.Manhattan}[seed%2]
		c.opt.Independent, c.opt.Weights, c.opt.Prune = false, nil, oneIn(rng, 3)
		want := c.align(c.a, c.b)
		eachKernel(c.opt, func(opt dtw.Options) {
			if got := align(t, c.a, c.b, opt); got.Distance != want.Distance || !slices.Equal(got.Path, want.Path) {
				t.Fatalf("seed %d, %v, float32 %v:\n got %v\nwant %v\n%v", seed, opt.Kernel, opt.Float32, got, want, c)
			}
		})
	}
}

func TestPathIsOptimalAndTheSameOnEveryKernel(t *testing.T) {
	for seed := range trials(400) {
		c := randomTrial(testkit.Rand(uint64(seed)))
		c.opt.Independent, c.opt.Float32, c.opt.Kernel = false, seed%2 == 0, dtw.Portable
		first := align(t, c.a, c.b, c.opt)
		want := c.distance(c.a, c.b)
		if along := c.along(t, first.Path); !near(first.Distance, want, c.opt) || !near(along, want, c.opt) {
			t.Fatalf("seed %d: distance %v and cost of the path %v, want %v\n%v", seed, first.Distance, along, want, c)
		}
		for _, c.opt.Kernel = range dtw.Kernels() {
			c.opt.Bound = float64(seed%3) * first.Distance
			if got := align(t, c.a, c.b, c.opt); got.Distance != first.Distance || !slices.Equal(got.Path, first.Path) {
				t.Fatalf("seed %d: %v differs from the portable kernel\n%v", seed, c.opt.Kernel, c)
			}
		}
	}
}

// along checks the steps of a path and returns its distance.
func (c trial) along(t *testing.T, path []dtw.Pair) float64 {
	costs := c.costs(c.a, c.b)
	total := costs[path[0].A][path[0].B]
	for k, p := range path[1:] {
		switch (dtw.Pair{A: p.A - path[k].A, B: p.B - path[k].B}) {
		case dtw.Pair{A: 1, B: 1}:
		case dtw.Pair{A: 1}, dtw.Pair{B: 1}:
			total += c.opt.Penalty
		default:
			t.Fatalf("the path steps from %v to %v", path[k], p)
		}
		total += costs[p.A][p.B]
	}
	return c.finish(total, c.a.Len(), c.b.Len())
}

func TestAbandonedAlignmentHasNoPath(t *testing.T) {
	if got := align(t, series(0, 0), series(3, 4), dtw.Options{Bound: 6}); !math.IsInf(got.Distance, 1) || len(got.Path) != 0 {
		t.Errorf("got %v", got)
	}
}
