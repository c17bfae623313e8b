//go:build !noasm

package wavefront

import (
	"unsafe"

	"github.com/semg-go/semg/internal/cpu"
)

func sweep64(level cpu.Level, c *call[float64]) {
	if level == cpu.AVX512 {
		sweep64AVX512(c.rows, c.cols, c.edge, c.state, c.consts, c.limits, c.factors, c.cells, c.stride, c.channels, c.steps, c.mode, c.depth)
	} else {
		sweep64AVX2(c.rows, c.cols, c.edge, c.state, c.consts, c.limits, c.factors, c.cells, c.stride, c.channels, c.steps, c.mode, c.depth)
	}
}

func sweep32(level cpu.Level, c *call[float32]) {
	if level == cpu.AVX512 {
		sweep32AVX512(c.rows, c.cols, c.edge, c.state, c.consts, c.limits, c.factors, c.cells, c.stride, c.channels, c.steps, c.mode, c.depth)
	} else {
		sweep32AVX2(c.rows, c.cols, c.edge, c.state, c.consts, c.limits, c.factors, c.cells, c.stride, c.channels, c.steps, c.mode, c.depth)
	}
}

// transposeVector does the transposition if it divides into tiles of four by
// four, and reports whether it did.
func transposeVector[T Float](level cpu.Level, dst []T, src []float64, p Packing, t tiles) bool {
	channels, size := len(p.Scale), int(unsafe.Sizeof(T(0)))
	if level < cpu.AVX2 || channels < 4 || t.lanes%4 != 0 {
		return false
	}
	_ = dst[(t.count-1)*t.dstStep+(channels-1)*t.dstChannel+t.lanes-1]
	_ = src[t.srcFirst+(t.count-1)*t.srcStep+max(0, (t.lanes-1)*t.srcLane)+channels-1]
	for next := 0; next < channels; next += 4 {
		c := min(next, channels-4) // the last tile overlaps the one before
		for l := 0; l < t.lanes; l += 4 {
			to, from := unsafe.Pointer(&dst[c*t.dstChannel+l]), &src[t.srcFirst+l*t.srcLane+c]
			if size == 8 {
				transpose64AVX2((*float64)(to), from, &p.Offset[c], &p.Scale[c], 8*t.dstChannel, 8*t.dstStep, 8*t.srcLane, 8*t.srcStep, t.count)
			} else {
				transpose32AVX2((*float32)(to), from, &p.Offset[c], &p.Scale[c], 4*t.dstChannel, 4*t.dstStep, 8*t.srcLane, 8*t.srcStep, t.count)
			}
		}
	}
	return true
}

// exponentVector returns the largest biased exponent in a prefix of x, and the
// values after it.
func exponentVector(level cpu.Level, x []float64) (biased int, rest []float64) {
	if level < cpu.AVX2 || len(x) < 16 {
		return 0, x
	}
	return exponentAVX2(&x[0], len(x)/16), x[len(x)&^15:]
}
