// Command barneshut generates the assembly kernels of feature/reduce/internal/barneshut. The
// comments on that package's kernel and tile types say what they do.
package main

import (
	"log"

	"github.com/mmcloughlin/avo/build"

	"github.com/semg-go/semg/internal/gen/neon"
)

//go:generate go run . -pkg barneshut -out ../../../feature/reduce/internal/barneshut/asm_amd64.s -stubs ../../../feature/reduce/internal/barneshut/asm_amd64.go

const (
	signature  = "func(tile, sources *float32, n int)"
	axes       = 3 // a source is as many coordinates, then its mass
	valueSize  = 4
	sourceSize = (axes + 1) * valueSize
	rowSize    = 16 * valueSize
)

func main() {
	f := neon.NewFile("barneshut", "internal/gen/barneshut")
	repelNEON(f)
	if err := f.Write("../../../feature/reduce/internal/barneshut/asm"); err != nil {
		log.Fatal(err)
	}

	build.ConstraintExpr("!noasm")
	repelX86("AVX2", build.YMM)
	repelX86("AVX512", build.ZMM)
	build.Generate()
}
