package main

import (
	"fmt"
	"slices"
	"strings"
)

// tanhTerms repeats a constant of internal/f32.
const tanhTerms = 8

// A formula is a kernel that treats every element of its arrays alike. Its
// parameters are the arrays, then the scalar s if it has one, then the length
// as whole vectors and a tail. An array named k is a table of constants.
type formula struct {
	name   string
	arrays string
	scalar bool
	body   func(e *elements)
}

var elementwise = []formula{
	{"add", "dst, a, b", false, func(e *elements) { e.set("dst", e.do(add, e.get("a"), e.get("b"))) }},
	{"mul", "dst, a, b", false, func(e *elements) { e.set("dst", e.do(mul, e.get("a"), e.get("b"))) }},
	{"max", "dst, a, b", false, func(e *elements) { e.set("dst", e.do(maximum, e.get("a"), e.get("b"))) }},
	{"mulAdd", "dst, a, b, c", false, func(e *elements) { e.set("dst", e.addProduct(e.get("c"), e.get("a"), e.get("b"))) }},
	{"addScaled", "dst, a, b", true, func(e *elements) { e.set("dst", e.addProduct(e.get("a"), e.get("b"), scalar)) }},
	{"scale", "dst, a", true, func(e *elements) { e.set("dst", e.do(mul, e.get("a"), scalar)) }},
	{"shift", "dst, a", true, func(e *elements) { e.set("dst", e.do(add, e.get("a"), scalar)) }},
	{"div", "dst, a, b", false, func(e *elements) { e.set("dst", e.do(div, e.get("a"), e.get("b"))) }},
	{"relu", "dst, a", false, func(e *elements) { e.set("dst", e.do(maximum, e.get("a"), zeros)) }},
	{"reluGrad", "dst, dy, y", false, func(e *elements) { e.set("dst", e.keep(greater, e.get("dy"), e.get("y"), zeros)) }},
	{"threeQuarters", "dst, a", false, func(e *elements) {
		root := e.root(e.get("a"))
		fourth := e.fresh()
		e.sqrt(fourth, root)
		e.set("dst", e.do(mul, root, fourth))
	}},
	{"route", "dx, dy, x, y", false, func(e *elements) {
		taken := e.keep(equal, e.get("dy"), e.get("x"), e.get("y"))
		e.set("dx", e.do(add, e.get("dx"), taken))
		e.set("dy", e.do(sub, e.get("dy"), taken))
	}},
	{"tanh", "dst, a, k", false, tanh},
	{"adam", "dst, w, grad, m, v, k", false, adam},
}

// tanh reads the table f32.tanhTable.
func tanh(e *elements) {
	const limit, one, numerator, denominator = 0, 2, 4, 4 + tanhTerms
	clamp := func(x vec, bounds int) vec {
		return e.do(maximum, e.do(minimum, x, e.constant(bounds)), e.constant(bounds+1))
	}
	x, square := clamp(e.get("a"), limit), e.fresh()
	e.apply(mul, square, x, x)
	polynomial := func(first int) vec {
		sum := e.fresh()
		e.zero(sum)
		for i := tanhTerms - 1; i >= 0; i-- {
			e.do(add, e.do(mul, sum, square), e.constant(first+i))
		}
		return sum
	}
	e.set("dst", clamp(e.do(div, e.do(mul, x, polynomial(numerator)), polynomial(denominator)), one))
}

// adam reads the fields of an f32.Adam.
func adam(e *elements) {
	const scale, l2, keep1, take1, keep2, take2, rate, epsilon, tiny = 0, 1, 2, 3, 4, 5, 6, 7, 8
	w, square := e.get("w"), e.fresh()
	g := e.do(mul, e.get("grad"), e.constant(scale))
	e.addProduct(g, w, e.constant(l2))
	e.apply(mul, square, g, g)
	average := func(name string, x vec, keep, take int) vec {
		mean := e.do(mul, e.get(name), e.constant(keep))
		e.addProduct(mean, x, e.constant(take))
		e.set(name, e.do(sub, e.do(add, mean, e.constant(tiny)), e.constant(tiny)))
		return mean
	}
	m, v := average("m", g, keep1, take1), average("v", square, keep2, take2)
	e.do(div, m, e.do(add, e.root(v), e.constant(epsilon)))
	e.set("dst", e.do(sub, w, e.do(mul, m, e.constant(rate))))
}

// The registers that every formula has.
const (
	zeros vec = iota
	scalar
	latestConstant
	firstFree

	position, remaining, firstArray gpr = 0, 1, 2
)

func (f formula) write(m machine) string {
	s := ""
	if f.scalar {
		s = "s float32, "
	}
	name := m.begin(f.name, fmt.Sprintf("func(%s *float32, %swhole, tail int)", f.arrays, s))
	m.setPartial()
	arrays := strings.Split(f.arrays, ", ")
	for i, array := range arrays {
		m.arg(firstArray+gpr(i), array)
	}
	if f.scalar {
		m.broadcastArg(scalar, "s")
	}
	m.zero(zeros)
	m.reset(position)
	along(m, remaining, []gpr{position}, func(e extent) { f.body(&elements{m, arrays, e, firstFree}) })
	m.end()
	return name
}

// elements writes a formula for one vector of elements. A result takes the
// register of the first operand.
type elements struct {
	machine
	arrays []string
	extent extent
	free   vec
}

func (e *elements) fresh() vec {
	if e.free++; int(e.free) > e.vectors()-2 {
		panic("out of vector registers")
	}
	return e.free - 1
}

func (e *elements) array(name string) gpr { return firstArray + gpr(slices.Index(e.arrays, name)) }

func (e *elements) get(name string) vec {
	v := e.fresh()
	e.load(v, indexed(e.array(name), position), e.extent)
	return v
}

func (e *elements) set(name string, v vec) { e.store(indexed(e.array(name), position), v, e.extent) }

// constant returns k[i], which lasts until the next call.
func (e *elements) constant(i int) vec {
	e.broadcast(latestConstant, at(e.array("k"), i*valueSize))
	return latestConstant
}

func (e *elements) do(op operation, a, b vec) vec {
	e.apply(op, a, a, b)
	return a
}

func (e *elements) addProduct(sum, a, b vec) vec {
	e.fma(sum, a, b)
	return sum
}

func (e *elements) root(a vec) vec {
	e.sqrt(a, a)
	return a
}

func (e *elements) keep(c comparison, x, a, b vec) vec {
	e.keepIf(c, x, x, a, b)
	return x
}

func copyRows(m machine) string {
	const dst, src, rows = firstArray, firstArray + 1, firstArray + 2
	name := m.begin("copyRows", "func(dst, src *float32, rows, dstRow, srcRow, whole, tail int)")
	m.setPartial()
	m.arg(dst, "dst")
	m.arg(src, "src")
	m.arg(rows, "rows")
	m.loop("row", rows, func() {
		m.reset(position)
		along(m, remaining, []gpr{position}, func(e extent) {
			m.load(firstFree, indexed(src, position), e)
			m.store(indexed(dst, position), firstFree, e)
		})
		m.addArg(dst, "dstRow")
		m.addArg(src, "srcRow")
	})
	m.end()
	return name
}
