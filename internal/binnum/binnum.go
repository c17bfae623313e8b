// Package binnum converts the numbers of binary files to float64.
package binnum

import (
	"encoding/binary"
	"math"
	"slices"
)

// Kind is how the bits of a number are read.
type Kind byte

// The kinds, by NumPy's letters for them.
const (
	Int   Kind = 'i'
	Uint  Kind = 'u'
	Float Kind = 'f'
)

// Type is the way a number is stored.
type Type struct {
	Kind      Kind
	Size      int // bytes
	BigEndian bool
}

// Valid reports whether Decode knows t: integers of 1 to 8 bytes, and
// IEEE 754 floats of 2, 4 or 8.
func (t Type) Valid() bool {
	switch t.Size {
	case 1, 3, 5, 6, 7:
		return t.Kind == Int || t.Kind == Uint
	case 2, 4, 8:
		return t.Kind == Int || t.Kind == Uint || t.Kind == Float
	}
	return false
}

// Append appends the whole numbers in raw to dst. It may overwrite raw.
func (t Type) Append(dst []float64, raw []byte) []float64 {
	n := len(raw) / t.Size
	dst = slices.Grow(dst, n)[:len(dst)+n]
	t.Decode(dst[len(dst)-n:], raw)
	return dst
}

// Decode fills dst from the start of raw, which it may overwrite. Integers
// beyond 2^53 are rounded.
func (t Type) Decode(dst []float64, raw []byte) {
	if t.BigEndian {
		for i := range dst {
			slices.Reverse(raw[i*t.Size:][:t.Size])
		}
	}
	le := binary.LittleEndian
	switch (Type{Kind: t.Kind, Size: t.Size}) {
	case Type{Kind: Int, Size: 1}:
		fill(dst, func(i int) int8 { return int8(raw[i]) })
	case Type{Kind: Uint, Size: 1}:
		fill(dst, func(i int) uint8 { return raw[i] })
	case Type{Kind: Int, Size: 2}:
		fill(dst, func(i int) int16 { return int16(le.Uint16(raw[2*i:])) })
	case Type{Kind: Uint, Size: 2}:
		fill(dst, func(i int) uint16 { return le.Uint16(raw[2*i:]) })
	case Type{Kind: Int, Size: 3}:
		fill(dst, func(i int) int32 { return int32(int8(raw[3*i+2]))<<16 | int32(le.Uint16(raw[3*i:])) })
	case Type{Kind: Int, Size: 4}:
		fill(dst, func(i int) int32 { return int32(le.Uint32(raw[4*i:])) })
	case Type{Kind: Uint, Size: 4}:
		fill(dst, func(i int) uint32 { return le.Uint32(raw[4*i:]) })
	case Type{Kind: Int, Size: 8}:
		fill(dst, func(i int) int64 { return int64(le.Uint64(raw[8*i:])) })
	case Type{Kind: Uint, Size: 8}:
		fill(dst, func(i int) uint64 { return le.Uint64(raw[8*i:]) })
	case Type{Kind: Float, Size: 2}:
		fill(dst, func(i int) float64 { return half(le.Uint16(raw[2*i:])) })
	case Type{Kind: Float, Size: 4}:
		fill(dst, func(i int) float32 { return math.Float32frombits(le.Uint32(raw[4*i:])) })
	case Type{Kind: Float, Size: 8}:
		fill(dst, func(i int) float64 { return math.Float64frombits(le.Uint64(raw[8*i:])) })
	default:
		fill(dst, func(i int) int64 { return t.oddSize(raw[t.Size*i:]) })
	}
}

// oddSize returns a little-endian integer of fewer than 8 bytes.
func (t Type) oddSize(raw []byte) int64 {
	var word [8]byte
	copy(word[8-t.Size:], raw)
	high, spare := binary.LittleEndian.Uint64(word[:]), 64-8*t.Size
	if t.Kind == Int {
		return int64(high) >> spare
	}
	return int64(high >> spare)
}

type number interface {
	int8 | uint8 | int16 | uint16 | int32 | uint32 | int64 | uint64 | float32 | float64
}

func fill[T number](dst []float64, at func(i int) T) {
	for i := range dst {
		dst[i] = float64(at(i))
	}
}

// half converts a float of a sign, 5 bits of exponent and 10 of fraction.
func half(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * fraction * 0x1p-24
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}
