// Command dsp generates the assembly kernels of internal/dsp. The comments on
// that package's family and strip types say what each kernel does.
package main

import (
	"log"

	"github.com/mmcloughlin/avo/build"

	"github.com/semg-go/semg/internal/gen/neon"
)

//go:generate go run . -pkg dsp -out ../../dsp/asm_amd64.s -stubs ../../dsp/asm_amd64.go

const (
	cascadeSignature = "func(dst, src, state, sections *float64, n, step, row int, mask uint64)"
	slideSignature   = "func(dst, src, ring, sum *float64, n, step int, scale float64)"
	foldSignature    = "func(last *float64, n, step int)"
	spreadSignature  = "func(dst, src, ring, state *float64, n, step int, scale float64)"
	gatherSignature  = "func(last, pivot *float64, n, step int)"
	firSignature     = "func(dst, src, taps *float64, n, blocks, step, dstStep, srcStep int)"
	dftSignature     = "func(dst, tile, basis *float64, size, pairs int, root bool)"
	squaresSignature = "func(x *float64, blocks int) float64"
)

// These repeat constants of internal/dsp.
const (
	maxFused     = 4
	squaresBlock = 32
	firBlock     = 4
	tileColumns  = 16
	valueSize    = 8
	tileRow      = tileColumns * valueSize
)

// The coefficients of a section, in the order of dsp.Biquad.
const (
	b0 = iota
	b1
	b2
	a1
	a2
	coefficients
)

func main() {
	f := neon.NewFile("dsp", "internal/gen/dsp")
	generateNEON(f)
	if err := f.Write("../../dsp/asm"); err != nil {
		log.Fatal(err)
	}

	build.ConstraintExpr("!noasm")
	generateX86()
	build.Generate()
}
