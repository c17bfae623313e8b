package npz

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/semg-go/semg/internal/binnum"
	"github.com/semg-go/semg/internal/input"
)

// Values gives the content of an array in the order of the file.
type Values struct {
	r       io.Reader
	header  Header
	size    int   // bytes in an element
	left    int64 // elements
	fields  []field
	raw     []byte
	numbers []float64
}

// A field is one member of an element, ready to decode.
type field struct {
	typ      binnum.Type
	isNumber bool
	bytes    int
}

// NewValues returns the values that follow h in r.
func NewValues(r io.Reader, h Header) (*Values, error) {
	v := &Values{r: r, header: h, size: int(h.elementSize()), left: h.Len()}
	for _, f := range h.Fields {
		if f.size() == 0 || v.size == 0 {
			return nil, fmt.Errorf("%w: values of type %.30q, such as pickled Python objects; save plain arrays of numbers", input.ErrUnsupported, f.Type)
		}
		typ, ok := f.Number()
		v.fields = append(v.fields, field{typ, ok, f.Count * f.size()})
	}
	return v, nil
}

// take reads up to n elements into v.raw. After the last it verifies that the
// stream ends, and with that any checksum.
func (v *Values) take(n int64) (err error) {
	const chunk = 256 << 10
	n = min(n, v.left, max(1, chunk/int64(v.size)))
	if v.raw, err = input.Take(v.raw, v.r, int(n)*v.size); err != nil {
		return err
	}
	if v.left -= int64(len(v.raw) / v.size); len(v.raw) < int(n)*v.size {
		return fmt.Errorf("%w: it holds %d of the values that dimensions %v call for", input.ErrTruncated, v.header.Len()-v.left, v.header.Dims)
	}
	if v.left > 0 {
		return nil
	}
	extra, err := input.Skip(v.r, 1)
	if extra > 0 {
		return malformed("the data goes on after the %d bytes that dimensions %v call for; save one array to a file",
			v.header.Len()*int64(v.size), v.header.Dims)
	}
	return err
}

// Append appends the numbers of the next n elements, or of those that are left,
// to dst. It passes over the fields that hold none. Memory grows with the bytes
// that arrive.
func (v *Values) Append(dst []float64, n int64) ([]float64, error) {
	for end := max(0, v.left-n); v.left > end; {
		if err := v.take(v.left - end); err != nil {
			return dst, err
		}
		v.numbers = v.numbers[:0]
		if len(v.fields) == 1 && v.fields[0].isNumber {
			v.numbers = v.fields[0].typ.Append(v.numbers, v.raw)
		} else {
			v.decodeFields()
		}
		if len(dst)+len(v.numbers) > cap(dst) && len(dst) < math.MaxInt32/16 {
			dst = slices.Grow(dst, len(dst)+len(v.numbers)) // append would grow by a quarter only
		}
		dst = append(dst, v.numbers...)
	}
	return dst, nil
}

func (v *Values) decodeFields() {
	for raw := v.raw; len(raw) > 0; {
		for _, p := range v.fields {
			if p.isNumber {
				v.numbers = p.typ.Append(v.numbers, raw[:p.bytes])
			}
			raw = raw[p.bytes:]
		}
	}
}

// Texts returns the strings of an array whose one field IsText.
func (v *Values) Texts(budget *input.Budget) (texts []string, err error) {
	const stringBytes = 16
	if err := budget.Reserve(v.left, stringBytes+int64(v.size)); err != nil {
		return nil, err
	}
	field := v.header.Fields[0]
	characters := binnum.Type{Kind: binnum.Uint, Size: 4, BigEndian: v.fields[0].typ.BigEndian}
	for v.left > 0 {
		if err := v.take(v.left); err != nil {
			return nil, err
		}
		for raw := range slices.Chunk(v.raw, v.size) {
			if field.kind() == 'S' {
				texts = append(texts, input.Text(raw))
				continue
			}
			var text strings.Builder
			v.numbers = characters.Append(v.numbers[:0], raw)
			for _, c := range v.numbers {
				text.WriteRune(rune(min(c, math.MaxInt32)))
			}
			texts = append(texts, strings.TrimRight(text.String(), "\x00"))
		}
	}
	return texts, nil
}
