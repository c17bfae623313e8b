// Package baseline holds the plain scalar code that speeds are measured against.
package baseline

import (
	"math"

	"github.com/semg-go/semg/emg"
)

// DTW is the textbook loop over two rows. It keeps them between calls, so that
// its time includes no allocation.
type DTW struct {
	Squared   bool // sum squared distances in place of Euclidean ones
	prev, cur []float64
}

func (t *DTW) rows(m int) (prev, cur []float64) {
	if cap(t.prev) <= m {
		t.prev, t.cur = make([]float64, m+1), make([]float64, m+1)
	}
	prev, cur = t.prev[:m+1], t.cur[:m+1]
	for j := range prev {
		prev[j] = math.Inf(1)
	}
	prev[0] = 0
	return prev, cur
}

// Distance returns the DTW distance between two valid series. It is the fastest
// way we know to write the loop: with samples sliced out and no branch for the
// minimum.
func (t *DTW) Distance(a, b emg.Signal) float64 {
	n, m, channels := a.Len(), b.Len(), a.Channels
	prev, cur := t.rows(m)
	for i := range n {
		x := a.Data[i*channels : (i+1)*channels]
		cur[0] = math.Inf(1)
		for j := range m {
			y := b.Data[j*channels : (j+1)*channels]
			cost := 0.0
			for c, v := range x {
				d := v - y[c]
				cost += d * d
			}
			if !t.Squared {
				cost = math.Sqrt(cost)
			}
			cur[j+1] = cost + min(prev[j], prev[j+1], cur[j])
		}
		prev, cur = cur, prev
	}
	return prev[m]
}

// Literal is Distance as the recurrence is printed, with indices and comparisons.
func (t *DTW) Literal(a, b emg.Signal) float64 {
	n, m, channels := a.Len(), b.Len(), a.Channels
	prev, cur := t.rows(m)
	for i := range n {
		cur[0] = math.Inf(1)
		for j := range m {
			cost := 0.0
			for c := range channels {
				d := a.Data[i*channels+c] - b.Data[j*channels+c]
				cost += d * d
			}
			if !t.Squared {
				cost = math.Sqrt(cost)
			}
			best := prev[j]
			if prev[j+1] < best {
				best = prev[j+1]
			}
			if cur[j] < best {
				best = cur[j]
			}
			cur[j+1] = cost + best
		}
		prev, cur = cur, prev
	}
	return prev[m]
}
