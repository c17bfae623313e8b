// Package matfile reads MAT level 5 files as a stream, one variable at a time.
//
// A file is a 128-byte header and a row of elements, each a type, a size and
// that many bytes. A variable is a matrix element, alone or inside a zlib
// stream, whose parts are elements too: flags, dimensions, name and content.
package matfile

import (
	"bufio"
	"compress/flate"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/semg-go/semg/internal/input"
)

// Variable is a named array.
type Variable struct {
	Name string
	Array
}

// Read returns the variables of a file in their order. It asks want about each,
// with only the name, kind, class and dimensions filled in, and lists those
// that it declines in that state. They are neither held nor decompressed.
func Read(r io.Reader, limits input.Limits, want func(Variable) bool) ([]Variable, error) {
	budget, err := input.NewBudget(limits)
	if err != nil {
		return nil, err
	}
	return ReadWithin(budget.File(r), budget, want)
}

// ReadWithin is Read for content that already counts against a budget.
func ReadWithin(r io.Reader, budget *input.Budget, want func(Variable) bool) ([]Variable, error) {
	file := bufio.NewReaderSize(r, chunkSize)
	header, err := file.Peek(headerSize)
	if err != nil && !isEnd(err) {
		return nil, err
	}
	order, err := parseHeader(header)
	if err != nil {
		return nil, err
	}
	_, _ = file.Discard(headerSize) // they are buffered

	d := &decoder{order: order, budget: budget, want: want}
	body := unbounded(file, fmt.Errorf("%w: it ends inside a variable", input.ErrTruncated))
	var vars []Variable
	for n := 1; ; n++ {
		if _, err := file.Peek(1); errors.Is(err, io.EOF) {
			if n == 1 {
				return nil, fmt.Errorf("%w: nothing follows the MAT header", input.ErrTruncated)
			}
			return vars, nil
		} else if err != nil && !isEnd(err) {
			return nil, err
		}
		v, err := d.topLevel(body)
		switch {
		case err != nil && v.Name != "":
			return nil, fmt.Errorf("variable %q: %w", v.Name, err)
		case err != nil:
			return nil, fmt.Errorf("variable %d: %w", n, err)
		case v.Name != "": // MATLAB keeps the innards of objects in a nameless array
			vars = append(vars, v)
		}
	}
}

// unbounded returns a whole stream as an element that never ends well.
func unbounded(r io.Reader, atEnd error) *element {
	return &element{LimitedReader: io.LimitedReader{R: endless{r, atEnd}, N: math.MaxInt64}}
}

// topLevel reads the next element of the file. The name is set, if it could be
// read, also with an error.
func (d *decoder) topLevel(body *element) (Variable, error) {
	e, err := body.next(d.order)
	if err != nil {
		return Variable{}, err
	}
	e.padding = 0
	var v Variable
	if e.typ == miCompressed {
		v, err = d.compressed(e)
	} else {
		v, _, err = d.variable(e)
	}
	if err == nil {
		err = e.skip()
	}
	return v, err
}

// compressed reads the variable in a zlib stream.
func (d *decoder) compressed(e *element) (v Variable, err error) {
	defer func() { err = explainZlib(err) }()
	z, err := zlib.NewReader(e)
	if err != nil {
		return v, err
	}
	plain := d.budget.Decompressed(z)
	inner, err := unbounded(plain, io.ErrUnexpectedEOF).next(d.order)
	if err != nil {
		return v, err
	}
	v, wanted, err := d.variable(inner)
	if err != nil || !wanted {
		return v, err
	}

	// Reading to the end verifies the checksum. MATLAB has written streams that
	// stop short of one, so its absence is no fault.
	inner.padding = 0
	if err := inner.skip(); err != nil {
		return v, err
	}
	switch _, err := io.CopyN(io.Discard, plain, tagSize); {
	case err == nil:
		return v, malformed("the compressed data goes on after the array")
	case !isEnd(err):
		return v, err
	}
	return v, nil
}

// explainZlib gives the decompressor's complaints their cause.
func explainZlib(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if corrupt || isEnd(err) ||
		errors.Is(err, zlib.ErrChecksum) || errors.Is(err, zlib.ErrHeader) || errors.Is(err, zlib.ErrDictionary) {
		return malformed("the compressed data is damaged: %v", err)
	}
	return err
}

// variable reads the head of a top-level matrix, and its content if wanted.
func (d *decoder) variable(e *element) (v Variable, wanted bool, err error) {
	v, err = d.head(e)
	if err != nil || v.Name != "" && !d.want(v) {
		return v, false, err
	}
	if v.Name != "" {
		err = d.content(e, &v.Array, 1)
	}
	return v, true, err
}

// A decoder holds what the parts of one file share.
type decoder struct {
	order  binary.ByteOrder
	budget *input.Budget
	want   func(Variable) bool
	raw    []byte    // a chunk of stored numbers
	values []float64 // the same, converted
}
