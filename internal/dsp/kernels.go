package dsp

import "github.com/semg-go/semg/internal/cpu"

// family is the assembly kernels of one cpu.Level. Their strides are in bytes.
type family struct {
	// strips are in order of falling width, and the last is one channel wide.
	strips []strip
	// dft does what dftPortable does, for the first dftColumns columns.
	dft        func(dst, tile, basis *float64, size, pairs int, root bool)
	dftColumns int
	// squares returns the sum of the squares of some blocks of values.
	squares func(x *float64, blocks int) float64
}

// strip is the kernels that take n samples of a fixed number of neighbouring
// channels. Any channel count is a sum of the widths, so no kernel needs a mask
// or touches memory outside its channels.
type strip struct {
	width   int
	cascade cascades
	// meanAbs and rms do what slidePortable does.
	meanAbs, rms func(dst, src, ring, sum *float64, n, step int, scale float64)
	// fold does what foldPortable does, from the row at last.
	fold func(last *float64, n, step int)
	// spread and gather do what spreadPortable and gatherPortable do.
	spread func(dst, src, ring, state *float64, n, step int, scale float64)
	gather func(last, pivot *float64, n, step int)
	// fir does what firPortable does, with some blocks of taps.
	fir func(dst, src, taps *float64, n, blocks, step, dstStep, srcStep int)
}

// Element i of cascades runs i+1 sections on the input ANDed with mask. The step
// from sample to sample may be negative; row is the stride of the state.
type cascades [maxFused]func(dst, src, state, sections *float64, n, step, row int, mask uint64)

const (
	maxFused     = 4  // sections whose state fits in registers
	squaresBlock = 32 // values in a block of the squares kernel
	firBlock     = 4  // taps in a block of the fir kernel
	valueSize    = 8  // bytes in a float64
)

// families is filled in by the architectures that have assembly.
var families [cpu.AVX512 + 1]*family

// active returns the kernels to use, or nil for the portable ones.
func active() *family { return families[cpu.Active()] }

// eachStrip covers the channels with strips, and gives each its first channel.
func (f *family) eachStrip(channels int, do func(s *strip, first int)) {
	first := 0
	for i := range f.strips {
		for s := &f.strips[i]; first+s.width <= channels; first += s.width {
			do(s, first)
		}
	}
}
