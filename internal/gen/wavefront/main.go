// Command wavefront generates the DTW kernels of internal/wavefront.
package main

import "github.com/mmcloughlin/avo/build"

//go:generate go run . -out ../../wavefront/kernel_amd64.s -stubs ../../wavefront/kernel_amd64.go -pkg wavefront

func main() {
	build.ConstraintExpr("!noasm")
	for _, size := range []int{8, 4} {
		sweepX86(true, size)
		sweepX86(false, size)
		transposeAVX2(size)
	}
	exponentAVX2()
	build.Generate()
}
