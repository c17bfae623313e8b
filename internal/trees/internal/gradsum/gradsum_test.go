package gradsum

import (
	"slices"
	"testing"

	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/testkit"
)

// random returns a table of n rows, and half of them in no order.
func random(n, width int) (bins []uint8, gradients []Gradient, rows []int32) {
	rng := testkit.Rand(uint64(width))
	for range n * width {
		bins = append(bins, uint8(rng.Uint32()))
	}
	for _, row := range rng.Perm(n) {
		gradients = append(gradients, Gradient{int32(rng.Uint32()), int32(rng.Uint32())})
		rows = append(rows, int32(row))
	}
	return bins, gradients, rows[:n/2]
}

func TestAddRows(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		for width := 1; width <= 13; width++ {
			for _, n := range []int{0, 2, 7, 2*rowsPerCall + 6} {
				bins, gradients, rows := random(n, width)
				got, want := make(Histogram, width+1), make(Histogram, width+1) // the last must stay empty
				var total Sum
				for _, row := range rows {
					s := Sum{int64(gradients[row].G), int64(gradients[row].H)}
					total = total.Plus(s)
					for f := range width {
						cell := &want[f][bins[int(row)*width+f]]
						*cell = cell.Plus(s)
					}
				}
				got[:width].AddRows(bins, gradients, rows)
				if !slices.Equal(got, want) || got.Total() != total {
					t.Fatalf("%d rows of %d features: wrong sums", len(rows), width)
				}
			}
		}
	})
}

func TestSubtractionLeavesTheOtherRows(t *testing.T) {
	bins, gradients, rows := random(4000, 3)
	whole, left, right := make(Histogram, 3), make(Histogram, 3), make(Histogram, 3)
	whole.AddRows(bins, gradients, rows)
	left.AddRows(bins, gradients, rows[:700])
	right.AddRows(bins, gradients, rows[700:])
	if got := whole.Total().Minus(left.Total()); got != right.Total() {
		t.Errorf("the totals differ by %v, want %v", got, right.Total())
	}
	if whole.AddScaled(-1, left); !slices.Equal(whole, right) {
		t.Error("the whole less the left is not the right")
	}
}

func BenchmarkAddRows(b *testing.B) {
	bins, gradients, rows := random(50_000, 10)
	slices.Sort(rows)
	h := make(Histogram, 10)
	for _, level := range cpu.Levels() {
		b.Run(level.String(), func(b *testing.B) {
			defer cpu.Use(level)()
			for b.Loop() {
				h.AddRows(bins, gradients, rows)
			}
		})
	}
}
