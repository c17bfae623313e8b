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

// Distance returns the DTW distance between two valid series.
func (t *DTW) Distance(a, b emg.Signal) float64 {
	n, m, channels := a.Len(), b.Len(), a.Channels
	if cap(t.prev) <= m {
		t.prev, t.cur = make([]float64, m+1), make([]float64, m+1)
	}
	prev, cur := t.prev[:m+1], t.cur[:m+1]
	for j := range prev {
		prev[j] = math.Inf(1)
	}
	prev[0] = 0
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
