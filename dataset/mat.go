package dataset

import (
	"io"
	"slices"

	"github.com/semg-go/semg/dataset/internal/matfile"
	"github.com/semg-go/semg/internal/input"
)

// MATOptions configures [ReadMAT].
type MATOptions struct {
	// Variables names those to read, if the file has them; empty means all. The
	// others are passed over without being held or decompressed.
	Variables []string
	Limits    Limits
}

// ReadMAT reads a MAT level 5 file, which is what MATLAB's save writes with -v6
// or -v7, and what scipy.io.savemat writes. It returns a struct with a field for
// each variable that it has read.
//
// It reads r once, to its end, and needs little more memory than the numbers
// that it returns. Sparse and complex arrays, objects and function handles are
// not read, and are an error only when their content is asked for.
func ReadMAT(r io.Reader, opt MATOptions) (MATValue, error) {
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
