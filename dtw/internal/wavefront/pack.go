package wavefront

import (
	"math"

	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/scratch"
)

// Packing maps a value x of channel c to (x - Offset[c]) * Scale[c] on its way
// into a kernel's layout. Its length is the channel count.
type Packing struct {
	Offset, Scale []float64
}

// LoadColumns packs the sample-major series that runs along the columns, one
// channel after another.
func (s *Strip[T]) LoadColumns(series []float64) {
	channels := len(s.Packing.Scale)
	n := len(series) / channels
	// An odd number of cache lines spreads the channels over the cache's sets.
	s.stride = (n+2*Pad+15)&^15 | 16
	s.cols = scratch.Aligned(s.cols, channels*s.stride)
	for at := 0; at < len(s.cols); at += s.stride {
		// Lanes beyond the matrix must read something finite.
		*(*[Pad]T)(s.cols[at:]) = [Pad]T{}
		*(*[Pad]T)(s.cols[at+Pad+n:]) = [Pad]T{}
	}
	whole := n &^ 3
	block := max(16, 1024/channels&^3) // samples that stay in the cache while their channels are read
	for at := 0; at < whole; at += block {
		s.transpose(s.cols[Pad+at:], series[at*channels:], tiles{
			lanes: 4, count: min(block, whole-at) / 4, dstChannel: s.stride, dstStep: 4, srcLane: channels, srcStep: 4 * channels,
		})
	}
	s.transpose(s.cols[Pad+whole:], series[whole*channels:], tiles{
		lanes: n - whole, count: 1, dstChannel: s.stride, srcLane: channels,
	})
}

// LoadRows packs the first Height samples of a series as the rows of the strip.
// If there are fewer, the last is repeated.
func (s *Strip[T]) LoadRows(series []float64) {
	channels := len(s.Packing.Scale)
	size := s.Height() * channels
	if len(series) < size {
		s.padded = append(s.padded[:0], series...)
		for len(s.padded) < size {
			s.padded = append(s.padded, series[len(series)-channels:]...)
		}
		series = s.padded
	}
	s.rows = scratch.Aligned(s.rows, size)
	s.transpose(s.rows, series, tiles{
		lanes: s.lanes, count: s.depth, dstChannel: s.Height(), dstStep: s.lanes,
		srcFirst: size - s.depth*channels, srcLane: -s.depth * channels, srcStep: channels,
	})
}

// tiles describes a transposition: for each k below count, l below lanes and
// channel c, src[srcFirst + k*srcStep + l*srcLane + c] goes to
// dst[k*dstStep + c*dstChannel + l].
type tiles struct {
	lanes, count               int
	dstChannel, dstStep        int
	srcFirst, srcLane, srcStep int
}

func (s *Strip[T]) transpose(dst []T, src []float64, t tiles) {
	if t.count == 0 || t.lanes == 0 || transposeVector(s.Level, dst, src, s.Packing, t) {
		return
	}
	for c, scale := range s.Packing.Scale {
		offset := s.Packing.Offset[c]
		for l := range t.lanes {
			to, from := c*t.dstChannel+l, t.srcFirst+l*t.srcLane+c
			for range t.count {
				dst[to] = T((src[from] - offset) * scale)
				to, from = to+t.dstStep, from+t.srcStep
			}
		}
	}
}

// NonFinite is what Exponent returns if there is a NaN or an infinity.
const NonFinite = 1024

// Exponent returns the binary exponent of the largest magnitude in x: all are
// below 2^(e+1). For zeros and denormals it is -1023.
func Exponent(level cpu.Level, x []float64) int {
	biased, rest := exponentVector(level, x)
	for _, v := range rest {
		biased = max(biased, int(math.Float64bits(v)<<1>>53))
	}
	return biased - 1023
}
