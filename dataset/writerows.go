package dataset

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/npz"
)

// A sheet is any of the Rows, as the writers see them.
type sheet struct {
	len, width int // rows, and values in each
	rate       float64
	stem       string   // of the numbered names
	names      []string // of the values; nil for numbered ones
	units      []string // may be nil
	timed      bool
	values     func(row int) []float64
	span       func(row int) emg.Span  // may be nil
	label      func(row int) emg.Label // may be nil
}

func newSheet[R Rows](w io.Writer, rows R, opt WriteOptions) (sheet, error) {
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
	if t.timed = opt.Time; len(opt.Units) > 0 {
		t.units = opt.Units
	}
	if len(opt.Labels) > 0 {
		t.label = func(i int) emg.Label { return opt.Labels[i] }
	}
	return t, cmp.Or(needed("writer", w), opt.Validate(), t.validate(opt))
}

func (t sheet) validate(opt WriteOptions) error {
	switch {
	case t.width < 1:
		return fmt.Errorf("%w: no channels or features to write", emg.ErrEmpty)
	case t.names != nil && len(t.names) != t.width:
		return fmt.Errorf("%w: WriteOptions.Names has %d names for %d columns", emg.ErrLength, len(t.names), t.width)
	case t.timed && t.rate == 0, t.units != nil && t.stem != "emg":
		return fmt.Errorf("%w: WriteOptions.Time needs a signal with a rate, and Units a signal", emg.ErrConfig)
	case t.units != nil && len(t.units) != t.width:
		return fmt.Errorf("%w: WriteOptions.Units has %d units for %d channels", emg.ErrLength, len(t.units), t.width)
	case len(opt.Labels) > 0 && len(opt.Labels) != t.len:
		return fmt.Errorf("%w: WriteOptions.Labels has %d labels for %d rows", emg.ErrLength, len(opt.Labels), t.len)
	}
	for i := range t.len {
		if n := len(t.values(i)); n != t.width {
			return fmt.Errorf("%w: row %d has %d values, and the first %d", emg.ErrRagged, i, n, t.width)
		}
	}
	return nil
}

func (t sheet) name(i int) string {
	if t.names != nil && t.names[i] != "" {
		return t.names[i]
	}
	return t.stem + strconv.Itoa(i+1)
}

// declaration tells which columns are the channels of a signal, where their
// names might not.
func (t sheet) declaration() string {
	if t.stem != "emg" || t.names == nil && t.units == nil && !t.timed {
		return ""
	}
	first := 1
	if t.timed {
		first++
	}
	return column.Declaration(first, first+t.width-1)
}

// fields returns the columns as NumPy's. A value without a name has a numbered
// one, or if together is set and none has a name, they are one field.
func (t sheet) fields(together bool) (fields []npz.Field) {
	whole := func(name string) npz.Field { return npz.Field{Name: name, Type: "<i8", Count: 1} }
	if t.timed {
		fields = append(fields, npz.Field{Name: "time", Type: "<f8", Count: 1})
	}
	if t.span != nil {
		fields = append(fields, whole("start"), whole("end"))
	}
	if together && t.names == nil {
		fields = append(fields, npz.Field{Name: t.stem, Type: "<f8", Count: t.width})
	} else {
		for i := range t.width {
			f := npz.Field{Name: t.name(i), Type: "<f8", Count: 1}
			if t.units != nil {
				f.Name += " [" + t.units[i] + "]"
			}
			fields = append(fields, f)
		}
	}
	if t.label != nil {
		fields = append(fields, whole("label"))
	}
	return fields
}
