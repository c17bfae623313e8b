package dataset

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/npz"
)

func openNPY(s *source) (decoder, error) {
	h, err := npz.ReadHeader(s)
	if err != nil {
		return nil, err
	}
	v, err := s.numpyVariable("", h, func() (io.Reader, error) { return s, nil })
	if err != nil {
		return nil, err
	}
	return s.openArray(FormatNPY, v, nil)
}

func openNPZ(s *source) (decoder, error) {
	archive, err := s.openZip()
	if err != nil {
		return nil, err
	}
	var vars []variable
	for _, f := range archive.File {
		if name, ok := strings.CutSuffix(f.Name, npz.Extension); ok {
			v, err := s.npzVariable(name, f)
			if err != nil {
				return nil, fmt.Errorf("array %.80q: %w", name, err)
			}
			vars = append(vars, v)
		}
	}
	if len(vars) == 0 {
		return nil, fmt.Errorf("%w: a zip archive without NumPy arrays; unpack it, or use ReadTrials", ErrUnsupported)
	}
	i, err := s.signalVariable(vars)
	if err != nil {
		return nil, err
	}
	return s.openArray(FormatNPZ, vars[i], vars)
}

// openZip reads a plain file in place, and any other archive into memory, as
// the list of its members is at its end.
func (s *source) openZip() (*zip.Reader, error) {
	content, size := s.inPlace("PK")
	if content == nil {
		var held []byte
		for chunk := []byte(nil); len(held) == 0 || len(chunk) > 0; held = append(held, chunk...) {
			var err error
			if chunk, err = input.Take(chunk, s, 64<<10); err == nil {
				err = s.budget.Reserve(int64(len(chunk)), 2)
			}
			if err != nil {
				return nil, err
			}
		}
		content, size = bytes.NewReader(held), int64(len(held))
	} else if err := s.budget.CheckFile(size); err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(content, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("%w: the archive is damaged or cut short: %v", ErrFormat, err) //nolint:errorlint // it may be io.EOF
	}
	return archive, nil
}

// inPlace returns the file being read, if it is a regular one that is stored
// with such a start.
func (s *source) inPlace(start string) (io.ReaderAt, int64) {
	if s.path == "" {
		return nil, 0
	}
	f, ok := s.closers[0].(*os.File)
	if !ok {
		return nil, 0
	}
	head := make([]byte, len(start))
	info, err := f.Stat()
	if err == nil {
		_, err = f.ReadAt(head, 0)
	}
	if err != nil || !info.Mode().IsRegular() || string(head) != start {
		return nil, 0
	}
	return f, info.Size()
}

// A zipMember gives the errors of a file in an archive the causes of this package.
type zipMember struct{ r io.Reader }

func (m zipMember) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	if err != nil && err != io.EOF { //nolint:errorlint // only io.EOF itself is a clean end
		err = fmt.Errorf("%w: the archive is damaged: %v", ErrFormat, err) //nolint:errorlint // it may wrap io.EOF
	}
	return n, err
}

func (s *source) npzVariable(name string, f *zip.File) (variable, error) {
	var h npz.Header
	open := func() (content io.Reader, closer io.Closer, err error) {
		r, err := f.Open()
		if err != nil {
			return nil, nil, fmt.Errorf("%w: the archive is damaged, or not from numpy.savez: %v", ErrFormat, err) //nolint:errorlint // it may be io.EOF
		}
		content = s.budget.Decompressed(zipMember{r})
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
	return s.numpyVariable(name, h, func() (io.Reader, error) {
		content, _, err := open()
		return content, err
	})
}

// numpyVariable describes an array. Content gives the bytes after its header.
func (s *source) numpyVariable(name string, h npz.Header, content func() (io.Reader, error)) (variable, error) {
	first, structured := h.Fields[0], len(h.Fields) > 1 || h.Fields[0].Name != "" || h.Fields[0].Count != 1
	v := variable{path: name, dims: h.Dims, len: h.Len(), columnMajor: h.ColumnMajor}
	shape := strings.ReplaceAll(strings.Trim(fmt.Sprint(h.Dims), "[]"), " ", "x")
	v.what = strings.TrimSpace(fmt.Sprintf("%.60s %.20s array", shape, first.Type))
	const variableBytes, fieldBytes = 256, 64
	if err := s.budget.Reserve(variableBytes+fieldBytes*int64(len(h.Fields)+len(h.Dims)), 1); err != nil {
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
		v.fields = s.numberFields(h.Fields)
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
			return r.Texts(s.budget)
		}
	}
	return v, nil
}

// numberFields returns the fields of a structured array that hold numbers.
func (s *source) numberFields(all []npz.Field) (fields []npz.Field) {
	for _, f := range all {
		if _, ok := f.Number(); ok && f.Count > 0 {
			fields = append(fields, f)
		} else if f.Name != "" { // padding has none
			s.warnf("the field %.60q holds no real numbers and is not read", f.Name)
		}
	}
	return fields
}
