package trees

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

func TestSortIsStable(t *testing.T) {
	rng := testkit.Rand(1)
	var s sorter[int]
	for _, n := range []int{0, 1, 2, fewKeys, fewKeys + 1, 100, 3000} {
		for _, top := range []uint32{0, 1, 5, 2047, 2048, 1 << 23, math.MaxUint32} {
			items := s.reset(n)
			for i := range items {
				items[i] = keyed[int]{uint32(rng.Uint64N(uint64(top) + 1)), i}
			}
			want := slices.Clone(items)
			slices.SortStableFunc(want, func(a, b keyed[int]) int { return cmp.Compare(a.key, b.key) })
			if !slices.Equal(s.sort(top), want) {
				t.Fatalf("%d keys up to %d are out of order", n, top)
			}
		}
	}
}

func TestRanks(t *testing.T) {
	for _, step := range []float64{1e-12, 0.1} { // rounding gives both signs of zero
		values := testkit.Noise(testkit.Rand(1), 2000, 1, 1).Data
		var vectors [][]float64
		for i, v := range values {
			values[i] = step * math.Round(v/step)
			vectors = append(vectors, []float64{0, values[i]})
		}
		c := new(ranker).rank(vectors, 1)
		testkit.AllNear(t, "values", c.values, slices.Compact(slices.Sorted(slices.Values(values))), 0, 0)
		for i, x := range vectors {
			if got := c.values[c.ranks[i]]; got != x[1] {
				t.Fatalf("row %d has the rank of %v, want that of %v", i, got, x[1])
			}
		}
	}
}
