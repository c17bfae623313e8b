package emg

import (
	"fmt"
	"iter"
	"slices"
	"time"
)

// Signal is a block of multichannel samples. Sample i of channel c is
// Data[i*Channels+c].
type Signal struct {
	Data     []float64
	Channels int
	Rate     float64 // samples a second
}

// FromSamples copies rows, one for each instant, into a Signal.
func FromSamples(rows [][]float64, rate float64) (Signal, error) {
	width, err := commonLength(rows, "sample")
	if err != nil {
		return Signal{}, err
	}
	return Signal{Data: slices.Concat(rows...), Channels: width, Rate: rate}, nil
}

// FromChannels copies one series for each channel into a Signal.
func FromChannels(channels [][]float64, rate float64) (Signal, error) {
	n, err := commonLength(channels, "channel")
	if err != nil {
		return Signal{}, err
	}
	s := Signal{Data: make([]float64, n*len(channels)), Channels: len(channels), Rate: rate}
	for c, series := range channels {
		for i, v := range series {
			s.Data[i*s.Channels+c] = v
		}
	}
	return s, nil
}

func commonLength(rows [][]float64, noun string) (int, error) {
	if len(rows) == 0 {
		return 0, fmt.Errorf("%w: no %ss", ErrEmpty, noun)
	}
	for i, row := range rows {
		if len(row) != len(rows[0]) {
			return 0, fmt.Errorf("%w: %s %d has %d values but %s 0 has %d",
				ErrRagged, noun, i, len(row), noun, len(rows[0]))
		}
	}
	if len(rows[0]) == 0 {
		return 0, fmt.Errorf("%w: the %ss hold no values", ErrEmpty, noun)
	}
	return len(rows[0]), nil
}

// Len returns the number of whole samples.
func (s Signal) Len() int {
	if s.Channels <= 0 {
		return 0
	}
	return len(s.Data) / s.Channels
}

// Format returns the channel count and the rate.
func (s Signal) Format() Format { return Format{Channels: s.Channels, Rate: s.Rate} }

// Duration returns the time that s covers, or 0 if it has no rate.
func (s Signal) Duration() time.Duration { return Duration(int64(s.Len()), s.Rate) }

// Sample returns the channels of sample i, without copying. It is an indexing
// operation: i must be in range, as for a slice.
func (s Signal) Sample(i int) []float64 {
	return s.Data[i*s.Channels : (i+1)*s.Channels : (i+1)*s.Channels]
}

// Slice returns the samples [start, end), without copying. The bounds are
// clipped to the signal.
func (s Signal) Slice(start, end int) Signal {
	end = max(0, min(end, s.Len()))
	start = max(0, min(start, end))
	s.Data = s.Data[start*s.Channels : end*s.Channels : end*s.Channels]
	return s
}

// Channel copies channel c into dst.
func (s Signal) Channel(dst []float64, c int) ([]float64, error) {
	if c < 0 || c >= s.Channels {
		return nil, fmt.Errorf("%w: no channel %d among %d", ErrChannels, c, s.Channels)
	}
	dst = slices.Grow(dst[:0], s.Len())
	for i := range s.Len() {
		dst = append(dst, s.Data[i*s.Channels+c])
	}
	return dst, nil
}

// Clone returns a copy of s that shares no memory with it.
func (s Signal) Clone() Signal {
	s.Data = slices.Clone(s.Data)
	return s
}

// Blocks yields s in pieces of n samples, as a sensor would deliver it. The
// last may be shorter. If n is not positive, or s is malformed, s is yielded
// whole, for the stage that receives it to judge.
func (s Signal) Blocks(n int) iter.Seq[Signal] {
	return func(yield func(Signal) bool) {
		if n <= 0 || n >= s.Len() || s.ValidateShape() != nil {
			yield(s)
			return
		}
		for i := 0; i < s.Len(); i += n {
			if !yield(s.Slice(i, i+n)) {
				return
			}
		}
	}
}
