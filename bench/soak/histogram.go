package main

import (
	"math"
	"time"
)

const binsPerOctave = 64

// A histogram keeps any number of times in constant memory, each to about 1%.
type histogram struct {
	counts [64 * binsPerOctave]int64
	total  int64
}

func (h *histogram) add(d time.Duration) {
	h.counts[int(binsPerOctave*math.Log2(float64(max(d, 1))))]++
	h.total++
}

// quantile returns the seconds that a share of the times do not exceed.
func (h *histogram) quantile(share float64) float64 {
	bin := 0
	for left := int64(math.Ceil(share * float64(h.total))); left > h.counts[bin]; bin++ {
		left -= h.counts[bin]
	}
	return math.Exp2((float64(bin)+0.5)/binsPerOctave) / 1e9
}
