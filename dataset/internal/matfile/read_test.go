package matfile

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/testkit"
)

var le = mattest.Little

func all(Variable) bool { return true }

func read(file []byte) ([]Variable, error) { return Read(bytes.NewReader(file), input.Limits{}, all) }

// eachForm reads the variables that build makes in both byte orders, plain and
// compressed.
func eachForm(t *testing.T, build func(mattest.Builder) [][]byte, check func(*testing.T, []Variable)) {
	for _, b := range []mattest.Builder{mattest.Little, mattest.Big} {
		plain := build(b)
		var packed [][]byte
		for _, e := range plain {
			packed = append(packed, b.Compressed(e))
		}
		for form, elements := range map[string][][]byte{"plain": plain, "compressed": packed} {
			t.Run(b.Order.String()+"/"+form, func(t *testing.T) {
				vars, err := read(b.File(elements...))
				testkit.NoError(t, err)
				check(t, vars)
			})
		}
	}
}

func narrowed[T mattest.Number](t *testing.T, lo, hi T) {
	t.Run(reflect.TypeFor[T]().String(), func(t *testing.T) {
		eachForm(t, func(b mattest.Builder) [][]byte {
			return [][]byte{
				mattest.Doubles(b, "x", []int32{3, 2}, lo, 1, 2, 3, 4, hi),
				mattest.Doubles(b, "scalar", []int32{1, 1}, hi),
			}
		}, func(t *testing.T, vars []Variable) {
			testkit.AllNear(t, "x", vars[0].Numbers, []float64{float64(lo), 3, 1, 4, 2, float64(hi)}, 0, 0)
			testkit.AllNear(t, "scalar", vars[1].Numbers, []float64{float64(hi)}, 0, 0)
		})
	})
}

func TestStorageTypes(t *testing.T) {
	narrowed[int8](t, math.MinInt8, math.MaxInt8)
	narrowed[uint8](t, 0, math.MaxUint8)
	narrowed[int16](t, math.MinInt16, math.MaxInt16)
	narrowed[uint16](t, 0, math.MaxUint16-1)
	narrowed[int32](t, math.MinInt32, math.MaxInt32)
	narrowed[uint32](t, 0, math.MaxUint32-1)
	narrowed[int64](t, math.MinInt64, 1<<53)
	narrowed[uint64](t, 0, 1<<63)
	narrowed[float32](t, -0.1, math.MaxFloat32)
	narrowed(t, math.Inf(-1), math.Pi)
}

func TestRowMajorOrder(t *testing.T) {
	// Several shapes cross the edges of the chunks.
	for _, d := range [][3]int{{1, 1, 1}, {5000, 3, 1}, {3, 5000, 1}, {1, 9000, 1}, {4096, 2, 1}, {1, 70, 61}, {17, 1, 300}, {7, 11, 130}} {
		n := d[0] * d[1] * d[2]
		stored, want := make([]int32, n), make([]float64, n)
		for i := range d[0] {
			for j := range d[1] {
				for k := range d[2] {
					stored[i+d[0]*(j+d[1]*k)] = int32((i*d[1]+j)*d[2] + k)
				}
			}
		}
		for i := range want {
			want[i] = float64(i)
		}
		vars, err := read(le.File(mattest.Doubles(le, "x", []int32{int32(d[0]), int32(d[1]), int32(d[2])}, stored...)))
		testkit.NoError(t, err)
		testkit.AllNear(t, vars[0].Describe(), vars[0].Numbers, want, 0, 0)
	}
}

// mixed has a variable of every kind, with those that are not read in between.
func mixed(b mattest.Builder) [][]byte {
	one := []int32{1, 1}
	junk := b.Element(2, []byte("not to be parsed"))
	opaque := b.Element(14, slices.Concat(
		b.Element(6, mattest.Encode[uint32](b, 17, 0)), b.Element(1, []byte("table")), b.Element(1, []byte("MCOS")), junk))
	return [][]byte{
		b.Array("sparse", 5, []int32{1e9, 1e9}, junk),
		opaque,
		b.Array("z", mattest.DoubleClass|1<<11, one, junk, junk),
		b.Struct("s", []string{"f", "unset", "name", "cells"},
			b.Array("", 16, one, junk),
			b.Element(14, nil),
			b.Text("", "señal 💪"),
			b.Cell("", b.Array("", 3, one, junk), mattest.Doubles[int16](b, "", one, -7))),
		b.Array("", 9, []int32{1, 16}, junk),
		b.Array("yes", 9|1<<9, one, b.Element(2, []byte{1})),
	}
}

func TestEveryKind(t *testing.T) {
	one := []int{1, 1}
	want := []Variable{
		{"sparse", Array{Class: "sparse", Dims: []int{1e9, 1e9}}},
		{"table", Array{Class: "object"}},
		{"z", Array{Class: "complex double", Dims: one}},
		{"s", Array{Kind: Struct, Class: "struct", Dims: one, Fields: []string{"f", "unset", "name", "cells"}, Items: []Array{
			{Class: "function handle", Dims: one},
			{Kind: Numeric, Class: "double", Dims: []int{0, 0}},
			{Kind: Text, Class: "char", Dims: []int{1, 8}, Text: "señal 💪"},
			{Kind: Cell, Class: "cell", Dims: []int{1, 2}, Items: []Array{
				{Class: "object", Dims: one},
				{Kind: Numeric, Class: "double", Dims: one, Numbers: []float64{-7}},
			}},
		}}},
		{"yes", Array{Kind: Numeric, Class: "logical", Dims: one, Numbers: []float64{1}}},
	}
	check := func(t *testing.T, got []Variable) {
		if !reflect.DeepEqual(got, want) {
			t.Errorf("got  %+v\nwant %+v", got, want)
		}
	}
	eachForm(t, mixed, check)

	trickle := iotest.DataErrReader(iotest.OneByteReader(bytes.NewReader(le.File(mixed(le)...))))
	got, err := Read(trickle, input.Limits{}, all)
	testkit.NoError(t, err)
	check(t, got)
}

func TestTextEncodings(t *testing.T) {
	eachForm(t, func(b mattest.Builder) [][]byte {
		square := []int32{2, 2}
		return [][]byte{
			b.Array("latin1", mattest.CharClass, square, b.Element(2, []byte("a\xb5bV"))),
			b.Array("utf8", mattest.CharClass, square, b.Element(16, []byte("aµbV"))),
			b.Array("utf16", mattest.CharClass, square, b.Element(17, mattest.Encode[uint16](b, 'a', 'µ', 'b', 'V'))),
			b.Array("utf32", mattest.CharClass, square, b.Element(18, mattest.Encode(b, 'a', 'µ', 'b', 'V'))),
		}
	}, func(t *testing.T, vars []Variable) {
		for _, v := range vars {
			if v.Text != "ab\nµV" {
				t.Errorf("%s: got %q", v.Name, v.Text)
			}
		}
	})

	// A character beyond 16 bits counts twice for MATLAB, which is no fault.
	_, err := read(le.File(le.Array("x", mattest.CharClass, []int32{2, 2}, le.Element(16, []byte("a💪b")))))
	testkit.NoError(t, err)
}

func TestStreamWithoutChecksum(t *testing.T) {
	packed := le.Compressed(le.Text("x", "whole"))
	packed = packed[:len(packed)-4]
	le.Order.PutUint32(packed[4:], uint32(len(packed)-8))
	vars, err := read(le.File(packed, le.Text("y", "next")))
	testkit.NoError(t, err)
	if vars[0].Text != "whole" || vars[1].Text != "next" {
		t.Errorf("got %+v", vars)
	}
}
