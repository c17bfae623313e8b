package matfile

import (
	"bytes"
	"fmt"
	"math"
	"strings"
)

const (
	maxDims = 64
	// arrayBytes is the memory that an array takes besides its content, roughly.
	arrayBytes = 160
)

// head reads the flags, dimensions and name that start a matrix element.
func (d *decoder) head(e *element) (Variable, error) {
	if e.typ != miMatrix {
		return Variable{}, malformed("an element of type %d stands where an array should", e.typ)
	}
	if err := d.budget.Reserve(1, arrayBytes); err != nil {
		return Variable{}, err
	}
	if e.N == 0 { // how MATLAB writes a cell or a field that was never set
		return Variable{Array: Array{Kind: Numeric, Class: "double", Dims: []int{0, 0}}}, nil
	}
	flags, err := d.words(e, "flags", 2, 2)
	if err != nil {
		return Variable{}, err
	}
	c := classOf(flags[0])
	v := Variable{Array: Array{Kind: c.kind, Class: c.name}}
	if flags[0]&0xff != opaqueClass {
		if v.Dims, err = d.dims(e); err != nil {
			return Variable{}, err
		}
	}
	name, _, err := d.subelement(e)
	v.Name = cString(name)
	return v, err
}

func (d *decoder) dims(e *element) ([]int, error) {
	words, err := d.words(e, "dimensions", 1, maxDims)
	if err != nil {
		return nil, err
	}
	dims := make([]int, len(words), max(2, len(words)))
	for i, w := range words {
		if w > math.MaxInt32 {
			return nil, malformed("a dimension of %d", int32(w))
		}
		dims[i] = int(w)
	}
	if len(dims) == 1 {
		dims = append(dims, 1)
	}
	return dims, nil
}

// subelement reads the whole of the next element inside e.
func (d *decoder) subelement(e *element) ([]byte, dataType, error) {
	p, err := e.next(d.order)
	if err != nil {
		return nil, 0, err
	}
	if err := d.budget.Reserve(p.N, 1); err != nil {
		return nil, 0, err
	}
	b, err := p.take(p.N)
	if err != nil {
		return nil, 0, err
	}
	return b, p.typ, p.skip()
}

// words reads a part that holds from least to most 32-bit integers.
func (d *decoder) words(e *element, what string, least, most int) ([]uint32, error) {
	b, typ, err := d.subelement(e)
	if err != nil {
		return nil, err
	}
	if typ != miInt32 && typ != miUint32 || len(b)%4 != 0 || len(b) < 4*least || len(b) > 4*most {
		return nil, malformed("%d bytes of type %d stand where an array's %s should", len(b), typ, what)
	}
	words := make([]uint32, len(b)/4)
	for i := range words {
		words[i] = d.order.Uint32(b[4*i:])
	}
	return words, nil
}

// content reads what follows the head of a, which lies depth levels down.
func (d *decoder) content(e *element, a *Array, depth int) (err error) {
	if err := d.budget.Nest(depth); err != nil {
		return err
	}
	switch a.Kind {
	case Numeric:
		a.Numbers, err = d.numbers(e, a)
	case Text:
		a.Text, err = d.text(e, a)
	case Cell:
		a.Items, err = d.items(e, a, 1, depth)
	case Struct:
		if a.Fields, err = d.fields(e); err == nil {
			a.Items, err = d.items(e, a, len(a.Fields), depth)
		}
	}
	return err
}

// fields reads the field names of a struct: a width, then names padded to it.
func (d *decoder) fields(e *element) ([]string, error) {
	words, err := d.words(e, "width of field names", 1, 1)
	if err != nil {
		return nil, err
	}
	names, _, err := d.subelement(e)
	if err != nil || len(names) == 0 {
		return nil, err
	}
	if words[0] == 0 || int64(len(names))%int64(words[0]) != 0 {
		return nil, malformed("%d bytes do not divide into field names of %d", len(names), words[0])
	}
	width := int(words[0])
	const stringBytes = 16
	if err := d.budget.Reserve(int64(len(names)/width), stringBytes); err != nil {
		return nil, err
	}
	fields := make([]string, len(names)/width)
	for i := range fields {
		fields[i] = cString(names[i*width : (i+1)*width])
	}
	return fields, nil
}

// items reads the arrays inside a, of which each element has so many.
func (d *decoder) items(e *element, a *Array, each, depth int) ([]Array, error) {
	if each == 0 {
		return nil, nil
	}
	n := a.Len()
	if int64(n) > e.N/tagSize/int64(each) {
		return nil, malformed("a %s cannot fit in %d bytes", a.Describe(), e.N)
	}
	var stored []Array // grows with what arrives, not with what is declared
	for range n * each {
		item, err := d.item(e, depth+1)
		if err != nil {
			return nil, err
		}
		stored = append(stored, item)
	}
	items := make([]Array, len(stored))
	for i := range n {
		copy(items[rowMajor(i, a.Dims)*each:], stored[i*each:(i+1)*each])
	}
	return items, nil
}

func (d *decoder) item(parent *element, depth int) (Array, error) {
	e, err := parent.next(d.order)
	if err != nil {
		return Array{}, err
	}
	v, err := d.head(e)
	if err == nil {
		err = d.content(e, &v.Array, depth)
	}
	if err == nil {
		err = e.skip()
	}
	return v.Array, err
}

// Describe returns the shape and the class of a, as in "400x8 double array".
func (a Array) Describe() string {
	if len(a.Dims) == 0 {
		return "MATLAB " + a.Class
	}
	shape := strings.ReplaceAll(strings.Trim(fmt.Sprint(a.Dims), "[]"), " ", "x")
	return shape + " " + a.Class + " array"
}

// cString returns b up to its first zero byte.
func cString(b []byte) string {
	b, _, _ = bytes.Cut(b, []byte{0})
	return string(b)
}
