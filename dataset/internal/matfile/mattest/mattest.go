// Package mattest assembles MAT level 5 files from their elements, for tests.
// It checks nothing, so it can make damaged files too, and it shares no code
// with the reader.
package mattest

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"reflect"
	"slices"
	"unicode/utf16"
)

// Array classes.
const (
	CellClass   = 1
	StructClass = 2
	CharClass   = 4
	DoubleClass = 6
)

// Builder makes elements in one byte order.
type Builder struct{ Order binary.ByteOrder }

// The two byte orders.
var (
	Little = Builder{binary.LittleEndian}
	Big    = Builder{binary.BigEndian}
)

// File puts a header before top-level elements.
func (b Builder) File(elements ...[]byte) []byte {
	header := fmt.Appendf(nil, "%-124s", "MATLAB 5.0 MAT-file")
	return slices.Concat(header, Encode(b, uint16(0x0100), 'M'<<8|'I'), slices.Concat(elements...))
}

// Encode returns the bytes of numbers.
func Encode[T Number](b Builder, values ...T) []byte {
	data, _ := binary.Append(nil, b.Order, values) // every Number has a fixed size
	return data
}

// Element tags and pads data, in the short form where that fits.
func (b Builder) Element(typ uint32, data []byte) []byte {
	tag := Encode(b, typ, uint32(len(data)))
	if len(data) > 0 && len(data) <= 4 {
		tag = Encode(b, uint32(len(data))<<16|typ)
	}
	return slices.Concat(tag, data, make([]byte, -(len(tag)+len(data))&7))
}

// Compressed wraps a top-level element in a zlib stream.
func (b Builder) Compressed(element []byte) []byte {
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	_, _ = z.Write(element) // a bytes.Buffer does not fail
	_ = z.Close()
	return append(Encode(b, 15, uint32(packed.Len())), packed.Bytes()...)
}

// Array makes an array with the given flags, whose low byte is the class.
func (b Builder) Array(name string, flags uint32, dims []int32, content ...[]byte) []byte {
	return b.Element(14, slices.Concat(
		b.Element(6, Encode(b, flags, 0)), b.Element(5, Encode(b, dims...)), b.Element(1, []byte(name)),
		slices.Concat(content...)))
}

// Number is a type that values can be stored as.
type Number interface {
	int8 | uint8 | int16 | uint16 | int32 | uint32 | int64 | uint64 | float32 | float64
}

var storage = map[reflect.Kind]uint32{
	reflect.Int8: 1, reflect.Uint8: 2, reflect.Int16: 3, reflect.Uint16: 4, reflect.Int32: 5, reflect.Uint32: 6,
	reflect.Float32: 7, reflect.Float64: 9, reflect.Int64: 12, reflect.Uint64: 13,
}

// Doubles makes an array of class double whose values, in column-major order,
// are stored as T.
func Doubles[T Number](b Builder, name string, dims []int32, values ...T) []byte {
	return b.Array(name, DoubleClass, dims, b.Element(storage[reflect.TypeFor[T]().Kind()], Encode(b, values...)))
}

// Text makes a row of characters, stored in 16 bits.
func (b Builder) Text(name, text string) []byte {
	units := utf16.Encode([]rune(text))
	return b.Array(name, CharClass, []int32{1, int32(len(units))}, b.Element(4, Encode(b, units...)))
}

// Cell makes a row of cells from nameless arrays.
func (b Builder) Cell(name string, items ...[]byte) []byte {
	return b.Array(name, CellClass, []int32{1, int32(len(items))}, items...)
}

// Struct makes a single struct with a nameless array for each field.
func (b Builder) Struct(name string, fields []string, items ...[]byte) []byte {
	const width = 32
	names := make([]byte, width*len(fields))
	for i, field := range fields {
		copy(names[i*width:], field)
	}
	return b.Array(name, StructClass, []int32{1, 1},
		b.Element(5, Encode[int32](b, width)), b.Element(1, names), slices.Concat(items...))
}
