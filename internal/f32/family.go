package f32

import (
	"math/bits"

	"github.com/semg-go/semg/internal/cpu"
)

// family is the assembly kernels of one cpu.Level. Their strides are in bytes,
// and a length is a count of whole vectors and a tail of fewer values than one.
type family struct {
	lanes int
	// outer[v][r-1] makes tiles of r rows by v vectors; with v = 0, by a tail.
	outer [][]outerKernel
	// inner[c-1][r-1] makes tiles of r rows by c columns.
	inner [][]innerKernel
	// transpose turns as many rows as there are lanes, of four times quads values.
	transpose func(dst, src *float32, quads, dstRow, srcRow int)

	// These do what the functions of the same names do.
	copyRows                     func(dst, src *float32, rows, dstRow, srcRow, whole, tail int)
	relu, threeQuarters          func(dst, a *float32, whole, tail int)
	add, mul, div, max, reluGrad func(dst, a, b *float32, whole, tail int)
	tanh                         func(dst, a, table *float32, whole, tail int)
	mulAdd, route                func(dst, a, b, c *float32, whole, tail int)
	scale, shift                 func(dst, a *float32, s float32, whole, tail int)
	addScaled                    func(dst, a, b *float32, s float32, whole, tail int)
	adam                         func(dst, w, g, m, v, constants *float32, whole, tail int)
}

// A product kernel makes some tiles of a Product, one below the other. A jump
// leads from where the loop over one run stops to the start of the next.
type (
	outerKernel func(a, b, c, start *float32, tiles, runs, depth, tail, aRow, aStep, aJump, bStep, bJump, cRow, startRow int)
	innerKernel func(a, b, c, start *float32, tiles, runs, whole, tail, aRow, aJump, bCol, bJump, cRow, cCol, startRow, startCol int)
)

const valueSize = 4 // bytes in a float32

// families is filled in by the architectures that have assembly.
var families [cpu.AVX512 + 1]*family

// active returns the kernels to use, or nil for the portable ones.
func active() *family { return families[cpu.Active()] }

// divide returns n as whole vectors and a tail.
func (f *family) divide(n int) (whole, tail int) {
	return n >> bits.TrailingZeros(uint(f.lanes)), n & (f.lanes - 1)
}
