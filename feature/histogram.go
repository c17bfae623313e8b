package feature

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Histogram counts each channel's samples in bins of equal width. A bin includes
// its lower edge, and samples outside the range count in the nearest bin.
type Histogram struct {
	Bins int // 0 means 9

	// Low and High bound the range, in the signal's units. If both are 0, it is
	// three population deviations on each side of the channel's mean in that
	// window, so the counts describe shape and not size.
	Low, High float64
}

func (f Histogram) bins() int      { return cmp.Or(f.Bins, 9) }
func (f Histogram) relative() bool { return f.Low == 0 && f.High == 0 }

func (f Histogram) shape(channels int) (shape, error) {
	if err := validateCount("Histogram.Bins", f.bins(), maxValues); err != nil {
		return shape{}, err
	}
	if !f.relative() && !(f.Low < f.High && finiteSize(f.High-f.Low)) {
		return shape{}, fmt.Errorf("%w: a histogram from %v to %v; use finite bounds with Low < High", emg.ErrConfig, f.Low, f.High)
	}
	return shape{columns: f.bins() * channels, samples: 1}, nil
}

func (f Histogram) names(channels int) []string {
	return channelNames(channels, numbered("HIST", f.bins())...)
}

func (f Histogram) extract(dst []float64, a *Analysis) error {
	bins := float64(f.bins())
	return a.eachVector(dst, func(s *series) []float64 {
		var x []float64
		low, width := f.Low, f.High-f.Low
		if f.relative() {
			x, _ = s.standardized()
			low, width = -3, 6
		} else {
			x = s.values()
		}
		counts := a.borrow(f.bins())
		clear(counts)
		for _, v := range x {
			counts[int(max(0, min((v-low)*bins/width, bins-1)))]++
		}
		return counts
	})
}
