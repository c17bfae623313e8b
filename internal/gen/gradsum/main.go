// Command gradsum generates the assembly kernels of internal/trees/internal/gradsum.
package main

import (
	"log"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/semg-go/semg/internal/gen/neon"
)

//go:generate go run . -pkg gradsum -out ../../trees/internal/gradsum/asm_amd64.s -stubs ../../trees/internal/gradsum/asm_amd64.go

const (
	name      = "addRowsVector"
	signature = "func(h *int64, width int, bins *uint8, gradients, rows *int32, n int)"
)

// These repeat the layout of the types of internal/trees/internal/gradsum.
const (
	sumShift    = 4 // a Sum is 1<<4 bytes
	featureSize = (256 + 4) << sumShift
)

// unroll is the number of features in a step of the inner loop.
const unroll = 4

func main() {
	f := neon.NewFile("gradsum", "internal/gen/gradsum")
	generateNEON(f)
	if err := f.Write("../../trees/internal/gradsum/asm"); err != nil {
		log.Fatal(err)
	}

	build.ConstraintExpr("!noasm")
	generateX86()
	build.Generate()
}

func generateX86() {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
	param := func(name string) operand.Mem {
		return operand.Mem{Base: build.Load(build.Param(name), build.GP64())}
	}
	h, width, bins := param("h").Base, param("width").Base, param("bins").Base
	gradients, rows, n := param("gradients"), param("rows"), param("n").Base
	bin, feature, left, gradient := build.GP64(), build.GP64(), build.GP64(), build.XMM()

	build.Label("row")
	build.MOVLQSX(rows, bin)
	build.VPMOVSXDQ(gradients.Idx(bin, 8), gradient)
	build.IMULQ(width, bin)
	build.ADDQ(bins, bin)
	build.MOVQ(h, feature)
	build.MOVQ(width, left)

	// loop takes step features at a time while that many are left.
	loop := func(label string, step int) {
		build.CMPQ(left, operand.Imm(uint64(step)))
		build.JL(operand.LabelRef(label + "done"))
		build.Label(label)
		for i := range step {
			offset, sum := build.GP64(), build.XMM()
			build.MOVBQZX(operand.Mem{Base: bin, Disp: i}, offset)
			build.SHLQ(operand.Imm(sumShift), offset)
			cell := operand.Mem{Base: feature, Index: offset, Scale: 1, Disp: i * featureSize}
			build.VPADDQ(cell, gradient, sum)
			build.VMOVDQU(sum, cell)
		}
		build.ADDQ(operand.Imm(uint64(step)), bin)
		build.ADDQ(operand.U32(step*featureSize), feature)
		build.SUBQ(operand.Imm(uint64(step)), left)
		build.CMPQ(left, operand.Imm(uint64(step)))
		build.JGE(operand.LabelRef(label))
		build.Label(label + "done")
	}
	loop("many", unroll)
	loop("one", 1)

	build.ADDQ(operand.Imm(4), rows.Base)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("row"))
	build.RET()
}

func generateNEON(f *neon.File) {
	const h, width, bins, gradients, rows, n neon.R = 0, 1, 2, 3, 4, 5
	const row, g, hessian, bin, feature, left, cell, stride neon.R = 6, 7, 8, 9, 10, 11, 12, 13
	const gradient, sum neon.V = 0, 1

	f.Func(name, signature)
	for r, param := range []string{h: "h", width: "width", bins: "bins", gradients: "gradients", rows: "rows", n: "n"} {
		f.Arg(neon.R(r), param)
	}
	f.Ins("MOVD $%d, %v", featureSize, stride)
	f.Loop("row", n, func() {
		f.Ins("MOVW.P 4(%v), %v", rows, row)
		f.Ins("ADD %v<<3, %v, %v", row, gradients, cell)
		f.Ins("LDPSW (%v), (%v, %v)", cell, g, hessian)
		f.Ins("FMOVD %v, %s", g, gradient.F())
		f.Ins("VMOV %v, %v.D[1]", hessian, gradient)
		f.Ins("MADD %v, %v, %v, %v", width, bins, row, bin)
		f.Ins("MOVD %v, %v", h, feature)
		f.Ins("MOVD %v, %v", width, left)
		f.Loop("feature", left, func() {
			f.Ins("MOVBU.P 1(%v), %v", bin, cell)
			f.Ins("ADD %v<<%d, %v, %v", cell, sumShift, feature, cell)
			f.Load(sum, cell, 0)
			f.Ins("VADD %v.D2, %v.D2, %v.D2", gradient, sum, sum)
			f.Store(cell, 0, sum)
			f.Ins("ADD %v, %v", stride, feature)
		})
	})
	f.Ins("RET")
}
