// Command wavefront generates the DTW kernels of dtw/internal/wavefront.
package main

import (
	"log"

	"github.com/mmcloughlin/avo/build"

	"github.com/semg-go/semg/internal/gen/neon"
)

//go:generate go run . -out ../../../dtw/internal/wavefront/kernel_amd64.s -stubs ../../../dtw/internal/wavefront/kernel_amd64.go -pkg wavefront

func main() {
	f := neon.NewFile("wavefront", "internal/gen/wavefront")
	sweepNEON(f, neon.D2)
	sweepNEON(f, neon.S4)
	if err := f.Write("../../../dtw/internal/wavefront/kernel"); err != nil {
		log.Fatal(err)
	}

	build.ConstraintExpr("!noasm")
	for _, size := range []int{8, 4} {
		sweepX86(true, size)
		sweepX86(false, size)
		transposeAVX2(size)
	}
	exponentAVX2()
	build.Generate()
}
