package neon

import "fmt"

// Rows writes kernels that take Width float64 values at a time, in a row of
// registers. It hands out the registers of each function in order.
type Rows struct {
	*File
	Width   int
	vectors V // in use in this function
	general R // likewise
}

// A Row is the registers of Width values.
type Row []V

const vectorBytes = 16

// Text starts a function, whose name ends in the width.
func (a *Rows) Text(name, signature string) {
	a.vectors, a.general = 0, 0
	a.Func(fmt.Sprintf("%sX%d", name, a.Width), signature)
}

// Vector returns a fresh vector register.
func (a *Rows) Vector() V {
	a.vectors++
	return a.vectors - 1
}

// Register returns a fresh general register.
func (a *Rows) Register() R {
	a.general++
	return a.general - 1
}

// Row returns a fresh row.
func (a *Rows) Row() Row {
	r := make(Row, (a.Width+1)/2)
	for i := range r {
		r[i] = a.Vector()
	}
	return r
}

// Param returns a fresh register with a parameter.
func (a *Rows) Param(name string) R {
	r := a.Register()
	a.Arg(r, name)
	return r
}

// LoadRow reads exactly Width values into r, and returns r.
func (a *Rows) LoadRow(r Row, base R) Row {
	if a.Width == 1 {
		a.Ins("FMOVD (%v), %s", base, r[0].F())
		return r
	}
	for i, v := range r {
		a.Load(v, base, i*vectorBytes)
	}
	return r
}

// StoreRow writes exactly Width values.
func (a *Rows) StoreRow(base R, r Row) {
	if a.Width == 1 {
		a.Ins("FMOVD %s, (%v)", r[0].F(), base)
		return
	}
	for i, v := range r {
		a.Store(base, i*vectorBytes, v)
	}
}
