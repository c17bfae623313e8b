// Package levels makes the input of the general recogniser's network, for its
// training, its adaptation and its streams alike.
//
// A signal is cut into frames, and a frame's level on a channel is the logarithm
// of its amplitude there. A [View] turns the levels about an instant into an input.
package levels

import (
	"math"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/scratch"
)

// Frame is the time that one level covers.
const Frame = 50 * time.Millisecond

// Series has a value for each channel of each frame, channels last. The values
// are amplitudes until [Series.Compress] makes them levels.
type Series struct {
	Values   []float32
	Channels int
}

// Len returns the number of frames.
func (s Series) Len() int { return len(s.Values) / s.Channels }

// From returns the frames from i on, without copying.
func (s Series) From(i int) Series { return Series{s.Values[i*s.Channels:], s.Channels} }

// Append adds a frame's amplitudes: the standard deviation of each channel, which
// an offset does not disturb.
func (s Series) Append(frame emg.Signal) Series {
	n := float64(frame.Len())
	for c := range s.Channels {
		var mean, squares float64
		for i := c; i < len(frame.Data); i += s.Channels {
			mean += frame.Data[i] / n
		}
		for i := c; i < len(frame.Data); i += s.Channels {
			squares += (frame.Data[i] - mean) * (frame.Data[i] - mean)
		}
		s.Values = append(s.Values, float32(min(math.Sqrt(squares/n), math.MaxFloat32)))
	}
	return s
}

// Compress turns amplitudes into levels, in place. Silence has the level 0, and an
// amplitude well above the floor has the logarithm of their ratio.
func (s Series) Compress(floor float64) {
	for i, v := range s.Values {
		ratio := min(float64(v)/floor, 1e150)
		s.Values[i] = float32(feature.LogEnvelope{Floor: 1}.Level(ratio * ratio))
	}
}

// View says which window of a series to take, and how to distort it.
type View struct {
	Frames int     // in the window
	Middle float64 // of the window, in frames from the start of the series
	// Turn is a rotation of the ring: channel c is read from c+Turn, between two
	// electrodes if that is not whole.
	Turn float64
	// Pace and Contrast are the logarithms of factors on the speed and on the
	// differences between levels.
	Pace, Contrast float64
	Gains          []float64 // added to each channel's level; may be nil
}

// Input puts a window in dst. Each frame has its levels less the mean of all in the
// window, so that the pattern is apart from the strength, and then that mean. A
// frame that lies outside the series is zeros.
func (v View) Input(dst []float64, s Series) []float64 {
	n, frames := s.Channels, float64(s.Len())
	dst = scratch.Resize(dst, v.Frames*(n+1)+n)
	clear(dst)
	dst, ring := dst[:v.Frames*(n+1)], dst[v.Frames*(n+1):]
	step, sum := math.Exp(v.Pace), 0.0
	first, last := v.Frames, -1
	for i := range v.Frames {
		at := v.Middle + (float64(i)+0.5-float64(v.Frames)/2)*step
		if at < 0 || at >= frames {
			continue
		}
		first, last = min(first, i), i
		for c, level := range s.From(int(at)).Values[:n] {
			ring[c] = float64(level)
		}
		out := filter.Placement{Turn: -v.Turn}.Move(dst[i*(n+1):][:n:n], ring)
		for c := range out {
			if v.Gains != nil {
				out[c] += v.Gains[c]
			}
			sum += out[c]
		}
	}
	mean, contrast := sum/float64((last+1-first)*n), math.Exp(v.Contrast)
	for i := first; i <= last; i++ {
		out := dst[i*(n+1):][:n+1]
		for c, level := range out {
			out[c] = contrast * (level - mean)
		}
		out[n] = mean
	}
	return dst
}
