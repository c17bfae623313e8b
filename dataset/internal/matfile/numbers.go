package matfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/semg-go/semg/internal/binnum"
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
	typ := numberTypes[p.typ]
	typ.BigEndian = d.order == binary.BigEndian
	width := typ.Size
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
		d.values = typ.Append(d.values[:0], d.raw)
		out.put(d.values)
		left -= count
	}
	return out.data, nil
}

// numberTypes has the data types that hold numbers.
var numberTypes = map[dataType]binnum.Type{
	miInt8: {Kind: binnum.Int, Size: 1}, miUint8: {Kind: binnum.Uint, Size: 1},
	miInt16: {Kind: binnum.Int, Size: 2}, miUint16: {Kind: binnum.Uint, Size: 2},
	miInt32: {Kind: binnum.Int, Size: 4}, miUint32: {Kind: binnum.Uint, Size: 4},
	miInt64: {Kind: binnum.Int, Size: 8}, miUint64: {Kind: binnum.Uint, Size: 8},
	miSingle: {Kind: binnum.Float, Size: 4}, miDouble: {Kind: binnum.Float, Size: 8},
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
