package feature

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
)

// TimeNormalize stretches src to a number of points by linear interpolation; 0
// means 101, for 0 to 100%. The first and last are those of src. The result's Rate
// is points-1, so its time runs from 0 to 1. Nothing is filtered: give it an
// envelope and not a raw signal.
func TimeNormalize(src emg.Signal, points int) (emg.Signal, error) {
	if err := src.Validate(); err != nil {
		return emg.Signal{}, err
	}
	if points = cmp.Or(points, 101); points < 2 || points > maxColumns/16/src.Channels {
		return emg.Signal{}, fmt.Errorf("%w: %d points; use 2 to %d, or 0 for 101", emg.ErrConfig, points, maxColumns/16/src.Channels)
	}
	out := emg.Signal{Data: make([]float64, 0, points*src.Channels), Channels: src.Channels, Rate: float64(points - 1)}
	last := src.Len() - 1
	for p := range points {
		whole, part := math.Modf(float64(p) * float64(last) / out.Rate)
		next := src.Sample(min(int(whole)+1, last))
		for c, v := range src.Sample(int(whole)) {
			out.Data = append(out.Data, v+(part*next[c]-part*v))
		}
	}
	return out, nil
}

// Cycles is the repetitions of a movement, such as strides, on one scale of time.
type Cycles struct {
	Each      []emg.Signal
	Mean      emg.Signal
	Deviation emg.Signal // of a sample, which divides by n-1; 0 for one cycle
}

// CutCycles cuts an envelope at events, such as heel strikes, and gives each cycle
// to [TimeNormalize]. Events are samples, in rising order. A cycle runs from one to
// the next, with both, so n events give n-1 cycles.
func CutCycles(envelope emg.Signal, events []int64, points int) (Cycles, error) {
	if err := envelope.Validate(); err != nil {
		return Cycles{}, err
	}
	if len(events) < 2 {
		return Cycles{}, fmt.Errorf("%w: %d events; a cycle needs 2", emg.ErrTooShort, len(events))
	}
	var cycles Cycles
	for i, end := range events[1:] {
		start := events[i]
		if start < 0 || end <= start || end >= int64(envelope.Len()) {
			return Cycles{}, fmt.Errorf("%w: events %d and %d are at samples %d and %d; they must rise within 0 to %d",
				emg.ErrLength, i, i+1, start, end, envelope.Len()-1)
		}
		cycle, err := TimeNormalize(envelope.Slice(int(start), int(end)+1), points)
		if err != nil {
			return Cycles{}, err
		}
		cycles.Each = append(cycles.Each, cycle)
	}
	n := float64(len(cycles.Each))
	cycles.Mean, cycles.Deviation = cycles.Each[0].Clone(), cycles.Each[0].Clone()
	values := make([]float64, len(cycles.Each))
	for at := range cycles.Mean.Data {
		for i, cycle := range cycles.Each {
			values[i] = cycle.Data[at]
		}
		mean := floats.Sum(values) / n
		floats.AddConst(-mean, values)
		cycles.Mean.Data[at], cycles.Deviation.Data[at] = mean, floats.Norm(values, 2)/math.Sqrt(max(n-1, 1))
	}
	return cycles, nil
}
