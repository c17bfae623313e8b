package dsp

import (
	"math"

	"github.com/semg-go/semg/internal/scratch"
)

// Moving is the mean absolute value, or the root mean square, of the latest
// samples of each channel of one stream.
//
// It never subtracts, so it cannot drift or go negative. The stream is cut into
// laps of one window, and a window's sum is that of the lap so far plus that of
// the end of the lap before.
type Moving struct {
	size, channels int
	rms            bool
	phase          int       // samples into the lap
	sum            []float64 // of this lap's terms
	// ring has a row for each position in a lap. Before phase it holds this lap's
	// terms, and from there on the sum of the last lap's terms after that position.
	ring []float64
}

// Reset starts a stream, after silence, with a window of size samples.
func (m *Moving) Reset(size, channels int, rms bool) {
	m.size, m.channels, m.rms, m.phase = size, channels, rms, 0
	m.sum = scratch.Aligned(m.sum, channels)
	m.ring = scratch.Aligned(m.ring, size*channels)
	clear(m.sum)
	clear(m.ring)
}

// Forward puts the mean that ends at each sample of src into dst, which is src
// or does not overlap it.
func (m *Moving) Forward(dst, src []float64) {
	kernels := active()
	for left := len(src) / m.channels; left > 0; {
		n := min(left, m.size-m.phase)
		values := n * m.channels
		m.slide(kernels, dst[:values], src[:values], n)
		dst, src, left = dst[values:], src[values:], left-n
		if m.phase += n; m.phase == m.size {
			m.fold(kernels)
			clear(m.sum)
			m.phase = 0
		}
	}
}

// slide takes in n samples within one lap.
func (m *Moving) slide(kernels *family, dst, src []float64, n int) {
	ring, scale := m.ring[m.phase*m.channels:], 1/float64(m.size)
	if kernels == nil {
		m.slidePortable(dst, src, ring, scale)
		return
	}
	kernels.eachStrip(m.channels, func(s *strip, c int) {
		run := s.meanAbs
		if m.rms {
			run = s.rms
		}
		run(&dst[c], &src[c], &ring[c], &m.sum[c], n, m.channels*valueSize, scale)
	})
}

func (m *Moving) slidePortable(dst, src, ring []float64, scale float64) {
	for c, sum := range m.sum {
		for i := c; i < len(src); i += m.channels {
			term := math.Abs(src[i])
			if m.rms {
				term = float64(term * term) // rounded, as the ring holds it
			}
			sum += term
			mean := (sum + ring[i]) * scale
			if m.rms {
				mean = math.Sqrt(mean)
			}
			dst[i], ring[i] = mean, term
		}
		m.sum[c] = sum
	}
}

// fold replaces each term of a whole lap by the sum of those after it.
func (m *Moving) fold(kernels *family) {
	if kernels == nil {
		m.foldPortable()
		return
	}
	last := m.ring[len(m.ring)-m.channels:]
	kernels.eachStrip(m.channels, func(s *strip, c int) { s.fold(&last[c], m.size, m.channels*valueSize) })
}

func (m *Moving) foldPortable() {
	for c := range m.channels {
		sum := 0.0
		for i := len(m.ring) - m.channels + c; i >= 0; i -= m.channels {
			m.ring[i], sum = sum, sum+m.ring[i]
		}
	}
}
