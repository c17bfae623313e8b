package postproc

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
)

// topAmplitude returns the highest amplitude that a valid contraction reaches,
// given its mean. That is the mean itself unless the effort changes by more than
// the signal's own noise.
func topAmplitude(s emg.Signal, mean float64) float64 {
	const (
		frame = 50 * time.Millisecond
		run   = 10 // frames that are smoothed together
	)
	var levels []float64
	size := max(emg.Samples(frame, s.Rate), 1)
	for i := 0; i+size <= s.Len(); i += size {
		levels = append(levels, floats.Norm(s.Slice(i, i+size).Data, 1)/float64(size*s.Channels))
	}
	n := len(levels)
	if n < run {
		return mean
	}
	// Half the mean square of successive differences is the variance of the noise alone.
	steps := floats.Distance(levels[1:], levels[:n-1], 2)
	if noise := steps * steps / float64(2*(n-1)); stat.Variance(levels, nil) <= 2*noise {
		return mean
	}
	top := mean
	for i := 0; i+run <= n; i++ {
		top = max(top, stat.Mean(levels[i:i+run], nil))
	}
	// A mean lags a ramp that ends with the trial, so lines are followed to the ends.
	inward := floats.Span(make([]float64, run), 0.5, run-0.5)
	first, _ := stat.LinearRegression(inward, levels[:run], nil, false)
	slices.Reverse(levels)
	last, _ := stat.LinearRegression(inward, levels[:run], nil, false)
	return max(top, first, last)
}
