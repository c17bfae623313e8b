// Command winstat generates the assembly kernels of feature/internal/winstat. The
// comments on that package's strip type say what each kernel does.
//
// The Hudgins kernels count with sign bits and never compare. That of a*b + 0,
// rounded once, is set exactly when a and b have strictly opposite signs: adding
// 0 turns the product -0 into 0, and a negative product that underflows stays
// negative. That of |step| - threshold is set exactly when the step is too small.
package main

import (
	"log"

	"github.com/mmcloughlin/avo/build"

	"github.com/semg-go/semg/internal/gen/neon"
)

//go:generate go run . -pkg winstat -out ../../../feature/internal/winstat/asm_amd64.s -stubs ../../../feature/internal/winstat/asm_amd64.go

const (
	hudginsSignature = "func(dst, src *float64, early, late, step int, threshold, perEarly, perLate, perSample float64)"
	centerSignature  = "func(dst, src *float64, n, step int, perSample float64)"
	gramSignature    = "func(dst, rows, columns *float64, n, step int)"
)

const (
	valueSize = 8
	signBit   = 63
	// countBase is the bits of 2^52. Adding integers to them gives that number
	// plus the sum, so a count needs no conversion.
	countBase = 0x4330000000000000
)

func main() {
	f := neon.NewFile("winstat", "internal/gen/winstat")
	generateNEON(f)
	if err := f.Write("../../../feature/internal/winstat/asm"); err != nil {
		log.Fatal(err)
	}

	build.ConstraintExpr("!noasm")
	generateX86()
	build.Generate()
}
