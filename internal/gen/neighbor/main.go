// Command neighbor generates the assembly kernels of internal/neighbor. The
// comment on that package's kernel type says what they do.
package main

import (
	"log"

	"github.com/mmcloughlin/avo/build"

	"github.com/semg-go/semg/internal/gen/neon"
)

//go:generate go run . -pkg neighbor -out ../../neighbor/asm_amd64.s -stubs ../../neighbor/asm_amd64.go

const (
	signature = "func(dst, block, x *float64, columns int, bound float64) uint32"
	lanes     = 16
	valueSize = 8
	rowSize   = lanes * valueSize
)

// kernel is a metric and a kind of block.
type kernel struct {
	name           string
	squared, boxes bool
}

// step returns the bytes that one column takes in a block.
func (k kernel) step() int {
	if k.boxes {
		return 2 * rowSize
	}
	return rowSize
}

func main() {
	f := neon.NewFile("neighbor", "internal/gen/neighbor")
	build.ConstraintExpr("!noasm")
	for _, k := range []kernel{
		{name: "squaredVectors", squared: true},
		{name: "squaredBoxes", squared: true, boxes: true},
		{name: "manhattanVectors"},
		{name: "manhattanBoxes", boxes: true},
	} {
		k.neon(f)
		k.x86("AVX2", build.YMM)
		k.x86("AVX512", build.ZMM)
	}
	if err := f.Write("../../neighbor/asm"); err != nil {
		log.Fatal(err)
	}
	build.Generate()
}
