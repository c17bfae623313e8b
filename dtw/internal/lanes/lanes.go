// Package lanes holds the kernels for the work that is too short or too narrow
// for package wavefront: a [Batch] of pairs with one in each vector lane, one
// pair along its antidiagonals or in scalar registers, and lower bounds.
//
// Every kernel rounds each cell as package wavefront does at the same level, so
// a distance does not depend on which of them computed it.
package lanes

import (
	"unsafe"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/internal/cpu"
)

// Mode is the local cost: the sum of squares, wavefront.Abs or wavefront.Root.
type Mode = wavefront.Mode

// The bits that the kernels take besides. The generator repeats their order.
const (
	severalChannels = 4 << iota
	weighted
	masked
	penalised
)

// kernel names an assembly function.
type kernel int

const (
	batch64 kernel = iota
	batch32
	diagonal64
	diagonal32
	sketch64
	slide64
	// These have no form for AVX-512.
	energy64
	gaps64
	widen64
	narrow64
	transpose64
)

// run calls a kernel, which must exist at that level, with its arguments.
func run[A any](k kernel, level cpu.Level, args *A) { call(k, level, (*byte)(unsafe.Pointer(args))) }

func sizeOf[T wavefront.Float]() int { return int(unsafe.Sizeof(T(0))) }

// byPrecision returns a kernel of float64 or its twin of float32.
func byPrecision[T wavefront.Float](double kernel) kernel { return double + kernel(2-sizeOf[T]()/4) }

// PerVector returns the values in a vector, and 2 for the portable level.
func PerVector[T wavefront.Float](level cpu.Level) int {
	switch level {
	case cpu.AVX512:
		return 64 / sizeOf[T]()
	case cpu.AVX2:
		return 32 / sizeOf[T]()
	case cpu.NEON:
		return 16 / sizeOf[T]()
	}
	return 2
}

func modeBits[T wavefront.Float](mode Mode, channels int, penalty T) int {
	bits := int(mode & (wavefront.Abs | wavefront.Root))
	if channels > 1 {
		bits |= severalChannels
	}
	if penalty != 0 {
		bits |= penalised
	}
	return bits
}

// weight returns the warp weight of a lag.
func weight(weights []float64, lag int) float64 {
	if len(weights) == 0 {
		return 1
	}
	return weights[min(max(lag, -lag), len(weights)-1)]
}

// pack writes the values of a series a step apart, and each sample's after those
// of the sample before.
func pack[T wavefront.Float](dst []T, step int, series []float64, p wavefront.Packing) {
	channels := len(p.Scale)
	for c, scale := range p.Scale {
		packChannel(dst, c*step, channels*step, series[c:], channels, p.Offset[c], scale)
	}
}

// packChannel writes every so many values of src into dst, from an index on.
func packChannel[T wavefront.Float](dst []T, at, step int, src []float64, every int, offset, scale float64) {
	if every == 1 {
		for _, v := range src {
			dst[at] = T((v - offset) * scale)
			at += step
		}
		return
	}
	for i := 0; uint(i) < uint(len(src)); i += every {
		dst[at] = T((src[i] - offset) * scale)
		at += step
	}
}
