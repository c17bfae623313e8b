package main

const valueSize = 4 // bytes in a float32

type (
	vec int // a vector register, below machine.vectors
	gpr int // a general register, below 14
)

// address is base + index + offset, in bytes.
type address struct {
	base, index gpr
	indexed     bool
	offset      int
}

func at(base gpr, offset int) address { return address{base: base, offset: offset} }
func indexed(base, index gpr) address { return address{base: base, index: index, indexed: true} }

// extent says how much of a vector a load or a store moves.
type extent bool

const (
	whole   extent = false
	partial extent = true // the lanes that setPartial chose; a load clears the others
)

type operation int

const (
	add operation = iota
	sub
	mul
	div
	maximum // NaN if either is
	minimum // likewise
)

type comparison int

const (
	equal comparison = iota
	greater
)

// machine is the little that the kernels need of an instruction set.
// Destinations come first.
type machine interface {
	level() string // as internal/cpu names it
	lanes() int
	// vectors counts the registers. The last is lost to the operations maximum
	// and minimum and to keepIf and addLanes, and the last but one to setPartial.
	vectors() int

	// begin starts a function and returns its full name.
	begin(name, signature string) string
	end()

	arg(d gpr, name string)
	addArg(d gpr, name string)
	setArg(name string, s gpr)
	move(d, s gpr)
	advance(d, by gpr)
	advanceBy(d gpr, bytes int)
	reset(d gpr)
	// loop repeats body until count, which starts above 0, has come down to 0.
	loop(label string, count gpr, body func())
	unlessZero(label string, r gpr, body func())

	// setPartial chooses the first lanes, fewer than all, by the parameter "tail".
	// It may change general registers 0 and 1.
	setPartial()
	load(d vec, from address, e extent)
	store(to address, s vec, e extent)
	// loadQuad fills quad q of d. Quad 0 comes first, and clears the others.
	loadQuad(d vec, q int, from address)
	// interleave takes values from a and b in turn, within each quad: low gets
	// those of the first halves, and high those of the second.
	interleave(low, high, a, b vec)
	broadcast(d vec, from address)
	broadcastArg(d vec, name string)
	zero(d vec)
	apply(op operation, d, a, b vec)
	sqrt(d, a vec)
	// fma adds a*b to d.
	fma(d, a, b vec)
	// fmaScalar adds to each d[i] the product of b[i] and the value at from.
	fmaScalar(d, b []vec, from address, spare vec)
	// keepIf sets d to x where a compares so with b, and to 0 elsewhere.
	keepIf(c comparison, d, x, a, b vec)
	// addLanes stores the value at from plus all lanes of s, and spoils s.
	addLanes(to, from address, s vec)
}

// span returns n registers from first on.
func span[R vec | gpr](first R, n int) []R {
	rs := make([]R, n)
	for i := range rs {
		rs[i] = first + R(i)
	}
	return rs
}

// along runs body for as many whole vectors as the parameter "whole" says, and
// then for a part of one if there is a tail. It advances the indexes past the
// whole vectors.
func along(m machine, count gpr, indexes []gpr, body func(extent)) {
	m.arg(count, "whole")
	m.unlessZero("tail", count, func() {
		m.loop("vector", count, func() {
			body(whole)
			for _, index := range indexes {
				m.advanceBy(index, m.lanes()*valueSize)
			}
		})
	})
	m.arg(count, "tail")
	m.unlessZero("done", count, func() { body(partial) })
}
