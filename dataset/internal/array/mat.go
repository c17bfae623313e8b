package array

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/matfile"
	"github.com/semg-go/semg/internal/input"
)

// A program is the way that one lays out a recording in a MAT file. Each has a file
// here that adds it to programs.
type program struct {
	needs *regexp.Regexp // the matrices that it reads
	// open returns nil for a file of another program.
	open func(s *format.File, named map[string]matfile.Array, vars []variable) (*format.Table, error)
}

var programs []program

// OpenMAT reads the variables of a MAT file that its signal needs.
func OpenMAT(s *format.File) (*format.Table, error) {
	// A matrix that cannot be the signal is not decompressed or held.
	hasEMG := false
	stored, err := matfile.ReadWithin(s, s.Budget, func(m matfile.Variable) bool {
		v := matVariable(m.Name, m.Array)
		if v.open == nil || v.isVector() || slices.ContainsFunc(programs, func(p program) bool { return p.needs.MatchString(m.Name) }) {
			return true
		}
		isEMG := v.role() == column.EMG
		hasEMG = hasEMG || isEMG && v.len > 0 && !v.is(s.LabelColumn) && !v.isAny(s.Targets)
		return v.is(s.Variable) || v.isAny(s.Targets) || s.Variable == "" && (isEMG || !hasEMG)
	})
	if err != nil {
		return nil, err
	}
	var vars []variable
	for _, m := range stored {
		if vars, err = appendMAT(s, vars, m.Name, m.Array); err != nil {
			return nil, err
		}
	}
	named := make(map[string]matfile.Array, len(stored))
	for _, m := range stored {
		named[m.Name] = m.Array
	}
	for _, p := range programs {
		if t, err := p.open(s, named, vars); t != nil || err != nil {
			return t, err
		}
	}
	i, err := signalVariable(s, vars)
	if err != nil {
		return nil, err
	}
	return openArray(s, "MAT", vars[i], vars)
}

// appendMAT appends a, or the arrays inside it if it is a struct or a cell of
// more than strings.
func appendMAT(s *format.File, vars []variable, path string, a matfile.Array) (_ []variable, err error) {
	const variableBytes = 256
	if err := s.Budget.Reserve(variableBytes+int64(len(path)), 1); err != nil {
		return nil, err
	}
	switch leaf := matVariable(path, a); {
	case len(a.Items) == 0 || leaf.texts != nil:
		return append(vars, leaf), nil
	case a.Kind == matfile.Struct && a.Len() == 1:
		for i := 0; i < len(a.Fields) && err == nil; i++ {
			vars, err = appendMAT(s, vars, path+"."+a.Fields[i], a.Items[i])
		}
	default:
		for i := 0; i < a.Len() && err == nil; i++ {
			element, subscripts := a.Element(i)
			vars, err = appendMAT(s, vars, path+subscripts, element)
		}
	}
	return vars, err
}

func matVariable(path string, a matfile.Array) variable {
	v := variable{path: path, what: a.Describe(), len: int64(a.Len())}
	for _, d := range a.Dims {
		v.dims = append(v.dims, int64(d))
	}
	var texts []string
	switch {
	case a.Kind == matfile.Numeric:
		v.open = func() (elements, error) {
			if len(a.Numbers) < a.Len() {
				return nil, fmt.Errorf("%w: %s was passed over; name it in Options.Variable", input.ErrAmbiguous, v)
			}
			return heldElements(a.Numbers), nil
		}
	case a.Kind == matfile.Text && a.Text != "":
		texts = strings.Split(a.Text, "\n")
	case a.Kind == matfile.Cell && !slices.ContainsFunc(a.Items, func(item matfile.Array) bool { return item.Kind != matfile.Text }):
		for _, item := range a.Items {
			texts = append(texts, item.Text)
		}
	}
	if texts != nil {
		v.len, v.dims = int64(len(texts)), []int64{int64(len(texts))}
		v.texts = func() ([]string, error) { return texts, nil }
	}
	return v
}
