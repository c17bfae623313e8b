package npz

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/internal/binnum"
	"github.com/semg-go/semg/internal/input"
)

// Magic starts an .npy file.
const Magic = "\x93NUMPY"

const (
	maxHeader  = 1 << 18
	maxElement = 1 << 24 // bytes
)

// Header describes an array.
type Header struct {
	Dims        []int64
	ColumnMajor bool
	// Fields has the members of an element of a structured array, or else one
	// without a name.
	Fields  []Field
	Comment string // after the dictionary
}

// Field is a run of values of one type in each element.
type Field struct {
	Name  string
	Type  string // as NumPy spells it, such as "<f8"
	Count int
}

// Len returns the number of elements, or math.MaxInt64 if there are more.
func (h Header) Len() int64 {
	if slices.Contains(h.Dims, 0) {
		return 0
	}
	n := int64(1)
	for _, d := range h.Dims {
		if n > math.MaxInt64/d {
			return math.MaxInt64
		}
		n *= d
	}
	return n
}

// elementSize returns the bytes of an element.
func (h Header) elementSize() (size int64) {
	for _, f := range h.Fields {
		size += int64(f.Count) * int64(f.size())
	}
	return size
}

var typeCode = regexp.MustCompile(`^[<>|=]?([a-zA-Z?])(\d{0,7})(\[\w+\])?$`)

// size returns the bytes of one value, or 0 for a Python object.
func (f Field) size() int {
	m := typeCode.FindStringSubmatch(f.Type)
	if m == nil || m[1] == "O" {
		return 0
	}
	size, _ := strconv.Atoi(m[2])
	if m[1] == "U" {
		size *= 4
	}
	return size
}

// kind returns NumPy's letter for the kind of f.
func (f Field) kind() byte { return (strings.TrimLeft(f.Type, "<>|=") + " ")[0] }

// Number returns how the values of f are stored, and whether they are real
// numbers or booleans. Long doubles are not: a file does not tell their layout.
func (f Field) Number() (binnum.Type, bool) {
	t := binnum.Type{Kind: binnum.Kind(f.kind()), Size: f.size(), BigEndian: strings.HasPrefix(f.Type, ">")}
	if t.Kind == 'b' {
		t.Kind = binnum.Uint
	}
	return t, t.Valid()
}

// IsText reports whether the values of f are strings.
func (f Field) IsText() bool { return (f.kind() == 'U' || f.kind() == 'S') && f.size() > 0 }

// ReadHeader reads up to the values of an .npy file.
func ReadHeader(r io.Reader) (Header, error) {
	start, err := takeHeader(r, len(Magic)+2)
	if err != nil {
		return Header{}, err
	}
	version := int(start[len(Magic)])
	if string(start[:len(Magic)]) != Magic || version < 1 || version > 3 {
		return Header{}, malformed("not a NumPy array of version 1, 2 or 3")
	}
	length, err := takeHeader(r, min(2*version, 4))
	if err != nil {
		return Header{}, err
	}
	n := binary.LittleEndian.Uint32(append(length, 0, 0))
	if n > maxHeader {
		return Header{}, malformed("a header of %d bytes", n)
	}
	text, err := takeHeader(r, int(n))
	if err != nil {
		return Header{}, err
	}
	return parseHeader(input.Text(text))
}

func takeHeader(r io.Reader, n int) ([]byte, error) {
	b, err := input.Take(nil, r, n)
	if err == nil && len(b) < n {
		err = fmt.Errorf("%w: it ends inside the NumPy header", input.ErrTruncated)
	}
	return b, err
}

const quoted = `'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`

// The header is a Python dictionary.
var (
	typeKey    = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)`)
	orderKey   = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeKey   = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)
	fieldTuple = regexp.MustCompile(`^\s*\(u?(` + quoted + `),\s*'([^']*)'(?:,\s*\(([^)]*)\))?\),?`)
)

func parseHeader(text string) (h Header, err error) {
	const lacks = "the header lacks a type, an order or a shape"
	at := typeKey.FindStringSubmatchIndex(text)
	if at == nil {
		return h, malformed(lacks)
	}
	rest := text[at[1]:]
	if at[2] >= 0 {
		h.Fields = []Field{{Type: text[at[2]:at[3]], Count: 1}}
	} else if h.Fields, rest, err = parseFields(rest); err != nil {
		return h, err
	}
	if h.elementSize() > maxElement {
		return h, malformed("an element of %d bytes", h.elementSize())
	}
	rest = text[:at[0]] + rest
	order, shape := orderKey.FindStringSubmatch(rest), shapeKey.FindStringSubmatch(rest)
	if order == nil || shape == nil {
		return h, malformed(lacks)
	}
	_, h.Comment, _ = strings.Cut(rest, "#")
	h.ColumnMajor = order[1] == "True"
	h.Dims, err = parseDims(shape[1])
	return h, err
}

// parseFields reads a list of tuples, each a name, a type and perhaps a shape.
func parseFields(text string) (fields []Field, rest string, err error) {
	for m := fieldTuple.FindStringSubmatch(text); m != nil; m = fieldTuple.FindStringSubmatch(text) {
		dims, err := parseDims(m[3])
		if err != nil {
			return nil, "", err
		}
		fields = append(fields, Field{unquote(m[1]), m[2], int(min(Header{Dims: dims}.Len(), maxElement+1))})
		text = text[len(m[0]):]
	}
	if len(fields) == 0 || !strings.HasPrefix(strings.TrimSpace(text), "]") {
		return nil, "", fmt.Errorf("%w: a structured array whose fields are nested or have titles; save the signal as a matrix", input.ErrUnsupported)
	}
	return fields, text, nil
}

// unquote returns the text of a Python string, whose escapes are nearly Go's.
func unquote(literal string) string {
	var text strings.Builder
	for s := literal[1 : len(literal)-1]; s != ""; {
		c, _, tail, err := strconv.UnquoteChar(s, literal[0])
		if err != nil {
			return text.String() + s
		}
		text.WriteRune(c)
		s = tail
	}
	return text.String()
}

func parseDims(tuple string) (dims []int64, err error) {
	for field := range strings.FieldsSeq(strings.ReplaceAll(tuple, ",", " ")) {
		d, err := strconv.ParseUint(strings.TrimSuffix(field, "L"), 10, 63) // Python 2 adds the L
		if err != nil {
			return nil, malformed("a dimension of %.30s", field)
		}
		dims = append(dims, int64(d))
	}
	return dims, nil
}

func malformed(format string, args ...any) error {
	return fmt.Errorf("%w: %s", input.ErrFormat, fmt.Sprintf(format, args...))
}
