// Package avx has the parts that the generators of float64 kernels for amd64 share.
package avx

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Width is the number of values in a vector. Eight need AVX-512, and fewer AVX2.
type Width int

// Text starts a function, whose name ends in the width.
func (w Width) Text(name, signature string) {
	build.TEXT(fmt.Sprintf("%sX%d", name, w), build.NOSPLIT, signature)
	build.Pragma("noescape")
}

// Vector returns a fresh register.
func (w Width) Vector() reg.VecVirtual {
	switch w {
	case 8:
		return build.ZMM()
	case 4:
		return build.YMM()
	}
	return build.XMM()
}

// Move loads or stores exactly w values.
func (w Width) Move(from, to operand.Op) {
	if w == 1 {
		build.VMOVSD(from, to)
		return
	}
	build.VMOVUPD(from, to)
}

// Load returns a register with w values from memory.
func (w Width) Load(from operand.Mem) reg.VecVirtual {
	v := w.Vector()
	w.Move(from, v)
	return v
}

// Broadcast copies a value into every lane of to, and returns to.
func (w Width) Broadcast(from operand.Op, to reg.VecVirtual) reg.VecVirtual {
	if w <= 2 {
		build.VMOVDDUP(from, to)
	} else {
		build.VBROADCASTSD(from, to)
	}
	return to
}

// Zero returns a register of zeros.
func (w Width) Zero() reg.VecVirtual {
	v := w.Vector()
	build.VXORPD(v, v, v)
	return v
}

// Arg returns a register with a parameter.
func Arg(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// Pointer returns the memory that a parameter points to.
func Pointer(name string) operand.Mem { return operand.Mem{Base: Arg(name)} }

// Loop repeats body until count, which must start above 0, has come down to 0.
func Loop(label string, count reg.Register, body func()) {
	build.Label(label)
	body()
	build.DECQ(count)
	build.JNZ(operand.LabelRef(label))
}

// Ret ends a function.
func Ret() {
	build.VZEROUPPER()
	build.RET()
}
