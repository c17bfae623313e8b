package main

import (
	"fmt"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/segment"
)

func init() {
	paths = append(paths,
		detectorPath("detect double threshold", segment.DoubleThreshold{}, 50, floors{cpu.AVX512: 0.8, cpu.AVX2: 0.75}),
		detectorPath("detect variance", segment.Variance{}, 25, floors{cpu.AVX512: 0.9, cpu.AVX2: 0.75}),
	)
}

// detectorPath times a whole detector beside the cheapest plain one: a threshold
// on running sums, with no baseline, no timing and no care for rounding.
func detectorPath(name string, d segment.Detector, window int, least floors) path {
	return path{name, least, func() (ours, plain func() error, err error) {
		in := baseline.Noise(1, 1000, 8, 1000)
		sums, squares := make([]float64, in.Channels), make([]float64, in.Channels)
		plain = func() error { return findNothing(in, window, sums, squares) }
		spans, err := d.Spans(nil, in)
		if err == nil && len(spans) > 0 {
			err = fmt.Errorf("steady noise is active on %v", spans)
		}
		return feeding(d.Events(), in), plain, err
	}}
}

// findNothing reports a window whose mean variance is far above 1.
func findNothing(in emg.Signal, window int, sums, squares []float64) error {
	clear(sums)
	clear(squares)
	scale := 1 / float64(window)
	for i := range in.Len() {
		total := 0.0
		for c, x := range in.Sample(i) {
			old := 0.0
			if i >= window {
				old = in.Data[(i-window)*in.Channels+c]
			}
			sums[c] += x - old
			squares[c] += x*x - old*old
			total += (squares[c] - sums[c]*sums[c]*scale) * scale
		}
		if total > 9*float64(in.Channels) {
			return fmt.Errorf("steady noise is active at sample %d", i)
		}
	}
	return nil
}
