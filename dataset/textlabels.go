package dataset

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/emg"
)

// textLabels turns the cells of a column into labels. Whole numbers are labels
// as they stand. Names count from 1 as they appear, but for that of rest.
type textLabels struct {
	column  int // -1 for none
	text    bool
	rests   bool                 // whether a name of rest has appeared
	spelled map[string]emg.Label // by the cell
	folded  map[string]emg.Label // by the cell without its letter case
}

func newTextLabels(t *table.Table, column int) textLabels {
	l := textLabels{column: column}
	if column >= 0 {
		c := t.Columns[column]
		l.text = c.Texts > 0 || c.Numbers == 0 || c.Fraction
		l.spelled, l.folded = map[string]emg.Label{"": emg.Unknown}, map[string]emg.Label{"unknown": emg.Unknown}
	}
	return l
}

var restName = regexp.MustCompile(`^(rest(ing)?|relax(ed)?|neutral|idle|none|no[ _-]?(gesture|motion|movement))$`)

func (l *textLabels) of(s *source, row *table.Row) (emg.Label, error) {
	if !l.text {
		v := row.Values[l.column]
		if math.IsNaN(v) {
			return emg.Unknown, nil
		}
		if v != math.Trunc(v) || math.Abs(v) > math.MaxInt32 {
			return 0, fmt.Errorf("%w: the label %v is not a whole number of 32 bits; set Options.LabelColumn or Options.Columns", ErrFormat, v)
		}
		return emg.Label(v), nil
	}
	cell := row.Texts[l.column]
	if label, ok := l.spelled[string(cell)]; ok {
		return label, nil
	}
	const entryBytes = 128
	if err := s.budget.Reserve(int64(entryBytes+3*len(cell)), 1); err != nil {
		return 0, err
	}
	name := norm.NFC.String(withoutGuard(strings.ReplaceAll(string(cell), `""`, `"`)))
	key := strings.ToLower(norm.NFKC.String(name))
	label, ok := l.folded[key]
	if !ok {
		classes := &s.header.Classes
		if len(*classes) == 0 {
			*classes = emg.Classes{"rest"}
		}
		if restName.MatchString(key) && !l.rests {
			(*classes)[emg.Rest], l.rests = name, true
		} else {
			label, *classes = emg.Label(len(*classes)), append(*classes, name)
		}
	}
	l.spelled[string(cell)], l.folded[key] = label, label
	return label, nil
}

// textEvents finds the events in a column of markers.
type textEvents struct {
	column int
	last   []byte
}

// begins reports whether a cell starts an event: it differs from the one above,
// and is neither empty nor zero.
func (e *textEvents) begins(t *table.Table, cell []byte) bool {
	if bytes.Equal(cell, e.last) {
		return false
	}
	e.last = append(e.last[:0], cell...)
	v, kind := t.Value(cell)
	return kind > table.Absent || v != 0 && !math.IsNaN(v)
}
