package filter

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
)

const (
	fewestBeats = 8
	// leastLikeness is the median correlation of beats with their average. The peaks
	// of EMG alone, once aligned, reach about 0.75 if they are that few.
	leastLikeness = 0.85
)

// findBeats returns the heartbeats of the channel in which they are most alike.
func findBeats(src emg.Signal) (beats []int, err error) {
	if err := checkRecording(src); err != nil {
		return nil, err
	}
	if err := checkHeartbeatRate(src.Rate); err != nil || src.Duration().Seconds() < 2 {
		return nil, err
	}
	// The QRS complex has most of its power here, and EMG little.
	band, err := ZeroPhase{Spec: BandPass{Order: 2, Low: 5, High: 22}}.Apply(emg.Signal{}, src)
	if err != nil {
		return nil, err
	}
	best := leastLikeness
	var x []float64
	for c := range src.Channels {
		x, _ = band.Channel(x, c) // c is in range
		if found, likeness := channelBeats(x, src.Rate); likeness > best {
			beats, best = found, likeness
		}
	}
	return beats, nil
}

// channelBeats returns the beats of a band-passed channel, and how alike they are.
// Its strongest peaks give a first template, which then finds the beats as a
// matched filter.
func channelBeats(x []float64, rate float64) (beats []int, likeness float64) {
	score := make([]float64, len(x))
	for i, v := range x {
		score[i] = math.Abs(v)
	}
	beats = peaks(score, rate)
	// Of two lobes of one size either may be the peak, so keep those of the commoner sign.
	up := slices.DeleteFunc(slices.Clone(beats), func(at int) bool { return x[at] < 0 })
	if 2*len(up) < len(beats) {
		up = slices.DeleteFunc(beats, func(at int) bool { return x[at] >= 0 })
	}
	half := int(0.1 * rate)
	template := averageBeat(x, up, half, half)
	if template == nil {
		return nil, 0
	}
	for i := range x {
		from, to := max(0, half-i), min(2*half, len(x)-i+half)
		score[i] = floats.Dot(x[i-half+from:i-half+to], template[from:to])
	}
	beats = peaks(score, rate)

	half = int(0.25 * rate)
	template = averageBeat(x, beats, half, half)
	var correlations []float64
	for _, at := range beats {
		if template != nil && at >= half && at+half <= len(x) {
			part := x[at-half : at+half]
			correlations = append(correlations, floats.Dot(part, template)/floats.Norm(part, 2)/floats.Norm(template, 2))
		}
	}
	if len(beats) < fewestBeats || len(correlations) == 0 {
		return nil, 0
	}
	return beats, numeric.Median(correlations)
}

// peaks returns the places that are the highest within 0.3 s, and over half as
// high as is usual for the highest in 2 s. That suits 30 to 200 beats a minute.
func peaks(score []float64, rate float64) (places []int) {
	var highest []float64
	for part := range slices.Chunk(score, int(2*rate)) {
		highest = append(highest, slices.Max(part))
	}
	least, reach := numeric.Median(highest)/2, int(0.3*rate)
	for i := 1; i < len(score)-1; i++ {
		if v := score[i]; v > least && v > score[i-1] && v >= score[i+1] && v >= slices.Max(score[max(0, i-reach):min(len(score), i+reach)]) {
			places = append(places, i)
			i += reach - 1
		}
	}
	return places
}
