package ninapro_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
	"github.com/semg-go/semg/dataset/internal/tree/treetest"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/internal/testkit"
)

var mat = mattest.Little

// variables are the elements of a file, by name.
type variables map[string][]byte

func (v variables) file() []byte {
	var elements [][]byte
	for _, name := range slices.Sorted(maps.Keys(v)) {
		elements = append(elements, v[name])
	}
	return mat.File(elements...)
}

// column sets a variable to a column of values.
func (v variables) column(name string, values ...float64) variables {
	v[name] = mattest.Doubles(mat, name, []int32{int32(len(values)), 1}, values...)
	return v
}

// signal sets emg to n samples, of which sample i has 100*i+c in channel c.
func (v variables) signal(n, channels int) variables {
	values := make([]float32, n*channels)
	for k := range values {
		values[k] = float32(100*(k%n) + k/n)
	}
	v["emg"] = mattest.Doubles(mat, "emg", []int32{int32(n), int32(channels)}, values...)
	return v
}

// period is the samples of a repetition in protocol.
const period = 10

// protocol returns an exercise of the movements first to last, each done twice.
// Of the samples of a repetition, 4 to 8 are cued and 6 to 9 active. A rest of
// 5 samples ends it.
func protocol(channels, first, last int) variables {
	n := (last-first+1)*2*period + 5
	v := variables{}.signal(n, channels).column("exercise", 3) // as DB5 misstates it
	for prefix, span := range map[string][2]int{"": {4, 8}, "re": {6, 9}} {
		numbers, repetitions := make([]float64, n), make([]float64, n)
		for i := range n - 5 {
			if i%period >= span[0] && i%period <= span[1] {
				numbers[i], repetitions[i] = float64(first+i/period/2), float64(1+i/period%2)
			}
		}
		v.column(prefix+"stimulus", numbers...).column(prefix+"repetition", repetitions...)
	}
	return v
}

// database returns all the files of some people, laid out as the originals are.
func database(db ninapro.Database, subjects ...int) treetest.Files {
	files := treetest.Files{}
	for _, s := range subjects {
		switch db {
		case ninapro.DB1:
			for e, last := range []int{12, 17, 23} {
				files[fmt.Sprintf("S%d_A1_E%d.mat", s, e+1)] = protocol(10, 1, last).file()
			}
		case ninapro.DB5:
			for e, last := range []int{12, 17, 23} {
				files[fmt.Sprintf("s%d/S%[1]d_E%d_A1.mat", s, e+1)] = protocol(16, 1, last).column("frequency", 200).file()
			}
		case ninapro.DB7:
			files[fmt.Sprintf("S%d_E1_A1.mat", s)] = protocol(12, 1, 17).file()
			files[fmt.Sprintf("S%d_E2_A1.mat", s)] = protocol(12, 18, 40).file()
		}
	}
	return files
}

// first reads the first person among files.
func first(files treetest.Files, opt ninapro.Options) (ninapro.Person, error) {
	for p, err := range ninapro.People(files.FS(), opt) {
		return p, err
	}
	panic("People yielded neither a person nor an error")
}

func mustRead(t *testing.T, files treetest.Files, opt ninapro.Options) ninapro.Person {
	t.Helper()
	p, err := first(files, opt)
	testkit.NoError(t, err)
	return p
}

func equal[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
