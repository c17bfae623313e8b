package dataset

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/matfile"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// MATOptions configures [ReadMAT].
type MATOptions struct {
	// Variables names those to read, if the file has them; empty means all. The
	// others are passed over without being held or decompressed.
	Variables []string
	Limits    Limits
}

// Validate reports a negative limit.
func (o MATOptions) Validate() error { return o.Limits.Validate() }

// ReadMAT reads a MAT level 5 file, which is what MATLAB's save writes with -v6
// or -v7, and what scipy.io.savemat writes. It returns a struct with a field for
// each variable that it has read.
//
// It reads r once, to its end, and needs little more memory than the numbers
// that it returns. Sparse and complex arrays, objects and function handles are
// not read, and are an error only when their content is asked for.
func ReadMAT(r io.Reader, opt MATOptions) (MATValue, error) {
	if err := needed("reader", r); err != nil {
		return MATValue{err: err}, err
	}
	wanted := func(v matfile.Variable) bool {
		return len(opt.Variables) == 0 || slices.Contains(opt.Variables, v.Name)
	}
	vars, err := matfile.Read(r, input.Limits(opt.Limits), wanted)
	if err != nil {
		return MATValue{err: err}, err
	}
	file := MATValue{array: matfile.Array{Kind: matfile.Struct, Class: "struct", Dims: []int{1, 1}}}
	for _, v := range vars {
		if !wanted(v) {
			file.skipped = append(file.skipped, v.Name)
			continue
		}
		file.array.Fields = append(file.array.Fields, v.Name)
		file.array.Items = append(file.array.Items, v.Array)
	}
	return file, nil
}

// MATKind is the sort of content of a [MATValue].
type MATKind int

// The kinds of a MATValue.
const (
	MATOther   = MATKind(matfile.Other)   // not read, or not there
	MATNumeric = MATKind(matfile.Numeric) // real numbers of any class, or logicals
	MATText    = MATKind(matfile.Text)
	MATStruct  = MATKind(matfile.Struct)
	MATCell    = MATKind(matfile.Cell)
)

// MATValue is an array from a MAT file. Its elements count from 0 in row-major
// order, as in NumPy and gonum.
//
// Calls of Field and Index chain. One that fails returns a value that carries
// the error on to Err, Numbers, Signal or Text.
type MATValue struct {
	array   matfile.Array
	path    string   // the MATLAB expression for it; empty for the file
	skipped []string // the variables of the file that were not asked for
	err     error
}

// Err returns the error of the Field or Index call that led to v, if any.
func (v MATValue) Err() error { return v.err }

// Kind returns the sort of content of v.
func (v MATValue) Kind() MATKind { return MATKind(v.array.Kind) }

// Dims returns the dimensions of v, rows first.
func (v MATValue) Dims() []int { return slices.Clone(v.array.Dims) }

// Len returns the number of elements of v.
func (v MATValue) Len() int { return v.array.Len() }

// Fields returns the field names of a struct, in the order of the file.
func (v MATValue) Fields() []string { return slices.Clone(v.array.Fields) }

// Field returns a field of a single struct, or a variable of the file. Of two
// with one name, the later counts.
func (v MATValue) Field(name string) MATValue {
	const want = "a single struct"
	if err := v.expect(want, MATStruct); err != nil {
		return MATValue{err: err}
	}
	if v.Len() != 1 {
		return MATValue{err: v.mismatch(want)}
	}
	for i, field := range slices.Backward(v.array.Fields) {
		if field == name {
			return MATValue{array: v.array.Items[i], path: strings.TrimPrefix(v.path+"."+name, ".")}
		}
	}
	return MATValue{err: v.lacks(name)}
}

func (v MATValue) lacks(name string) error {
	if slices.Contains(v.skipped, name) {
		return fmt.Errorf("%w: the variable %q was passed over; add it to MATOptions.Variables", ErrMissing, name)
	}
	if v.path == "" {
		return fmt.Errorf("%w: no variable %q among %q; it was not saved, or the file is truncated",
			ErrMissing, name, slices.Concat(v.array.Fields, v.skipped))
	}
	return fmt.Errorf("%w: %s has no field %q among %q", ErrMissing, v.path, name, v.array.Fields)
}

// Index returns the content of cell i, or element i of a struct array.
func (v MATValue) Index(i int) MATValue {
	if err := v.expect("a cell or struct array", MATCell, MATStruct); err != nil {
		return MATValue{err: err}
	}
	if i < 0 || i >= v.Len() {
		return MATValue{err: fmt.Errorf("%w: %s has %d elements, so no index %d", ErrMissing, v.name(), v.Len(), i)}
	}
	element, subscripts := v.array.Element(i)
	return MATValue{array: element, path: v.path + subscripts, skipped: v.skipped}
}

// Numbers returns the values of a numeric array, without copying. Integers
// beyond 2^53 are rounded.
func (v MATValue) Numbers() ([]float64, error) {
	return v.array.Numbers, v.expect("numbers", MATNumeric)
}

// Signal returns a matrix with a row for each sample as a signal of the given
// rate, without copying. A vector is one channel, whichever way it lies. Values
// that are not finite are kept.
func (v MATValue) Signal(rate float64) (emg.Signal, error) {
	const want = "a matrix of samples by channels"
	if err := v.expect(want, MATNumeric); err != nil {
		return emg.Signal{}, err
	}
	if v.Len() == 0 {
		return emg.Signal{}, fmt.Errorf("%w: %s has no samples", emg.ErrEmpty, v.name())
	}
	rows, columns := v.array.Dims[0], v.array.Dims[1]
	if rows*columns != v.Len() {
		return emg.Signal{}, v.mismatch(want)
	}
	s := emg.Signal{Data: v.array.Numbers, Channels: columns, Rate: rate}
	if rows == 1 {
		s.Channels = 1
	}
	if err := s.Format().Validate(); err != nil {
		return emg.Signal{}, err
	}
	return s, nil
}

// Text returns the characters of a char array, with a newline between rows.
func (v MATValue) Text() (string, error) {
	return v.array.Text, v.expect("text", MATText)
}

// expect reports a value that carries an error or is of none of the kinds.
func (v MATValue) expect(want string, kinds ...MATKind) error {
	switch {
	case v.err != nil:
		return v.err
	case v.array.Class == "":
		return fmt.Errorf("%w: the MATValue is not from ReadMAT", ErrMissing)
	case v.Kind() == MATOther:
		return fmt.Errorf("%w: %s is a %s; save it as full real numbers, char, cell or struct",
			ErrUnsupported, v.name(), v.array.Describe())
	case !slices.Contains(kinds, v.Kind()):
		return v.mismatch(want)
	}
	return nil
}

func (v MATValue) mismatch(want string) error {
	return fmt.Errorf("%w: %s is a %s, not %s", ErrFormat, v.name(), v.array.Describe(), want)
}

func (v MATValue) name() string { return cmp.Or(v.path, "the file") }
