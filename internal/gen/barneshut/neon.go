package main

import (
	"math"

	"github.com/semg-go/semg/internal/gen/neon"
)

func repelNEON(f *neon.File) {
	const (
		tile, sources, n, bits neon.R = 0, 1, 2, 3
		// Each of these is the first of a run of registers.
		at, apart, sums      neon.V = 0, 4, 8
		one, source, w, push neon.V = 12, 13, 14, 15

		s4 = neon.S4
	)
	f.Func("repelNEON", signature)
	f.Arg(tile, "tile")
	f.Arg(sources, "sources")
	f.Arg(n, "n")
	f.Ins("MOVD $%#x, %v", math.Float32bits(1), bits)
	f.Ins("VDUP %v, %v.S4", bits, one)
	for j := range neon.V(axes) {
		f.Load(at+j, tile, int(j)*rowSize)
	}
	for j := range neon.V(axes + 1) {
		f.Zero(sums + j)
	}

	f.Loop("source", n, func() {
		f.Load(source, sources, 0)
		f.Move(w, one)
		for j := range neon.V(axes) {
			f.Dup(s4, apart+j, source, int(j))
			f.FSUB(s4, apart+j, at+j, apart+j)
			f.FMLA(s4, w, apart+j, apart+j)
		}
		f.FDIV(s4, w, one, w)
		f.FMULLane(s4, push, w, source, axes)
		f.FADD(s4, sums+axes, sums+axes, push)
		f.FMUL(s4, push, push, w)
		for j := range neon.V(axes) {
			f.FMLA(s4, sums+j, push, apart+j)
		}
		f.Ins("ADD $%d, %v", sourceSize, sources)
	})

	for j := range neon.V(axes + 1) {
		f.Store(tile, (axes+int(j))*rowSize, sums+j)
	}
	f.Ins("RET")
}
