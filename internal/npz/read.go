// Package npz reads and writes the floating-point arrays of NumPy's .npz
// archives. An array's dimensions can be judged before its values are read, and
// memory is taken only for values that are really there.
package npz

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	magic     = "\x93NUMPY"
	extension = ".npy"
	maxHeader = 10_000 // as in NumPy
	maxValues = math.MaxInt32 / 8
)

// An Entry is an array that has not been read yet.
type Entry struct {
	Name string
	file *zip.File
}

// List returns the entries of an archive.
func List(archive []byte) ([]Entry, error) {
	z, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return nil, err
	}
	entries := make([]Entry, len(z.File))
	for i, f := range z.File {
		name, ok := strings.CutSuffix(f.Name, extension)
		if !ok {
			return nil, fmt.Errorf("%q is not a NumPy array; save with numpy.savez", f.Name)
		}
		entries[i] = Entry{name, f}
	}
	return entries, nil
}

// Read returns the values in row-major order. It first shows the dimensions to
// accept, whose error it returns as it is.
func (e Entry) Read(accept func(dims []int) error) ([]float32, error) {
	r, err := e.file.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close() //nolint:errcheck // it reads from memory
	h, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	if err := accept(h.dims); err != nil {
		return nil, err
	}
	n := 1
	for _, d := range h.dims {
		if d > 0 && n > maxValues/d {
			return nil, fmt.Errorf("dimensions %v are too large", h.dims)
		}
		n *= d
	}
	// Asking for a byte more reaches the end, where the checksum is verified.
	data, err := io.ReadAll(io.LimitReader(r, int64(n*h.size)+1))
	if err != nil {
		return nil, err
	}
	if len(data) != n*h.size {
		return nil, fmt.Errorf("the data is not the %d bytes that dimensions %v call for", n*h.size, h.dims)
	}
	return h.decode(data), nil
}

type header struct {
	dims        []int
	order       binary.ByteOrder
	size        int // bytes in a value
	columnMajor bool
}

var (
	typeField  = regexp.MustCompile(`'descr': *'([^']*)'`)
	orderField = regexp.MustCompile(`'fortran_order': *(True|False)`)
	shapeField = regexp.MustCompile(`'shape': *\(([^)]*)\)`)
)

func readHeader(r io.Reader) (header, error) {
	var start [len(magic) + 2]byte
	if _, err := io.ReadFull(r, start[:]); err != nil {
		return header{}, fmt.Errorf("reading the header: %w", err)
	}
	version := start[len(magic)]
	if string(start[:len(magic)]) != magic || version < 1 || version > 3 {
		return header{}, errors.New("not a NumPy array of version 1, 2 or 3")
	}
	var length [4]byte
	if _, err := io.ReadFull(r, length[:min(2*version, 4)]); err != nil {
		return header{}, fmt.Errorf("reading the header: %w", err)
	}
	n := binary.LittleEndian.Uint32(length[:])
	if n > maxHeader {
		return header{}, fmt.Errorf("a header of %d bytes", n)
	}
	text := make([]byte, n)
	if _, err := io.ReadFull(r, text); err != nil {
		return header{}, fmt.Errorf("reading the header: %w", err)
	}
	return parseHeader(string(text))
}

func parseHeader(text string) (header, error) {
	kind, order, shape := typeField.FindStringSubmatch(text), orderField.FindStringSubmatch(text), shapeField.FindStringSubmatch(text)
	if kind == nil || order == nil || shape == nil {
		return header{}, errors.New("the header lacks a type, an order or a shape")
	}
	if !slices.Contains([]string{"<f4", "<f8", ">f4", ">f8"}, kind[1]) {
		return header{}, fmt.Errorf("values of type %q; convert them to float32", kind[1])
	}
	h := header{order: binary.LittleEndian, size: int(kind[1][2] - '0'), columnMajor: order[1] == "True"}
	if kind[1][0] == '>' {
		h.order = binary.BigEndian
	}
	for field := range strings.FieldsSeq(strings.ReplaceAll(shape[1], ",", " ")) {
		d, err := strconv.ParseUint(field, 10, 31)
		if err != nil {
			return header{}, fmt.Errorf("a dimension of %s", field)
		}
		h.dims = append(h.dims, int(d))
	}
	return h, nil
}

func (h header) decode(data []byte) []float32 {
	values := make([]float32, len(data)/h.size)
	for i := range values {
		at := i
		if h.columnMajor {
			at = 0
			rest := i
			for _, d := range h.dims {
				at, rest = at*d+rest%d, rest/d
			}
		}
		if h.size == 4 {
			values[at] = math.Float32frombits(h.order.Uint32(data[4*i:]))
		} else {
			values[at] = float32(math.Float64frombits(h.order.Uint64(data[8*i:])))
		}
	}
	return values
}
