package dataset

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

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

// WriteOptions configures [WriteCSV] and [WriteNPY].
type WriteOptions struct {
	// Names has a name for each channel or feature, in place of the numbered ones.
	Names []string
	// Labels has one for each sample or vector, and adds the column "label".
	Labels []emg.Label
	// Classes adds the column "class" to a CSV file, with the name of each label.
	Classes emg.Classes
}

// WriteCSV writes a header and then a line for each sample, vector or decision,
// in UTF-8. Each number has the fewest digits that read back exactly. A signal's
// rate stands above the header, in a comment that [ReadFile] understands.
//
// A name that a spreadsheet would run as a formula gets an apostrophe before it.
func WriteCSV[R Rows](w io.Writer, rows R, opt WriteOptions) error {
	t, err := newSheet(rows, opt)
	if err != nil {
		return err
	}
	var line []byte
	if t.rate > 0 {
		line = appendDecimal([]byte("# Sampling rate: "), t.rate)
		if t.rate < 10 && t.rate != math.Trunc(t.rate) {
			line = fmt.Appendf(nil, "# Sampling rate: %.16e", t.rate) // 1.125 could be taken for thousands
		}
		line = append(line, " Hz\n"...)
	}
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
		line = line[:0]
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
	if text != "" && !strings.ContainsAny(text, "\",;|# \t\r\n") {
		return append(dst, text...)
	}
	return append(append(append(dst, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

// WriteNPY writes a NumPy array, without a signal's rate. Values alone make a
// float64 matrix with a row for each sample or vector. With spans, Names or
// Labels it is a structured array with a field for each column, in which values
// without Names are one field, "emg" or "feature".
func WriteNPY[R Rows](w io.Writer, rows R, opt WriteOptions) error {
	t, err := newSheet(rows, opt)
	if err != nil {
		return err
	}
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
	err = npz.WriteHeader(out, dims, fields...)
	var row []byte
	le := binary.LittleEndian
	for i := 0; i < t.len && err == nil; i++ {
		if row = row[:0]; t.span != nil {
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
