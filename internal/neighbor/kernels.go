package neighbor

import (
	"math"
	"unsafe"

	"github.com/semg-go/semg/internal/cpu"
)

// lanes is the number of vectors or boxes in a block.
const lanes = 16

// A kernel puts in dst the distances from x, which has that many columns, to the
// lanes of a block. Bit i of its result says that dst[i] <= bound.
type kernel func(dst, block, x *float64, columns int, bound float64) uint32

// kernels measures the two kinds of block by one metric.
type kernels struct{ vectors, boxes kernel }

// families has the kernels by cpu.Level and Metric. The architectures that have
// assembly add theirs.
var families = [cpu.AVX512 + 1][2]kernels{cpu.Portable: {
	Squared:   {squaredVectors, squaredBoxes},
	Manhattan: {manhattanVectors, manhattanBoxes},
}}

func active(m Metric) kernels { return families[cpu.Active()][m] }

// row is one column of a block.
type row = [lanes]float64

func rows(block *float64, n int) []row { return unsafe.Slice((*row)(unsafe.Pointer(block)), n) }

// square rounds its result, which stops the compiler from fusing it with a sum.
func square(v float64) float64 { return float64(v * v) }

// outside returns how far v lies outside [low, high].
func outside(v, low, high float64) float64 { return max(low-v, v-high, 0) }

func squaredVectors(dst, block, x *float64, columns int, bound float64) uint32 {
	var sums row
	values := rows(block, columns)
	for j, v := range unsafe.Slice(x, columns) {
		for i, w := range &values[j] {
			sums[i] += square(v - w)
		}
	}
	return finish(dst, &sums, bound)
}

func manhattanVectors(dst, block, x *float64, columns int, bound float64) uint32 {
	var sums row
	values := rows(block, columns)
	for j, v := range unsafe.Slice(x, columns) {
		for i, w := range &values[j] {
			sums[i] += math.Abs(v - w)
		}
	}
	return finish(dst, &sums, bound)
}

func squaredBoxes(dst, block, x *float64, columns int, bound float64) uint32 {
	var sums row
	ends := rows(block, 2*columns)
	for j, v := range unsafe.Slice(x, columns) {
		low, high := &ends[2*j], &ends[2*j+1]
		for i := range sums {
			sums[i] += square(outside(v, low[i], high[i]))
		}
	}
	return finish(dst, &sums, bound)
}

func manhattanBoxes(dst, block, x *float64, columns int, bound float64) uint32 {
	var sums row
	ends := rows(block, 2*columns)
	for j, v := range unsafe.Slice(x, columns) {
		low, high := &ends[2*j], &ends[2*j+1]
		for i := range sums {
			sums[i] += outside(v, low[i], high[i])
		}
	}
	return finish(dst, &sums, bound)
}

func finish(dst *float64, sums *row, bound float64) (near uint32) {
	rows(dst, 1)[0] = *sums
	for i, sum := range sums {
		if sum <= bound {
			near |= 1 << i
		}
	}
	return near
}
