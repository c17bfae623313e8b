package dataset

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/dataset/internal/edf"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/npz"
)

// Rows is what can be written as a table, with these columns:
//
//	emg.Signal       emg1, emg2, ...
//	[][]float64      feature1, feature2, ...
//	[]emg.Vector     start, end, feature1, feature2, ...
//	[]emg.Decision   start, end, confidence, label
type Rows interface {
	emg.Signal | [][]float64 | []emg.Vector | []emg.Decision
}

// WriteOptions configures [WriteCSV], [WriteNPY] and [WriteEDF].
type WriteOptions struct {
	// Names has a name for each channel or feature, in place of the numbered ones.
	Names []string
	// Labels has one for each sample or vector, and adds the column "label".
	Labels []emg.Label
	// Classes adds the column "class" to a CSV file, with the name of each label.
	Classes emg.Classes
	// Units has the unit of each channel of a signal, for a CSV or EDF+ file.
	Units []string
	// Time adds a first column with each sample's time, in seconds from 0, to the
	// CSV or NumPy file of a signal.
	Time bool
	// Events become the annotations of an EDF+ file.
	Events []Event
}

// Validate reports a name that is not one line, and an event that lies nowhere.
func (o WriteOptions) Validate() error {
	for _, name := range slices.Concat(o.Names, o.Classes, o.Units) {
		if strings.ContainsAny(name, "\r\n\x00") {
			return fmt.Errorf("%w: the name %q is not one line of text", emg.ErrConfig, name)
		}
	}
	if i := slices.IndexFunc(o.Units, func(unit string) bool { return strings.Contains(unit, "[") }); i >= 0 {
		return fmt.Errorf("%w: the unit %q has a square bracket; use round ones", emg.ErrConfig, o.Units[i])
	}
	for i, e := range o.Events {
		if e.Span.Start < 0 || e.Span.End < e.Span.Start {
			return fmt.Errorf("%w: event %d runs from sample %d to %d; count forwards from 0", emg.ErrConfig, i, e.Span.Start, e.Span.End)
		}
	}
	return nil
}

// WriteCSV writes a header and then a line for each sample, vector or decision,
// in UTF-8. Each number has the fewest digits that read back exactly. A signal's
// rate stands above the header in a comment, which also tells [ReadFile] the
// columns of the channels, so that they read back whatever their names.
//
// A name that a spreadsheet would run as a formula gets an apostrophe before it.
func WriteCSV[R Rows](w io.Writer, rows R, opt WriteOptions) error {
	t, err := newSheet(w, rows, opt)
	if err != nil {
		return err
	}
	line := t.comment()
	hasClasses := t.label != nil && len(opt.Classes) > 0
	for _, f := range t.fields(false) {
		line = append(appendCell(line, f.Name), ',')
	}
	if hasClasses {
		line = append(line, "class,"...)
	}
	out := bufio.NewWriter(w)
	for i := 0; ; i++ {
		line[len(line)-1] = '\n'
		if _, err := out.Write(line); err != nil {
			return err
		}
		if i == t.len {
			return out.Flush()
		}
		if line = line[:0]; t.timed {
			line = append(appendDecimal(line, float64(i)/t.rate), ',')
		}
		if t.span != nil {
			line = append(strconv.AppendInt(line, t.span(i).Start, 10), ',')
			line = append(strconv.AppendInt(line, t.span(i).End, 10), ',')
		}
		for _, v := range t.values(i) {
			line = append(appendDecimal(line, v), ',')
		}
		if t.label != nil {
			line = append(strconv.AppendInt(line, int64(t.label(i)), 10), ',')
		}
		if hasClasses {
			line = append(appendCell(line, opt.Classes.Name(t.label(i))), ',')
		}
	}
}

// comment returns the line above the header of a signal.
func (t sheet) comment() (line []byte) {
	declaration := t.declaration()
	if t.units != nil {
		declaration += " with units"
	}
	switch {
	case t.rate == 0 && declaration != "":
		return fmt.Appendf(nil, "# (%s)\n", declaration)
	case t.rate == 0:
		return nil
	case t.rate < 10 && t.rate != math.Trunc(t.rate):
		line = fmt.Appendf(nil, "# Sampling rate: %.16e Hz", t.rate) // 1.125 could be taken for thousands
	default:
		line = append(appendDecimal([]byte("# Sampling rate: "), t.rate), " Hz"...)
	}
	if declaration != "" {
		line = fmt.Appendf(line, " (%s)", declaration)
	}
	return append(line, '\n')
}

// appendDecimal uses an exponent only for very large and very small numbers, and
// spells infinity without the plus that would start a formula.
func appendDecimal(dst []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case math.IsInf(v, 1):
		return append(dst, "Inf"...)
	case size == 0 || size >= 1e-4 && size < 1e16:
		return strconv.AppendFloat(dst, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(dst, v, 'e', -1, 64)
}

// appendCell quotes a text that holds any of the usual separators, so that no
// program finds the start of a cell inside it.
func appendCell(dst []byte, text string) []byte {
	text = input.Guard(text)
	if text != "" && !strings.ContainsAny(text, "\",;|# \t\r\n\x1a\ufeff") {
		return append(dst, text...)
	}
	return append(append(append(dst, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

// WriteNPY writes a NumPy array, without a signal's rate. Values alone make a
// float64 matrix with a row for each sample or vector. With spans, Time,
// Names or Labels it is a structured array with a field for each column, in which values
// without Names are one field, "emg" or "feature".
func WriteNPY[R Rows](w io.Writer, rows R, opt WriteOptions) error {
	t, err := newSheet(w, rows, opt)
	if err != nil {
		return err
	}
	t.units = nil
	dims, fields := []int{t.len}, t.fields(true)
	if len(fields) == 1 && t.names == nil {
		dims, fields = append(dims, t.width), []npz.Field{{Type: "<f8"}}
	}
	named := map[string]bool{}
	for _, f := range fields {
		if named[f.Name] {
			return fmt.Errorf("%w: two columns are named %q, which NumPy does not allow; change WriteOptions.Names", emg.ErrConfig, f.Name)
		}
		named[f.Name] = true
	}
	out := bufio.NewWriter(w)
	err = npz.WriteHeader(out, dims, t.declaration(), fields...)
	var row []byte
	le := binary.LittleEndian
	for i := 0; i < t.len && err == nil; i++ {
		if row = row[:0]; t.timed {
			row = le.AppendUint64(row, math.Float64bits(float64(i)/t.rate))
		}
		if t.span != nil {
			row = le.AppendUint64(le.AppendUint64(row, uint64(t.span(i).Start)), uint64(t.span(i).End))
		}
		for _, v := range t.values(i) {
			row = le.AppendUint64(row, math.Float64bits(v))
		}
		if t.label != nil {
			row = le.AppendUint64(row, uint64(t.label(i)))
		}
		_, err = out.Write(row)
	}
	return out.Flush() // it returns the error of any write
}

// WriteEDF writes a signal as continuous EDF+, with its Names, Units and Events,
// and its Labels as a further signal. The patient and the date are left unknown.
//
// EDF stores 16 bits. Counts stay exact, also if divided by a power of two, and
// other values are rounded to about a 65,535th of their channel's range. If no
// length of record divides the signal, the last value is repeated after an
// annotation that says so, and [ReadFile] stops there.
func WriteEDF(w io.Writer, s emg.Signal, opt WriteOptions) error {
	opt.Time = false
	t, err := newSheet(w, s, opt)
	if err := cmp.Or(err, s.Validate()); err != nil {
		return err
	}
	if s.Len() == 0 {
		return fmt.Errorf("%w: no samples to write", emg.ErrEmpty)
	}
	rec := edf.Recording{Signal: s, Units: opt.Units, Labels: opt.Labels}
	for c := range s.Channels {
		rec.Names = append(rec.Names, t.name(c))
	}
	for _, e := range opt.Events {
		rec.Events = append(rec.Events, format.Event(e))
	}
	return edf.Write(w, rec)
}
