package filter

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
)

// Heartbeat removes the electrocardiogram from a whole recording, as of the muscles
// of the trunk. The zero value subtracts a template: each channel's average beat,
// fitted to each beat in size and time. That keeps the EMG's low frequencies, but
// needs eight or more beats of one shape, and leaves a recording without them as it
// is.
type Heartbeat struct {
	// HighPass, if it is set, is the cutoff in Hz of a fourth-order zero-phase
	// high-pass to use instead; 30 is usual. It needs no beats, and takes the EMG
	// below it too.
	HighPass float64
}

// Validate reports a HighPass that suits no rate.
func (h Heartbeat) Validate() error { return validateIIR(0, cmp.Or(h.HighPass, 30)) }

// Apply returns a recording without its heartbeat.
func (h Heartbeat) Apply(dst, src emg.Signal) (emg.Signal, error) {
	if h.HighPass != 0 {
		return ZeroPhase{Spec: HighPass{Cutoff: h.HighPass}}.Apply(dst, src)
	}
	beats, err := findBeats(src)
	if err != nil {
		return emg.Signal{}, err
	}
	src.Data = append(dst.Data[:0], src.Data...)
	if len(beats) == 0 {
		return src, nil
	}
	intervals := make([]float64, len(beats)-1)
	for i := range intervals {
		intervals[i] = float64(beats[i+1] - beats[i])
	}
	// From before the P wave to after the T wave, and never into the next beat's.
	period := min(numeric.Median(intervals), 0.8*src.Rate)
	before, after := int(0.35*period), int(0.6*period)
	var x []float64
	for c := range src.Channels {
		x, _ = src.Channel(x, c) // c is in range
		subtractBeats(x, beats, before, after)
		for i, v := range x {
			src.Data[i*src.Channels+c] = v
		}
	}
	return src, nil
}

// Beats returns the sample of each heartbeat, near its R wave, as the clearest
// channel shows them. There are none unless eight or more are of one shape.
func (Heartbeat) Beats(src emg.Signal) ([]int64, error) {
	beats, err := findBeats(src)
	var places []int64
	for _, at := range beats {
		places = append(places, int64(at))
	}
	return places, err
}

// subtractBeats takes from x its average beat, which spans samples before and after each.
func subtractBeats(x []float64, beats []int, before, after int) {
	template := averageBeat(x, beats, before, after)
	if template == nil {
		return
	}
	// The ends of the template fall to 0, so that subtracting it leaves no step.
	n, edge := len(template), max(len(template)/16, 1)
	first, last := stat.Mean(template[:edge], nil), stat.Mean(template[n-edge:], nil)
	for i := range template {
		template[i] -= first + (last-first)*float64(i)/float64(n-1)
		template[i] *= min(1, float64(min(i, n-1-i))/float64(edge))
	}
	slope := make([]float64, n) // adding some of it shifts a beat by a part of a sample
	for i := 1; i < n-1; i++ {
		slope[i] = (template[i+1] - template[i-1]) / 2
	}
	for _, at := range beats {
		from, to := max(0, before-at), min(n, len(x)-at+before)
		part, shape, tilt := x[at-before+from:at-before+to], template[from:to], slope[from:to]
		floats.AddScaled(part, -coefficient(part, shape, 0.5, 1.5), shape)
		floats.AddScaled(part, -coefficient(part, tilt, -0.5, 0.5), tilt)
	}
}

// averageBeat returns the mean of the whole beats, each about its own mean, or nil
// if there are none. A beat weighs the less, the more EMG covers it.
func averageBeat(x []float64, beats []int, before, after int) []float64 {
	var template []float64
	part := make([]float64, before+after)
	for range 2 {
		sum, total := make([]float64, len(part)), 0.0
		for _, at := range beats {
			if at < before || at+after > len(x) {
				continue
			}
			copy(part, x[at-before:])
			floats.AddConst(-stat.Mean(part, nil), part)
			weight := 1.0
			if template != nil {
				size := floats.Norm(template, 2)
				misfit := floats.Distance(part, template, 2) / size
				weight = 1 / (misfit*misfit + 0.01)
			}
			floats.AddScaled(sum, weight, part)
			total += weight
		}
		if !(total > 0 && floats.Norm(sum, 2) > 0) {
			return nil
		}
		template = floats.ScaleTo(sum, 1/total, sum)
	}
	return template
}

// coefficient returns the least-squares multiple of shape in x, apart from an
// offset, within limits.
func coefficient(x, shape []float64, low, high float64) float64 {
	_, b := stat.LinearRegression(shape, x, nil, false)
	if math.IsNaN(b) {
		return (low + high) / 2
	}
	return min(max(b, low), high)
}

func checkHeartbeatRate(rate float64) error {
	const slowest = 100
	if rate < slowest {
		return fmt.Errorf("%w: %v Hz; finding heartbeats needs a raw signal of %d Hz or more", emg.ErrRate, rate, slowest)
	}
	return nil
}
