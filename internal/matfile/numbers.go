package matfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
)

const (
	chunkSize = 32 << 10
	// An array is allocated only once one part in earnest of its bytes has
	// arrived. That bounds what a false size can cost, on a stream of unknown
	// length too, and adds little to the memory that a true one needs.
	earnest = 32
)

// numbers reads the values of a, which the file holds column by column and
// perhaps in a narrower type, straight into row-major order.
func (d *decoder) numbers(e *element, a *Array) ([]float64, error) {
	n := a.Len()
	if n == 0 && e.N == 0 {
		return nil, nil
	}
	p, err := e.next(d.order)
	if err != nil {
		return nil, err
	}
	width := p.typ.width()
	if width == 0 {
		return nil, malformed("numbers stored as type %d", p.typ)
	}
	if p.N%int64(width) != 0 || p.N/int64(width) != int64(n) {
		return nil, malformed("a %s holds %d bytes of %d-byte numbers", a.Describe(), p.N, width)
	}
	if n == 0 {
		return nil, nil
	}
	if err := d.budget.Reserve(int64(n), 8); err != nil {
		return nil, fmt.Errorf("a %s: %w", a.Describe(), err)
	}
	first, err := p.take(p.N / earnest)
	if err != nil {
		return nil, err
	}

	stored := io.MultiReader(bytes.NewReader(first), p)
	out := newTransposer(n, a.Dims)
	for left := n; left > 0; {
		count := min(left, chunkSize/8)
		d.raw = slices.Grow(d.raw[:0], count*width)[:count*width]
		if _, err := io.ReadFull(stored, d.raw); err != nil {
			return nil, err
		}
		d.values = slices.Grow(d.values[:0], count)[:count]
		if d.order == binary.BigEndian {
			for i := 0; i < len(d.raw); i += width {
				slices.Reverse(d.raw[i : i+width])
			}
		}
		p.typ.convert(d.values, d.raw)
		out.put(d.values)
		left -= count
	}
	return out.data, nil
}

// width returns the bytes of one number, or 0 if t is not a type of number.
func (t dataType) width() int {
	switch t {
	case miInt8, miUint8:
		return 1
	case miInt16, miUint16:
		return 2
	case miInt32, miUint32, miSingle:
		return 4
	case miInt64, miUint64, miDouble:
		return 8
	}
	return 0
}

// convert fills dst from little-endian numbers of type t.
func (t dataType) convert(dst []float64, raw []byte) {
	le := binary.LittleEndian
	switch t {
	case miInt8:
		fill(dst, func(i int) int8 { return int8(raw[i]) })
	case miUint8:
		fill(dst, func(i int) uint8 { return raw[i] })
	case miInt16:
		fill(dst, func(i int) int16 { return int16(le.Uint16(raw[2*i:])) })
	case miUint16:
		fill(dst, func(i int) uint16 { return le.Uint16(raw[2*i:]) })
	case miInt32:
		fill(dst, func(i int) int32 { return int32(le.Uint32(raw[4*i:])) })
	case miUint32:
		fill(dst, func(i int) uint32 { return le.Uint32(raw[4*i:]) })
	case miInt64:
		fill(dst, func(i int) int64 { return int64(le.Uint64(raw[8*i:])) })
	case miUint64:
		fill(dst, func(i int) uint64 { return le.Uint64(raw[8*i:]) })
	case miSingle:
		fill(dst, func(i int) float32 { return math.Float32frombits(le.Uint32(raw[4*i:])) })
	case miDouble:
		fill(dst, func(i int) float64 { return math.Float64frombits(le.Uint64(raw[8*i:])) })
	}
}

type number interface {
	int8 | uint8 | int16 | uint16 | int32 | uint32 | int64 | uint64 | float32 | float64
}

func fill[T number](dst []float64, at func(i int) T) {
	for i := range dst {
		dst[i] = float64(at(i))
	}
}

// A transposer takes the values of an array in column-major order and keeps
// them in row-major order.
type transposer struct {
	data        []float64
	rows        int
	rest        []int // the other dimensions
	row, column int   // of the next value
}

func newTransposer(n int, dims []int) *transposer {
	for len(dims) > 1 && dims[0] == 1 { // a row is stored as a column would be
		dims = dims[1:]
	}
	return &transposer{data: make([]float64, n), rows: dims[0], rest: dims[1:]}
}

func (t *transposer) put(values []float64) {
	stride := len(t.data) / t.rows
	for len(values) > 0 {
		run := values[:min(len(values), t.rows-t.row)]
		dst := t.data[t.row*stride+rowMajor(t.column, t.rest):]
		for i, v := range run {
			dst[i*stride] = v
		}
		values = values[len(run):]
		if t.row += len(run); t.row == t.rows {
			t.row, t.column = 0, t.column+1
		}
	}
}
