package dataset

import (
	"fmt"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/matfile"
)

func openMAT(s *source) (decoder, error) {
	// A matrix that cannot be the signal is not decompressed or held.
	hasEMG := false
	stored, err := matfile.ReadWithin(s, s.budget, func(m matfile.Variable) bool {
		v := matVariable(m.Name, m.Array)
		if v.open == nil || v.isVector() {
			return true
		}
		isEMG := v.role() == RoleEMG
		hasEMG = hasEMG || isEMG && v.len > 0 && !v.is(s.opt.LabelColumn)
		return v.is(s.opt.Variable) || s.opt.Variable == "" && (isEMG || !hasEMG)
	})
	if err != nil {
		return nil, err
	}
	var vars []variable
	for _, m := range stored {
		if vars, err = s.appendMAT(vars, MATValue{array: m.Array, path: m.Name}); err != nil {
			return nil, err
		}
	}
	i, err := s.signalVariable(vars)
	if err != nil {
		return nil, err
	}
	return s.openArray(FormatMAT, vars[i], vars)
}

// appendMAT appends v, or the arrays inside it if it is a struct or a cell of
// more than strings.
func (s *source) appendMAT(vars []variable, v MATValue) (_ []variable, err error) {
	const variableBytes = 256
	if err := s.budget.Reserve(variableBytes+int64(len(v.path)), 1); err != nil {
		return nil, err
	}
	switch leaf := matVariable(v.path, v.array); {
	case len(v.array.Items) == 0 || leaf.texts != nil:
		return append(vars, leaf), nil
	case v.Kind() == MATStruct && v.Len() == 1:
		for i := 0; i < len(v.array.Fields) && err == nil; i++ {
			vars, err = s.appendMAT(vars, MATValue{array: v.array.Items[i], path: v.path + "." + v.array.Fields[i]})
		}
	default:
		for i := 0; i < v.Len() && err == nil; i++ {
			vars, err = s.appendMAT(vars, v.Index(i))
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
				return nil, fmt.Errorf("%w: %s was passed over; name it in Options.Variable", ErrAmbiguous, v)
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
