// Command lanes generates the kernels of dtw/internal/lanes. Each takes a pointer
// to a struct of that package, whose fields are listed here in the same order.
package main

import (
	"log"

	"github.com/mmcloughlin/avo/build"

	"github.com/semg-go/semg/internal/gen/neon"
)

//go:generate go run . -out ../../../dtw/internal/lanes/kernel_amd64.s -stubs ../../../dtw/internal/lanes/kernel_amd64.go -pkg lanes

func main() {
	f := neon.NewFile("lanes", "internal/gen/lanes")
	double, single := &arm{f: f, shape: neon.D2}, &arm{f: f, shape: neon.S4}
	build.ConstraintExpr("!noasm")
	for _, m := range []machine{double, single, x86{32, 8}, x86{32, 4}, x86{64, 8}, x86{64, 4}} {
		batch(m)
		diagonal(m)
		if m.elementBytes() == 8 {
			sketch(m)
			slide(m)
		}
	}
	for _, m := range []machine{double, x86{32, 8}} {
		energy(m)
		gaps(m)
		widen(m)
	}
	narrow(&arm{f: f, shape: neon.D2, scalar: true})
	narrow(x86{8, 8})
	transpose(x86{32, 8})

	if err := f.Write("../../../dtw/internal/lanes/kernel"); err != nil {
		log.Fatal(err)
	}
	build.Generate()
}
