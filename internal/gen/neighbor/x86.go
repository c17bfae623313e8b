package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (k kernel) x86(family string, vector func() reg.VecVirtual) {
	build.TEXT(k.name+family, build.NOSPLIT, signature)
	build.Pragma("noescape")
	size := int(vector().Size())
	dst, block, x := pointer("dst"), pointer("block"), pointer("x")
	columns := build.Load(build.Param("columns"), build.GP64())
	splat := func(from operand.Op) reg.VecVirtual {
		v := vector()
		build.VBROADCASTSD(from, v)
		return v
	}

	var magnitude reg.VecVirtual
	if !k.squared {
		bits, low := build.GP64(), build.XMM()
		build.MOVQ(operand.U64(1<<63-1), bits)
		build.VMOVQ(bits, low)
		magnitude = splat(low)
	}
	sums := make([]reg.VecVirtual, rowSize/size)
	for i := range sums {
		sums[i] = vector()
		build.VXORPD(sums[i], sums[i], sums[i])
	}

	build.Label("column")
	value := splat(x)
	for i, sum := range sums {
		term := vector()
		if k.boxes { // measure to the nearest value in the box
			build.VMAXPD(block.Offset(i*size), value, term)
			build.VMINPD(block.Offset(rowSize+i*size), term, term)
			build.VSUBPD(term, value, term)
		} else {
			build.VSUBPD(block.Offset(i*size), value, term)
		}
		if k.squared {
			build.VMULPD(term, term, term)
		} else {
			build.VANDPD(magnitude, term, term)
		}
		build.VADDPD(term, sum, sum)
	}
	build.ADDQ(operand.U32(k.step()), block.Base)
	build.ADDQ(operand.U8(valueSize), x.Base)
	build.DECQ(columns)
	build.JNZ(operand.LabelRef("column"))

	param, err := build.Param("bound").Resolve()
	if err != nil {
		panic(err)
	}
	bound, near := splat(param.Addr), build.GP32()
	build.XORL(near, near)
	for i, sum := range sums {
		build.VMOVUPD(sum, dst.Offset(i*size))
		bits := atMost(sum, bound)
		if i > 0 {
			build.SHLL(operand.U8(i*size/valueSize), bits)
		}
		build.ORL(bits, near)
	}
	build.Store(near, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

func pointer(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name), build.GP64())}
}

// atMost returns a bit for each lane in which v <= bound. It may change v.
func atMost(v, bound reg.VecVirtual) reg.GPVirtual {
	const lessOrEqual = operand.U8(2)
	bits := build.GP32()
	if v.Size() == reg.Z0.Size() {
		mask := build.K()
		build.VCMPPD(lessOrEqual, bound, v, mask)
		build.KMOVB(mask, bits)
	} else {
		build.VCMPPD(lessOrEqual, bound, v, v)
		build.VMOVMSKPD(v, bits)
	}
	return bits
}
