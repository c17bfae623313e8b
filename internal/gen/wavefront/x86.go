package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// x86 is the machine for AVX-512 and AVX2.
type x86 struct {
	wide bool // AVX-512
	size int  // bytes in an element
	args map[arg]operand.Op
	// Constants in memory.
	absMask, rotation operand.Mem
}

// Registers beyond the sweep's, which only AVX-512 has.
const (
	half vec = 30
	huge vec = 31
)

func sweepX86(wide bool, size int) {
	name := fmt.Sprintf("sweep%dAVX2", 8*size)
	if wide {
		name = fmt.Sprintf("sweep%dAVX512", 8*size)
	}
	m := &x86{wide: wide, size: size, args: map[arg]operand.Op{}}
	m.absMask = constant(name+"Abs", pick(m, uint64(math.MaxInt64), 0x7fffffff7fffffff))
	if !wide && size == 4 {
		m.rotation = constant(name+"Rotation", 2<<32|1, 4<<32|3, 6<<32|5, 7)
	}
	newton := wide && size == 8
	var newtonConsts operand.Mem
	if newton {
		newtonConsts = constant(name+"Newton", math.Float64bits(0.5), math.Float64bits(0x1p600))
	}

	build.TEXT(name, attr.NOSPLIT, "func"+signature(size))
	build.Pragma("noescape")
	for a := rows; a <= colCursor; a++ {
		switch {
		case a > depth:
			m.args[a] = build.GP64()
		case a == channels || a == state: // read rarely enough to stay in memory
			b, err := build.Param(argNames[a]).Resolve()
			if err != nil {
				panic(err)
			}
			m.args[a] = b.Addr
		default:
			m.args[a] = build.Load(build.Param(argNames[a]), build.GP64())
		}
	}
	if newton {
		build.VBROADCASTSD(newtonConsts, m.v(half))
		build.VBROADCASTSD(newtonConsts.Offset(8), m.v(huge))
	}
	sweep(m)
}

func constant(name string, words ...uint64) operand.Mem {
	mem := build.GLOBL(name, attr.RODATA|attr.NOPTR)
	for i, w := range words {
		build.DATA(8*i, operand.U64(w))
	}
	return mem
}

// pick chooses by precision.
func pick[T any](m *x86, double, single T) T {
	if m.size == 8 {
		return double
	}
	return single
}

func physical(n vec, spec reg.Spec) reg.Register {
	return reg.Vector.Lookup(reg.Index(n), spec)
}

func (m *x86) v(n vec) reg.Register {
	if m.wide {
		return physical(n, reg.S512)
	}
	return physical(n, reg.S256)
}

func (m *x86) bytesAt(base arg, offset int) operand.Mem {
	r, ok := m.args[base].(reg.Register)
	if !ok {
		r = m.args[rowCursor].(reg.Register) // free outside the loop over channels
		build.MOVQ(m.args[base], r)
	}
	return operand.Mem{Base: r, Disp: offset}
}

func (m *x86) mem(p address) operand.Mem { return m.bytesAt(p.base, p.vectors*m.vectorBytes()) }

func (m *x86) elementBytes() int { return m.size }

func (m *x86) vectorBytes() int {
	if m.wide {
		return 64
	}
	return 32
}

func (m *x86) maxDepth() int {
	if m.wide {
		return 10
	}
	return 6
}

func (m *x86) label(name string)        { build.Label(name) }
func (m *x86) jump(label string)        { build.JMP(operand.LabelRef(label)) }
func (m *x86) copyArg(dst, src arg)     { build.MOVQ(m.args[src], m.args[dst]) }
func (m *x86) addArg(dst, src arg)      { build.ADDQ(m.args[src], m.args[dst]) }
func (m *x86) advance(p arg, n int)     { build.ADDQ(operand.U32(n), m.args[p]) }
func (m *x86) load(dst vec, p address)  { build.VMOVUPS(m.mem(p), m.v(dst)) }
func (m *x86) store(p address, src vec) { build.VMOVUPS(m.v(src), m.mem(p)) }
func (m *x86) move(dst, src vec)        { build.VMOVAPS(m.v(src), m.v(dst)) }

func (m *x86) jumpIfDepth(n int, label string) {
	build.CMPQ(m.args[depth], operand.U8(n))
	build.JEQ(operand.LabelRef(label))
}

func (m *x86) test(bits []int) { build.TESTQ(operand.U32(mask(bits)), m.args[mode]) }

func (m *x86) jumpIfAny(label string, bits ...int) {
	m.test(bits)
	build.JNE(operand.LabelRef(label))
}

func (m *x86) jumpIfNone(label string, bits ...int) {
	m.test(bits)
	build.JEQ(operand.LabelRef(label))
}

func (m *x86) loop(count arg, label string) {
	build.DECQ(m.args[count])
	build.JNE(operand.LabelRef(label))
}

func (m *x86) skipIfLast(count arg, label string) {
	build.DECQ(m.args[count])
	build.JEQ(operand.LabelRef(label))
}

func (m *x86) ret() {
	build.VZEROUPPER()
	build.RET()
}

func (m *x86) broadcast(dst vec, src operand.Mem) {
	pick(m, build.VBROADCASTSD, build.VBROADCASTSS)(src, m.v(dst))
}

func (m *x86) storeScalar(dst operand.Mem, src vec) {
	pick(m, build.VMOVSD, build.VMOVSS)(physical(src, reg.S128), dst)
}

func (m *x86) splat(dst vec, c int)      { m.broadcast(dst, m.bytesAt(consts, c*m.size)) }
func (m *x86) storeConst(c int, src vec) { m.storeScalar(m.bytesAt(consts, c*m.size), src) }
func (m *x86) storeBottom(src vec)       { m.storeScalar(m.bytesAt(edge, m.size-m.vectorBytes()), src) }
func (m *x86) prepareAbs(helper vec)     { m.broadcast(helper, m.absMask) }

func (m *x86) add(dst, a, b vec) { pick(m, build.VADDPD, build.VADDPS)(m.v(b), m.v(a), m.v(dst)) }
func (m *x86) mul(dst, a, b vec) { pick(m, build.VMULPD, build.VMULPS)(m.v(b), m.v(a), m.v(dst)) }
func (m *x86) min(dst, a, b vec) { pick(m, build.VMINPD, build.VMINPS)(m.v(b), m.v(a), m.v(dst)) }
func (m *x86) sqrt(dst vec)      { pick(m, build.VSQRTPD, build.VSQRTPS)(m.v(dst), m.v(dst)) }

func (m *x86) addSquare(dst, a vec) {
	pick(m, build.VFMADD231PD, build.VFMADD231PS)(m.v(a), m.v(a), m.v(dst))
}

func (m *x86) diff(dst, a vec, p address) {
	pick(m, build.VSUBPD, build.VSUBPS)(m.mem(p), m.v(a), m.v(dst))
}

// balancedDiff subtracts some rows in the multiply-add units, which gives the
// same value. The adders then have room for the recurrence.
func (m *x86) balancedDiff(dst, a vec, p address, one vec) {
	if every := pick(m, 2, 4); p.vectors%every != every-1 {
		m.diff(dst, a, p)
		return
	}
	m.move(dst, a)
	pick(m, build.VFNMADD231PD, build.VFNMADD231PS)(m.mem(p), m.v(one), m.v(dst))
}

func (m *x86) absDiff(dst, a vec, p address, helper vec) {
	m.diff(dst, a, p)
	build.VANDPS(m.v(helper), m.v(dst), m.v(dst))
}

func (m *x86) mulBy(dst vec, p address) {
	pick(m, build.VMULPD, build.VMULPS)(m.mem(p), m.v(dst), m.v(dst))
}

// roots shares float64 roots between the divider, which alone would bound the
// loop, and the multipliers.
func (m *x86) roots(dst []vec, tmp [3]vec) {
	divided := len(dst)
	if m.wide && m.size == 8 {
		divided -= len(dst) * 3 / 10
	}
	for _, x := range dst[:divided] {
		m.sqrt(x)
	}
	for _, x := range dst[divided:] {
		m.newtonRoot(m.v(x), m.v(tmp[0]), m.v(tmp[1]), m.v(tmp[2]))
	}
}

// newtonRoot refines a 14-bit estimate; g tends to the root of x, and h to half
// its reciprocal. Two rounds come within an ulp. The third makes the result the
// divider's in all but about one case in 2^28, so that a distance does not
// depend on which rows went which way.
func (m *x86) newtonRoot(x, g, h, r reg.Register) {
	build.VRSQRT14PD(x, h)
	build.VMINPD(m.v(huge), h, h) // so that the root of 0 is not 0 times infinity
	build.VMULPD(h, x, g)
	build.VMULPD(m.v(half), h, h)
	build.VMOVAPD(m.v(half), r)
	build.VFNMADD231PD(g, h, r)
	build.VFMADD231PD(r, g, g)
	build.VFMADD231PD(r, h, h)
	build.VMOVAPD(x, r)
	build.VFNMADD231PD(g, g, r)
	build.VFMADD231PD(r, h, g)
	build.VFNMADD231PD(g, g, x)
	build.VFMADD213PD(g, h, x)
}

func (m *x86) forbid(dst, step vec, from, to address, tmp [2]vec) {
	const less, notLess = operand.U8(1), operand.U8(5)
	compare := pick(m, build.VCMPPD, build.VCMPPS)
	a, b := m.v(tmp[0]), m.v(tmp[1])
	if m.wide {
		compare(notLess, m.mem(from), m.v(step), reg.K1)
		compare(less, m.mem(to), m.v(step), reg.K1, reg.K2)
		m.splat(tmp[0], constInf)
		pick(m, build.VBLENDMPD, build.VBLENDMPS)(m.v(dst), a, reg.K2, m.v(dst))
		return
	}
	compare(less, m.mem(from), m.v(step), a)
	compare(notLess, m.mem(to), m.v(step), b)
	build.VORPS(a, b, a)
	m.splat(tmp[1], constInf)
	pick(m, build.VBLENDVPD, build.VBLENDVPS)(a, b, m.v(dst), m.v(dst))
}

func (m *x86) shift(dst, src, tmp vec) {
	if m.wide {
		m.broadcast(tmp, m.bytesAt(edge, 0))
		pick(m, build.VALIGNQ, build.VALIGND)(operand.U8(1), m.v(src), m.v(tmp), m.v(dst))
		return
	}
	if m.size == 8 {
		build.VPERMPD(operand.U8(0x39), m.v(src), m.v(dst))
	} else {
		build.VMOVUPS(m.rotation, m.v(tmp))
		build.VPERMPS(m.v(src), m.v(tmp), m.v(dst))
	}
	m.broadcast(tmp, m.bytesAt(edge, 0))
	build.VBLENDPS(pick(m, operand.U8(0xc0), 0x80), m.v(tmp), m.v(dst), m.v(dst))
}
