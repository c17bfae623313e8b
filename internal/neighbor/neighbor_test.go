package neighbor

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/testkit"
)

var metrics = []Metric{Squared, Manhattan}

func draw(n, columns int, value func() float64) [][]float64 {
	vectors := make([][]float64, n)
	for i := range vectors {
		for range columns {
			vectors[i] = append(vectors[i], value())
		}
	}
	return vectors
}

// bySorting is the definition of Nearest.
func bySorting(vectors [][]float64, metric Metric, x []float64, k int) []Neighbor {
	all := make([]Neighbor, len(vectors))
	for i, v := range vectors {
		all[i].At = i
		for j := range v {
			d := math.Abs(v[j] - x[j])
			if metric == Squared {
				d = float64(d * d)
			}
			all[i].Distance += d
		}
	}
	slices.SortStableFunc(all, func(a, b Neighbor) int { return cmp.Compare(a.Distance, b.Distance) })
	return all[:min(k, len(all))]
}

func TestNearestMatchesSorting(t *testing.T) {
	rng := testkit.Rand(1)
	sizes := []int{255, 256, 257, 700, 4200}
	for n := 1; n <= 2*lanes+1; n++ {
		sizes = append(sizes, n)
	}
	for _, kind := range []struct {
		name  string
		value func() float64
	}{
		{"normal", rng.NormFloat64},
		{"ties and repeats", func() float64 { return 0.1 * float64(rng.IntN(4)) }},
		{"overflow", func() float64 { return math.MaxFloat64 * (2*rng.Float64() - 1) }},
		{"underflow", func() float64 { return math.SmallestNonzeroFloat64 * float64(rng.IntN(50)) }},
	} {
		for _, n := range sizes {
			for _, metric := range metrics {
				columns := 1 + rng.IntN(9)
				vectors := draw(n, columns, kind.value)
				queries := append(draw(3, columns, kind.value), vectors[rng.IntN(n)])
				if err := compareWithSorting(t.Context(), vectors, queries, metric); err != nil {
					t.Fatalf("%s, %d x %d, metric %d: %v", kind.name, n, columns, metric, err)
				}
			}
		}
	}
}

// compareWithSorting tries the tree and the scan on every kernel family.
func compareWithSorting(ctx context.Context, vectors, queries [][]float64, metric Metric) error {
	tree, err := newTree(ctx, vectors, metric)
	if err != nil {
		return err
	}
	scan := *tree
	scan.levels = tree.levels[:1]
	var s Searcher
	for _, x := range queries {
		all := bySorting(vectors, metric, x, len(vectors))
		for _, level := range cpu.Levels() {
			for _, ix := range []*Index{tree, &scan} {
				for _, k := range []int{1, 2, 7, 40} {
					restore := cpu.Use(level)
					got := s.Nearest(ix, x, k)
					restore()
					if want := all[:min(k, len(all))]; !slices.Equal(got, want) {
						return fmt.Errorf("%v with %d levels finds %v, want %v", level, len(ix.levels), got, want)
					}
				}
			}
		}
	}
	return nil
}

func TestKernelsMatchPortable(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(2)
		for columns := 1; columns <= 35; columns++ {
			ix, err := newTree(t.Context(), draw(lanes*lanes, columns, rng.NormFloat64), Squared)
			testkit.NoError(t, err)
			x := draw(1, columns, func() float64 { return 3 * rng.NormFloat64() })[0]
			for _, metric := range metrics {
				ours, twins := active(metric), families[cpu.Portable][metric]
				for depth, pair := range [][2]kernel{{ours.vectors, twins.vectors}, {ours.boxes, twins.boxes}} {
					var got, want row
					block := &ix.levels[depth].values[0]
					pair[1](&want[0], block, &x[0], columns, 0)
					for _, bound := range append([]float64{0, math.Inf(1)}, want[:]...) {
						near, wantNear := pair[0](&got[0], block, &x[0], columns, bound), pair[1](&want[0], block, &x[0], columns, bound)
						if got != want || near != wantNear {
							t.Fatalf("%d columns, metric %d, level %d: got %v, %b; want %v, %b", columns, metric, depth, got, near, want, wantNear)
						}
					}
				}
			}
		}
	})
}

func TestTreeOrScanSuitsTheData(t *testing.T) {
	rng := testkit.Rand(3)
	var s Searcher
	short, err := New(t.Context(), draw(8000, 3, rng.NormFloat64), Manhattan)
	testkit.NoError(t, err)
	if s.Nearest(short, []float64{0.1, 0.2, 0.3}, 2); s.opened > 10 {
		t.Errorf("a search in 3 columns opened %d of 500 blocks", s.opened)
	}
	long, err := New(t.Context(), draw(1000, 60, rng.NormFloat64), Manhattan)
	testkit.NoError(t, err)
	if len(long.levels) != 1 {
		t.Error("noise in 60 columns is not scanned")
	}
}

func TestRepeatsAreKeptOnce(t *testing.T) {
	vectors := [][]float64{{1, 2}, {0, 5}, {1, 2}, {1, 1}, {math.Copysign(0, -1), 5}}
	groups := Distinct(vectors)
	var got [][]int
	for i := range groups.Len() {
		got = append(got, groups.Members(i))
	}
	if want := [][]int{{1, 4}, {3}, {0, 2}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got groups %v, want %v", got, want)
	}
	ix, err := New(t.Context(), slices.Repeat(vectors, 100), Squared)
	testkit.NoError(t, err)
	if ix.Len() != 500 || ix.levels[0].items != 3 {
		t.Errorf("the index has %d vectors and stores %d, want 500 and 3", ix.Len(), ix.levels[0].items)
	}
}

func TestSelectLowest(t *testing.T) {
	rng := testkit.Rand(4)
	for name, key := range map[string]func(i, n int) int{
		"random":     func(_, n int) int { return rng.IntN(n) },
		"equal":      func(_, _ int) int { return 0 },
		"falling":    func(i, _ int) int { return -i },
		"organ pipe": func(i, n int) int { return min(i, n-i) },
	} {
		for _, n := range []int{2, 3, 17, 100, 3000} {
			items, cut := make([]keyed, n), 1+rng.IntN(n-1)
			for i := range items {
				items[i] = keyed{float64(key(i, n)), i}
			}
			selectLowest(items, cut)
			byKey := func(a, b keyed) int { return cmp.Compare(a.key, b.key) }
			if slices.MaxFunc(items[:cut], byKey).key > slices.MinFunc(items[cut:], byKey).key {
				t.Errorf("%s: the first %d of %d are not the lowest", name, cut, n)
			}
		}
	}
}

func TestNewStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := New(ctx, draw(100, 2, testkit.Rand(5).NormFloat64), Squared)
	testkit.IsError(t, err, context.Canceled)
}

func BenchmarkNearest(b *testing.B) {
	for _, size := range [][2]int{{50_000, 3}, {50_000, 10}, {5000, 64}} {
		rng := testkit.Rand(6)
		ix, err := New(b.Context(), draw(size[0], size[1], rng.NormFloat64), Manhattan)
		testkit.NoError(b, err)
		queries := draw(1024, size[1], rng.NormFloat64)
		for _, level := range cpu.Levels() {
			b.Run(fmt.Sprintf("%dx%d/%v", size[0], size[1], level), func(b *testing.B) {
				defer cpu.Use(level)()
				var s Searcher
				for i := 0; b.Loop(); i++ {
					s.Nearest(ix, queries[i%len(queries)], 2)
				}
			})
		}
	}
}
