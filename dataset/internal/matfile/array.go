package matfile

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Kind is the sort of content of an array.
type Kind int

// The kinds. An array of kind Other is passed over.
const (
	Other Kind = iota
	Numeric
	Text
	Struct
	Cell
)

// Array is a variable or a part of one. Its elements are in row-major order.
type Array struct {
	Kind  Kind
	Class string // as MATLAB calls it, such as "double" or "sparse"
	Dims  []int  // two or more; none for an object that does not state them

	Numbers []float64 // of a Numeric array
	Text    string    // of a Text array, with a newline between rows
	Fields  []string  // of a Struct array
	Items   []Array   // the cells, or the Fields of each struct in turn
}

// Len returns the number of elements, or math.MaxInt if there are more.
func (a Array) Len() int {
	if len(a.Dims) == 0 || slices.Contains(a.Dims, 0) {
		return 0
	}
	n := 1
	for _, d := range a.Dims {
		if n > math.MaxInt/d {
			return math.MaxInt
		}
		n *= d
	}
	return n
}

// rowMajor converts the index i of an element from column-major order.
func rowMajor(i int, dims []int) int {
	index := 0
	for _, d := range dims {
		index = index*d + i%d
		i /= d
	}
	return index
}

type class struct {
	name string
	kind Kind
}

// classes is indexed by the low byte of the array flags.
var classes = [...]class{
	1: {"cell", Cell}, 2: {"struct", Struct}, 3: {"object", Other}, 4: {"char", Text}, 5: {"sparse", Other},
	6: {"double", Numeric}, 7: {"single", Numeric},
	8: {"int8", Numeric}, 9: {"uint8", Numeric}, 10: {"int16", Numeric}, 11: {"uint16", Numeric},
	12: {"int32", Numeric}, 13: {"uint32", Numeric}, 14: {"int64", Numeric}, 15: {"uint64", Numeric},
	16: {"function handle", Other}, opaqueClass: {"object", Other},
}

const (
	opaqueClass = 17 // strings, tables and other classdef objects
	logicalFlag = 1 << 9
	complexFlag = 1 << 11
)

func classOf(flags uint32) class {
	code := int(flags & 0xff)
	if code >= len(classes) || classes[code].name == "" {
		return class{"unknown", Other}
	}
	c := classes[code]
	switch {
	case c.kind == Numeric && flags&complexFlag != 0:
		return class{"complex " + c.name, Other}
	case c.kind == Numeric && flags&logicalFlag != 0:
		return class{"logical", Numeric}
	}
	return c
}

// Element returns cell or struct i, and how MATLAB would index it.
func (a Array) Element(i int) (_ Array, subscripts string) {
	subscripts = fmt.Sprint(i + 1)
	if rest, each := i, make([]string, len(a.Dims)); slices.Max(a.Dims) != a.Len() {
		for k, d := range slices.Backward(a.Dims) {
			each[k], rest = fmt.Sprint(rest%d+1), rest/d
		}
		subscripts = strings.Join(each, ",")
	}
	switch n := len(a.Fields); {
	case a.Kind == Cell:
		return a.Items[i], "{" + subscripts + "}"
	case a.Len() == 1:
		return a, ""
	default:
		a.Dims, a.Items = []int{1, 1}, a.Items[i*n:(i+1)*n]
		return a, "(" + subscripts + ")"
	}
}
