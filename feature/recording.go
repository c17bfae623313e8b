package feature

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
)

// IntegratedEMG returns the area under each rectified channel, in the signal's
// units times seconds. The signal must have no offset.
func IntegratedEMG(src emg.Signal) ([]float64, error) {
	areas, err := Set{MAV}.Extract(nil, src)
	if err != nil {
		return nil, err
	}
	floats.Scale(float64(src.Len())/src.Rate, areas)
	return areas, nil
}

// SNR returns each channel's signal-to-noise ratio in decibels: its variance within
// the active spans over that outside them. The first includes the noise, so no
// activity gives 0 dB. A flat channel gives NaN, and one that is flat only at rest
// gives +Inf.
func SNR(src emg.Signal, active []emg.Span) ([]float64, error) {
	if err := src.Validate(); err != nil {
		return nil, err
	}
	inside, outside := make([]float64, src.Len()), make([]float64, src.Len()) // weights
	for _, span := range active {
		if !span.Empty() && (span.Start < 0 || span.End > int64(src.Len())) {
			return nil, fmt.Errorf("%w: the span %v is not within the %d samples", emg.ErrLength, span, src.Len())
		}
		for i := span.Start; i < span.End; i++ {
			inside[i] = 1
		}
	}
	for i, w := range inside {
		outside[i] = 1 - w
	}
	if n := int(floats.Sum(inside)); min(n, src.Len()-n) < 2 {
		return nil, fmt.Errorf("%w: %d of %d samples are active; a signal-to-noise ratio needs both activity and rest", emg.ErrEmpty, n, src.Len())
	}
	ratios := make([]float64, src.Channels)
	var x []float64
	for c := range ratios {
		x, _ = src.Channel(x, c)  // c is in range
		floats.AddConst(-x[0], x) // so that a flat channel is exactly 0
		if peak := floats.Norm(x, math.Inf(1)); peak > 1 {
			floats.Scale(1/peak, x) // so that no square overflows
		}
		ratios[c] = 10 * math.Log10(stat.PopVariance(x, inside)/stat.PopVariance(x, outside))
	}
	return ratios, nil
}
