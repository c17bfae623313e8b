package main

import (
	"fmt"
	"math"
)

// The bits of a mode, as in package lanes.
const (
	modeAbs = 1 << iota
	modeRoot
	modeChannels
	modeWeights
	modeMasks
	modePenalty
)

// modeGeneral is the bits that rule out the loops for one channel and no more.
const modeGeneral = modeRoot | modeChannels | modeMasks | modePenalty

const signature = "func(args *byte)"

// The kinds of operand.
type (
	gp  int // a general register, below 14
	vec int // a vector register, below 16 on AVX2 and 31 elsewhere
	imm int
	mem struct {
		base   gp
		offset int
	}
)

// An integer is a gp, an imm or a mem, and a vector is a vec or a mem.
type (
	integer interface{ isInteger() }
	vector  interface{ isVector() }
)

func (gp) isInteger()  {}
func (imm) isInteger() {}
func (mem) isInteger() {}
func (vec) isVector()  {}
func (mem) isVector()  {}

const (
	args gp = iota // points to the arguments
	tmp            // free between operations
	firstFree
)

// fields hands out the words of the arguments in order.
type fields struct{ used int }

func (f *fields) next() mem {
	f.used += 8
	return mem{args, f.used - 8}
}

func (m mem) plus(bytes int) mem { return mem{m.base, m.offset + bytes} }

type intOp int

const (
	intSet intOp = iota
	intAdd
	intSub
	intMul
	intAnd
	intMin // of two registers
	intMax
	intShiftLeft // by an imm
	intShiftRight
)

type vecOp int

const (
	add vecOp = iota
	sub
	mul
	div
	least
	greatest
	addProduct // adds a times b to the destination, rounding once
)

// condition is a comparison of signed integers, as both assemblers spell it.
type condition string

const (
	eq condition = "EQ"
	lt condition = "LT"
	le condition = "LE"
	gt condition = "GT"
	ge condition = "GE"
)

// A bound pairs a vector with its limits.
type bound struct {
	value vec
	limit vector
}

// machine is what the kernels need of an instruction set. The destination comes
// first.
type machine interface {
	vectorBytes() int
	elementBytes() int
	begin(kernel string)
	ret()

	label(name string)
	jump(label string)
	jumpIf(a gp, c condition, b integer, label string)
	jumpIfMode(mode gp, bits int, set bool, label string)
	// jumpIfWithin jumps if any lane of any value is at most its limit.
	jumpIfWithin(label string, scratch [2]vec, bounds ...bound)
	integer(op intOp, dst gp, src integer)
	storeInt(dst mem, src gp)

	move(dst vec, src vector)
	store(dst mem, src vec)
	storeFirst(dst mem, src vec) // a float64
	splat(dst vec, src mem)
	// constant repeats 64 bits through dst. It uses tmp.
	constant(dst vec, bits uint64)
	op(op vecOp, dst, a vec, b vector)
	abs(dst vec, mask vector)
	sqrt(dst vec)
	// shift sets dst to the lanes of low from the given one on, then those of high.
	shift(dst, low, high vec, lane int)
	// sumLanes puts the sum of its float64 lanes in every lane of dst.
	sumLanes(dst, scratch vec)
}

// kernel adds to a machine the idioms that all kernels use.
type kernel struct {
	machine
	labels int
}

func newKernel(m machine, name string) *kernel {
	m.begin(name)
	return &kernel{machine: m}
}

func (k *kernel) lanes() int { return k.vectorBytes() / k.elementBytes() }

func (k *kernel) newLabel(name string) string {
	k.labels++
	return fmt.Sprint(name, k.labels)
}

func (k *kernel) set(dst gp, src integer)     { k.integer(intSet, dst, src) }
func (k *kernel) advance(dst gp, src integer) { k.integer(intAdd, dst, src) }

// index turns the index in dst into a pointer.
func (k *kernel) index(dst gp, base integer, size int) {
	if size&(size-1) == 0 {
		k.integer(intShiftLeft, dst, imm(math.Ilogb(float64(size))))
	} else {
		k.integer(intMul, dst, imm(size))
	}
	k.advance(dst, base)
}

// repeat runs body once, and again for as long as a is below b.
func (k *kernel) repeat(a gp, b integer, body func()) {
	again := k.newLabel("again")
	k.label(again)
	body()
	k.jumpIf(a, lt, b, again)
}

// while runs body for as long as a is below b.
func (k *kernel) while(a gp, b integer, body func()) {
	done := k.newLabel("done")
	k.jumpIf(a, ge, b, done)
	k.repeat(a, b, body)
	k.label(done)
}

// choose runs with if the mode has any of some bits, and else without, which may
// be nil.
func (k *kernel) choose(mode gp, bits int, with, without func()) {
	other, done := k.newLabel("without"), k.newLabel("chosen")
	k.jumpIfMode(mode, bits, false, other)
	with()
	if without != nil {
		k.jump(done)
	}
	k.label(other)
	if without != nil {
		without()
		k.label(done)
	}
}

// eachCost emits body for the absolute difference and for the square.
func (k *kernel) eachCost(mode gp, body func(abs bool)) {
	k.choose(mode, modeAbs, func() { body(true) }, func() { body(false) })
}

// eachLoop emits the loops for one channel with each cost and with weighted
// squares, and the loop for everything else.
func (k *kernel) eachLoop(mode gp, plain func(abs, weighted bool), general func()) {
	other, done := k.newLabel("general"), k.newLabel("swept")
	k.jumpIfMode(mode, modeGeneral, true, other)
	k.choose(mode, modeWeights, func() {
		k.jumpIfMode(mode, modeAbs, true, other)
		plain(false, true)
	}, func() { k.eachCost(mode, func(abs bool) { plain(abs, false) }) })
	k.jump(done)
	k.label(other)
	general()
	k.label(done)
}

func (k *kernel) infinity(dst vec) {
	k.constant(dst, map[int]uint64{8: 0x7ff0 << 48, 4: 0x7f8000007f800000}[k.elementBytes()])
}

func (k *kernel) absMask(dst vec) {
	k.constant(dst, map[int]uint64{8: math.MaxInt64, 4: 0x7fffffff7fffffff}[k.elementBytes()])
}

// cost turns a difference into its cost.
func (k *kernel) cost(d vec, abs bool, mask vector) {
	if abs {
		k.abs(d, mask)
	} else {
		k.op(mul, d, d, d)
	}
}

// addCost adds the cost of a difference, which it may overwrite, to a sum.
func (k *kernel) addCost(sum, d vec, abs bool, mask vec) {
	if abs {
		k.abs(d, mask)
		k.op(add, sum, sum, d)
	} else {
		k.op(addProduct, sum, d, d)
	}
}

// storeSum stores the sum of all lanes of count registers, which it overwrites.
func (k *kernel) storeSum(dst mem, first vec, count int) {
	for half := vec(count / 2); half > 0; half /= 2 {
		for v := first; v < first+half; v++ {
			k.op(add, v, v, v+half)
		}
	}
	k.sumLanes(first, first+1)
	k.storeFirst(dst, first)
}
