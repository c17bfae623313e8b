package f32

import (
	"slices"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

func TestTransposeAtEveryTail(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(6)
		for rows := 1; rows <= 2*lineValues+1; rows++ {
			for n := 1; n <= 13; n++ {
				dstRow, srcRow := rows+rng.IntN(3), n+rng.IntN(3)
				src, got := integers(rng, (rows-1)*srcRow+n), integers(rng, n*dstRow+lineValues)
				want := slices.Clone(got)
				for i := range rows {
					for k := range n {
						want[k*dstRow+i] = src[i*srcRow+k]
					}
				}
				if Transpose(got, dstRow, src, srcRow, rows, n); !slices.Equal(got, want) {
					t.Fatalf("%d rows of %d: got %v, want %v", rows, n, got, want)
				}
			}
		}
	})
}
