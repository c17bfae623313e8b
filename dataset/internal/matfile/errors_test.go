package matfile

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/testkit"
)

func none(Variable) bool { return false }

func TestTruncatedAnywhere(t *testing.T) {
	for _, b := range []mattest.Builder{mattest.Little, mattest.Big} {
		file, ends := b.File(), map[int]bool{}
		for _, e := range mixed(b) {
			for _, form := range [][]byte{e, b.Compressed(e)} {
				file = append(file, form...)
				ends[len(file)] = true
			}
		}
		for n := range file {
			for _, want := range []func(Variable) bool{all, none} {
				_, err := Read(bytes.NewReader(file[:n]), input.Limits{}, want)
				if ends[n] { // a sound file with fewer variables
					testkit.NoError(t, err)
				} else if !errors.Is(err, input.ErrTruncated) {
					t.Fatalf("%v, cut to %d of %d bytes: got %v", b.Order, n, len(file), err)
				}
			}
		}
	}
}

func TestOtherFormats(t *testing.T) {
	v73 := le.File()
	v73[125] = 2
	for _, c := range []struct {
		file    []byte
		cause   error
		phrases []string
	}{
		{v73, input.ErrUnsupported, []string{"7.3", "-v7"}},
		{mattest.Encode[int32](le, 0, 1, 1, 0, 2, 'x', 0, 0), input.ErrUnsupported, []string{"level 4", "-v7"}},
		{mattest.Encode[int32](mattest.Big, 1000, 1, 1, 0, 2, 'x', 0, 0), input.ErrUnsupported, []string{"level 4"}},
		{[]byte("\x89HDF\r\n\x1a\n"), input.ErrUnsupported, []string{"HDF5", "-v7"}},
		{[]byte("# Created by Octave 9"), input.ErrUnsupported, []string{"Octave", "-v7"}},
		{[]byte("1,2,3\n"), input.ErrFormat, []string{"not a MAT file"}},
		{[]byte(strings.Repeat("1,2,3\n", 99)), input.ErrFormat, []string{"not a MAT file"}},
	} {
		_, err := read(c.file)
		testkit.IsError(t, err, c.cause, c.phrases...)
	}
}

func malformedVariables() map[string][]byte {
	one, square := []int32{1, 1}, []int32{2, 2}
	sound := le.Text("x", "some text")
	return map[string][]byte{
		"type 2 stands where an array":  le.Element(2, make([]byte, 8)),
		"a dimension of -1":             mattest.Doubles(le, "x", []int32{-1, 1}, 1.0),
		"array's dimensions should":     le.Array("x", mattest.DoubleClass, make([]int32, maxDims+1)),
		"2x2 double array holds 24":     mattest.Doubles(le, "x", square, 1.0, 2, 3),
		"0x2 double array holds 8":      mattest.Doubles(le, "x", []int32{0, 2}, 1.0),
		"numbers stored as type 8":      le.Array("x", mattest.DoubleClass, one, le.Element(8, make([]byte, 8))),
		"text stored as type 9":         le.Array("x", mattest.CharClass, one, le.Element(9, make([]byte, 8))),
		"holds 3 characters":            le.Array("x", mattest.CharClass, square, le.Element(16, []byte("abc"))),
		"ends before all its parts":     le.Struct("x", []string{"a", "b"}, sound),
		"declares 64 bytes where 0":     le.Array("x", mattest.DoubleClass, one, mattest.Encode[uint32](le, 9, 64)),
		"short element declares 8":      le.Array("x", mattest.DoubleClass, one, mattest.Encode[uint32](le, 8<<16|9, 0)),
		"field names of 0":              le.Array("x", mattest.StructClass, one, le.Element(5, make([]byte, 4)), le.Element(1, []byte("a"))),
		"cell array cannot fit":         le.Array("x", mattest.CellClass, []int32{1 << 30, 1 << 30, 1 << 30}),
		"goes on after the array":       le.Compressed(slices.Concat(sound, sound)),
		"damaged: unexpected EOF":       le.Compressed(sound[:len(sound)-8]),
		"type 15 stands where an array": le.Compressed(le.Compressed(sound)),
	}
}

func TestMalformed(t *testing.T) {
	for phrase, variable := range malformedVariables() {
		_, err := read(le.File(variable))
		testkit.IsError(t, err, input.ErrFormat, phrase)
	}
}

func TestDamagedCompressionIsNeverMisread(t *testing.T) {
	file := le.File(le.Compressed(mattest.Doubles(le, "x", []int32{10, 4}, testkit.Noise(testkit.Rand(1), 10, 4, 1).Data...)))
	want, err := read(file)
	testkit.NoError(t, err)
	for i := headerSize + tagSize; i < len(file); i++ {
		damaged := slices.Clone(file)
		damaged[i] ^= 1 << (i % 8)
		if got, err := read(damaged); err != nil {
			testkit.IsError(t, err, input.ErrFormat)
		} else if !reflect.DeepEqual(got, want) {
			t.Errorf("with byte %d damaged: got %+v and no error", i, got)
		}
	}
}

func TestReadErrorsPassThrough(t *testing.T) {
	broken := errors.New("the disk is gone")
	file := le.File(le.Text("x", "plain"), le.Compressed(le.Text("y", "compressed")))
	for n := range len(file) + 1 {
		_, err := Read(io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(broken)), input.Limits{}, all)
		testkit.IsError(t, err, broken)
	}
}

func TestLimits(t *testing.T) {
	variable := le.Cell("x", le.Cell("", mattest.Doubles(le, "", []int32{1000, 1}, make([]uint8, 1000)...)))
	file := le.File(le.Compressed(variable))
	size, plain := int64(len(file)), int64(len(variable))
	for _, c := range []struct {
		field       string
		tight, wide input.Limits
	}{
		{"Limits.FileBytes", input.Limits{FileBytes: size - 1}, input.Limits{FileBytes: size}},
		{"Limits.DecompressedBytes", input.Limits{DecompressedBytes: plain - 1}, input.Limits{DecompressedBytes: plain}},
		{"Limits.MemoryBytes", input.Limits{MemoryBytes: 7999}, input.Limits{MemoryBytes: 9000}},
		{"Limits.Depth", input.Limits{Depth: 2}, input.Limits{Depth: 3}},
	} {
		_, err := Read(bytes.NewReader(file), c.tight, all)
		testkit.IsError(t, err, input.ErrLimit, c.field)
		_, err = Read(bytes.NewReader(file), c.wide, all)
		testkit.NoError(t, err)
	}
	_, err := Read(bytes.NewReader(file), input.Limits{Depth: -1}, all)
	testkit.IsError(t, err, emg.ErrConfig, "negative")
}

func FuzzRead(f *testing.F) {
	for _, b := range []mattest.Builder{mattest.Little, mattest.Big} {
		for _, e := range mixed(b) {
			f.Add(b.File(e))
			f.Add(b.File(b.Compressed(e)))
		}
	}
	for _, e := range malformedVariables() {
		f.Add(le.File(e))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		vars, err := Read(bytes.NewReader(file), input.Limits{MemoryBytes: 1 << 24}, all)
		causes := []error{input.ErrFormat, input.ErrTruncated, input.ErrUnsupported, input.ErrLimit}
		if err != nil && !slices.ContainsFunc(causes, func(cause error) bool { return errors.Is(err, cause) }) {
			t.Fatalf("an error without a cause: %v", err)
		}
		for _, v := range vars {
			checkShape(t, v.Array)
		}
	})
}

// checkShape holds the content of a against its dimensions.
func checkShape(t *testing.T, a Array) {
	if a.Kind != Other && len(a.Dims) < 2 ||
		a.Kind == Numeric && len(a.Numbers) != a.Len() ||
		a.Kind == Cell && len(a.Items) != a.Len() ||
		a.Kind == Struct && len(a.Items) != a.Len()*len(a.Fields) {
		t.Fatalf("content and dimensions disagree: %+v", a)
	}
	for _, item := range a.Items {
		checkShape(t, item)
	}
}
