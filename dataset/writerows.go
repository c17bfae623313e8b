package dataset

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/npz"
)

// A sheet is any of the Rows, as the writers see them.
type sheet struct {
	len, width int // rows, and values in each
	rate       float64
	stem       string   // of the numbered names
	names      []string // of the values; nil for numbered ones
	values     func(row int) []float64
	span       func(row int) emg.Span  // may be nil
	label      func(row int) emg.Label // may be nil
}

func newSheet[R Rows](rows R, opt WriteOptions) (sheet, error) {
	t := sheet{stem: "feature", width: len(opt.Names)}
	switch rows := any(rows).(type) {
	case emg.Signal:
		if err := rows.ValidateShape(); err != nil {
			return t, err
		}
		if !(rows.Rate >= 0) || math.IsInf(rows.Rate, 0) {
			return t, rows.Format().Validate()
		}
		t = sheet{len: rows.Len(), width: rows.Channels, rate: rows.Rate, stem: "emg", values: rows.Sample}
	case [][]float64:
		t.len, t.values = len(rows), func(i int) []float64 { return rows[i] }
	case []emg.Vector:
		t.len, t.values, t.span = len(rows), func(i int) []float64 { return rows[i].Values }, func(i int) emg.Span { return rows[i].Span }
	case []emg.Decision:
		if len(opt.Names) > 0 || len(opt.Labels) > 0 {
			return t, fmt.Errorf("%w: decisions have their own names and labels; leave those of WriteOptions empty", emg.ErrConfig)
		}
		confidence := make([]float64, 1)
		t = sheet{len: len(rows), width: 1, names: []string{"confidence"}}
		t.values = func(i int) []float64 { return append(confidence[:0], rows[i].Confidence) }
		t.span, t.label = func(i int) emg.Span { return rows[i].Span }, func(i int) emg.Label { return rows[i].Label }
	}
	if t.len > 0 {
		t.width = len(t.values(0))
	}
	if len(opt.Names) > 0 {
		t.names = opt.Names
	}
	if len(opt.Labels) > 0 {
		t.label = func(i int) emg.Label { return opt.Labels[i] }
	}
	return t, t.validate(opt)
}

func (t sheet) validate(opt WriteOptions) error {
	switch {
	case t.width < 1:
		return fmt.Errorf("%w: no channels or features to write", emg.ErrEmpty)
	case t.names != nil && len(t.names) != t.width:
		return fmt.Errorf("%w: WriteOptions.Names has %d names for %d columns", emg.ErrLength, len(t.names), t.width)
	case len(opt.Labels) > 0 && len(opt.Labels) != t.len:
		return fmt.Errorf("%w: WriteOptions.Labels has %d labels for %d rows", emg.ErrLength, len(opt.Labels), t.len)
	}
	for _, name := range slices.Concat(t.names, opt.Classes) {
		if strings.ContainsAny(name, "\r\n\x00") {
			return fmt.Errorf("%w: the name %q is not one line of text", emg.ErrConfig, name)
		}
	}
	for i := range t.len {
		if n := len(t.values(i)); n != t.width {
			return fmt.Errorf("%w: row %d has %d values, and the first %d", emg.ErrRagged, i, n, t.width)
		}
	}
	return nil
}

// fields returns the columns as NumPy's. A value without a name has a numbered
// one, or if together is set and none has a name, they are one field.
func (t sheet) fields(together bool) (fields []npz.Field) {
	whole := func(name string) npz.Field { return npz.Field{Name: name, Type: "<i8", Count: 1} }
	if t.span != nil {
		fields = append(fields, whole("start"), whole("end"))
	}
	if together && t.names == nil {
		fields = append(fields, npz.Field{Name: t.stem, Type: "<f8", Count: t.width})
	} else {
		for i := range t.width {
			f := npz.Field{Name: t.stem + strconv.Itoa(i+1), Type: "<f8", Count: 1}
			if t.names != nil && t.names[i] != "" {
				f.Name = t.names[i]
			}
			fields = append(fields, f)
		}
	}
	if t.label != nil {
		fields = append(fields, whole("label"))
	}
	return fields
}
