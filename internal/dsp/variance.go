package dsp

import "github.com/semg-go/semg/internal/scratch"

// Variance is the population variance of the latest samples of each channel of
// one stream.
//
// It works in laps, as [Moving] does, on the distances from the lap's first
// sample. That pivot lies in every window which ends in the lap, so an offset
// costs no precision and a flat window gives exactly 0.
type Variance struct {
	size, channels int
	phase          int  // samples into the lap
	started        bool // whether there has been a sample
	// state has three rows: the sum of this lap's distances, that of their
	// squares, and the pivot.
	state []float64
	// ring has two rows for each position in a lap. Before phase the first holds
	// this lap's sample. From there on they hold both sums over the last lap's
	// samples after that position.
	ring []float64
}

// Reset starts a stream, as if its first sample had always been there, with a
// window of size samples.
func (v *Variance) Reset(size, channels int) {
	v.size, v.channels, v.phase, v.started = size, channels, 0, false
	v.state = scratch.Aligned(v.state, 3*channels)
	v.ring = scratch.Aligned(v.ring, 2*size*channels)
}

// Forward puts the variance that ends at each sample of src into dst, which is
// src or does not overlap it.
func (v *Variance) Forward(dst, src []float64) {
	kernels := active()
	for len(src) > 0 {
		if v.phase == 0 {
			v.beginLap(kernels, src[:v.channels])
		}
		n := min(len(src)/v.channels, v.size-v.phase)
		values := n * v.channels
		v.spread(kernels, dst[:values], src[:values], n)
		dst, src = dst[values:], src[values:]
		if v.phase += n; v.phase == v.size {
			v.phase = 0
		}
	}
}

func (v *Variance) beginLap(kernels *family, pivot []float64) {
	clear(v.state[:2*v.channels])
	copy(v.state[2*v.channels:], pivot)
	switch {
	case !v.started:
		clear(v.ring)
		v.started = true
	case kernels == nil:
		v.gatherPortable(pivot)
	default:
		last := v.ring[len(v.ring)-2*v.channels:]
		kernels.eachStrip(v.channels, func(s *strip, c int) { s.gather(&last[c], &pivot[c], v.size, v.channels*valueSize) })
	}
}

// gatherPortable replaces each sample of a whole lap by the sums over those
// after it.
func (v *Variance) gatherPortable(pivot []float64) {
	for c, p := range pivot {
		var sum, squares float64
		for i := len(v.ring) - 2*v.channels + c; i >= 0; i -= 2 * v.channels {
			d := v.ring[i] - p
			v.ring[i], v.ring[i+v.channels] = sum, squares
			sum, squares = sum+d, squares+d*d
		}
	}
}

// spread takes in n samples within one lap.
func (v *Variance) spread(kernels *family, dst, src []float64, n int) {
	ring, scale := v.ring[2*v.phase*v.channels:], 1/float64(v.size)
	if kernels == nil {
		v.spreadPortable(dst, src, ring, scale)
		return
	}
	kernels.eachStrip(v.channels, func(s *strip, c int) {
		s.spread(&dst[c], &src[c], &ring[c], &v.state[c], n, v.channels*valueSize, scale)
	})
}

func (v *Variance) spreadPortable(dst, src, ring []float64, scale float64) {
	width := v.channels
	for c := range width {
		sum, squares, pivot := v.state[c], v.state[width+c], v.state[2*width+c]
		for i, at := c, c; i < len(src); i, at = i+width, at+2*width {
			d := src[i] - pivot
			sum, squares = sum+d, squares+d*d
			mean := (sum + ring[at]) * scale
			ring[at], dst[i] = src[i], (squares+ring[at+width])*scale-mean*mean
		}
		v.state[c], v.state[width+c] = sum, squares
	}
}
