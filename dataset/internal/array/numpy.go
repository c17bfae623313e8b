package array

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/npz"
)

// OpenNPY reads a NumPy array up to its samples.
func OpenNPY(s *format.File) (*format.Table, error) {
	h, err := npz.ReadHeader(s)
	if err != nil {
		return nil, err
	}
	v, err := numpyVariable(s, "", h, func() (io.Reader, error) { return s, nil })
	if err != nil {
		return nil, err
	}
	t, err := openArray(s, "NumPy .npy", v, nil)
	if start, end, ok := column.Declared(h.Comment); ok && err == nil && end <= len(t.Columns) {
		for j := start; j < end; j++ {
			t.Columns[j].Role = column.EMG
		}
	}
	return t, err
}

// OpenNPZ reads an archive of NumPy arrays up to its samples.
func OpenNPZ(s *format.File) (*format.Table, error) {
	archive, err := s.Zip()
	if err != nil {
		return nil, err
	}
	var vars []variable
	for _, f := range archive.File {
		if name, ok := strings.CutSuffix(f.Name, npz.Extension); ok {
			v, err := npzVariable(s, name, f)
			if err != nil {
				return nil, fmt.Errorf("array %.80q: %w", name, err)
			}
			vars = append(vars, v)
		}
	}
	if len(vars) == 0 {
		return nil, fmt.Errorf("%w: a zip archive without NumPy arrays; unpack it, or use ReadTrials", input.ErrUnsupported)
	}
	i, err := signalVariable(s, vars)
	if err != nil {
		return nil, err
	}
	return openArray(s, "NumPy .npz", vars[i], vars)
}

func npzVariable(s *format.File, name string, f *zip.File) (variable, error) {
	var h npz.Header
	open := func() (content io.Reader, closer io.Closer, err error) {
		r, err := f.Open()
		if err != nil {
			return nil, nil, fmt.Errorf("%w: the archive is damaged, or not from numpy.savez: %v", input.ErrFormat, err) //nolint:errorlint // it may be io.EOF
		}
		content = s.Budget.Decompressed(format.Explained{R: r})
		if h, err = npz.ReadHeader(content); err != nil {
			return nil, nil, errors.Join(err, r.Close())
		}
		return content, r, nil
	}
	_, closer, err := open()
	if err != nil {
		return variable{}, err
	}
	_ = closer.Close() // that only frees the decompressor for the next array
	return numpyVariable(s, name, h, func() (io.Reader, error) {
		content, _, err := open()
		return content, err
	})
}

// numpyVariable describes an array. Content gives the bytes after its header.
func numpyVariable(s *format.File, name string, h npz.Header, content func() (io.Reader, error)) (variable, error) {
	first, structured := h.Fields[0], len(h.Fields) > 1 || h.Fields[0].Name != "" || h.Fields[0].Count != 1
	v := variable{path: name, dims: h.Dims, len: h.Len(), columnMajor: h.ColumnMajor}
	shape := strings.ReplaceAll(strings.Trim(fmt.Sprint(h.Dims), "[]"), " ", "x")
	v.what = strings.TrimSpace(fmt.Sprintf("%.60s %.20s array", shape, first.Type))
	const variableBytes, fieldBytes = 256, 64
	if err := s.Budget.Reserve(variableBytes+fieldBytes*int64(len(h.Fields)+len(h.Dims)), 1); err != nil {
		return v, err
	}
	values := func() (*npz.Values, error) {
		r, err := content()
		if err != nil {
			return nil, err
		}
		return npz.NewValues(r, h)
	}
	_, isNumber := first.Number()
	if structured {
		v.fields = numberFields(s, h.Fields)
		v.what, isNumber = fmt.Sprintf("%.60s structured array", shape), v.fields != nil
	}
	switch {
	case isNumber:
		v.open = func() (elements, error) {
			r, err := values()
			return r.Append, err
		}
	case first.IsText() && !structured:
		v.dims = append(slices.Clip(v.dims), 1)
		v.texts = func() ([]string, error) {
			r, err := values()
			if err != nil {
				return nil, err
			}
			return r.Texts(s.Budget)
		}
	}
	return v, nil
}

// numberFields returns the fields of a structured array that hold numbers.
func numberFields(s *format.File, all []npz.Field) (fields []npz.Field) {
	for _, f := range all {
		if _, ok := f.Number(); ok && f.Count > 0 {
			fields = append(fields, f)
		} else if f.Name != "" { // padding has none
			s.Warnf("the field %.60q holds no real numbers and is not read", f.Name)
		}
	}
	return fields
}
