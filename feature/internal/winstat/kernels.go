package winstat

import (
	"iter"

	"github.com/semg-go/semg/internal/cpu"
)

// strip is the assembly kernels that take a fixed number of neighbouring
// channels. Their step, in bytes, is the stride of every argument.
type strip struct {
	width int
	// hudgins does what hudginsPortable does. The halves of the window have early
	// and late samples, and each per is the inverse of a count.
	hudgins func(dst, src *float64, early, late, step int, threshold, perEarly, perLate, perSample float64)
	// center does what centerPortable does.
	center func(dst, src *float64, n, step int, perSample float64)
	// gram fills a square block with the sums of products of two strips.
	gram func(dst, rows, columns *float64, n, step int)
}

const valueSize = 8 // bytes in a float64

// strips is filled in by the architectures that have assembly. Those of a level
// are in order of falling width, and the last is one channel wide.
var strips [cpu.AVX512 + 1][]strip

// widest returns the widest kernels that the channels fill, or nil for the
// portable ones.
func widest(channels int) *strip {
	active := strips[cpu.Active()]
	for i := range active {
		if active[i].width <= channels {
			return &active[i]
		}
	}
	return nil
}

// starts yields the first channel of each strip that it takes to cover the
// channels. The last strip may overlap the one before, so no kernel needs a mask
// or touches memory outside the window.
func (s *strip) starts(channels int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for c := 0; c < channels; c += s.width {
			if !yield(min(c, channels-s.width)) {
				return
			}
		}
	}
}
