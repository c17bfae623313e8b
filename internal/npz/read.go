// Package npz reads and writes NumPy's .npy arrays and .npz archives of them. An
// array's dimensions can be checked before its values are read, and memory is
// taken only for values that are really there.
package npz

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/semg-go/semg/internal/binnum"
)

// Extension ends the name of each array in an archive.
const Extension = ".npy"

// An Entry is an array of weights that has not been read yet.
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
		name, ok := strings.CutSuffix(f.Name, Extension)
		if !ok {
			return nil, fmt.Errorf("%q is not a NumPy array; save with numpy.savez", f.Name)
		}
		entries[i] = Entry{name, f}
	}
	return entries, nil
}

// Read returns floating-point values in row-major order. It first shows the
// dimensions to accept, whose error it returns as it is.
func (e Entry) Read(accept func(dims []int) error) ([]float32, error) {
	r, err := e.file.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close() //nolint:errcheck // it reads from memory
	h, err := ReadHeader(r)
	if err != nil {
		return nil, err
	}
	if t, ok := h.Fields[0].Number(); !ok || t.Kind != binnum.Float || len(h.Fields) > 1 || h.Fields[0].Count != 1 {
		return nil, fmt.Errorf("values of type %q; convert them to float32", h.Fields[0].Type)
	}
	dims := make([]int, len(h.Dims))
	for i, d := range h.Dims {
		dims[i] = int(min(d, math.MaxInt32))
	}
	if err := accept(dims); err != nil {
		return nil, err
	}
	if h.Len() > math.MaxInt32/8 {
		return nil, fmt.Errorf("dimensions %v are too large", h.Dims)
	}
	return readRowMajor(r, h)
}

func readRowMajor(r io.Reader, h Header) ([]float32, error) {
	v, err := NewValues(r, h)
	if err != nil {
		return nil, err
	}
	stored, err := v.Append(nil, h.Len())
	if err != nil {
		return nil, err
	}
	values := make([]float32, len(stored))
	for i, x := range stored {
		at := int64(i)
		if h.ColumnMajor {
			rest := at
			at = 0
			for _, d := range h.Dims {
				at, rest = at*d+rest%d, rest/d
			}
		}
		values[at] = float32(x)
	}
	return values, nil
}
