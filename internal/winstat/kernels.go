package winstat

import "github.com/semg-go/semg/internal/cpu"

// family is the assembly kernels of one cpu.Level. Their strides are in bytes.
type family struct {
	// strips are in order of falling width, and the last is one channel wide.
	strips []strip
}

// strip does what hudginsPortable does, for width neighbouring channels. The
// halves of the window have early and late samples, and step is the stride of
// both dst and src.
type strip struct {
	width   int
	hudgins func(dst, src *float64, early, late, step int, threshold, perEarly, perLate, perSample float64)
}

const valueSize = 8 // bytes in a float64

// families is filled in by the architectures that have assembly.
var families [cpu.AVX512 + 1]*family

// active returns the kernels to use, or nil for the portable ones.
func active() *family { return families[cpu.Active()] }

// widest returns the widest strip that the channels fill.
func (f *family) widest(channels int) *strip {
	i := 0
	for f.strips[i].width > channels {
		i++
	}
	return &f.strips[i]
}
