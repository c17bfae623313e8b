// Package table finds the table in a text: its separator and decimal mark, the
// notes and the header above it, and what the first rows of each column are
// like. It knows no vendor, and leaves the meaning of a column to its caller.
package table

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// MaxColumns bounds the width of a table.
const MaxColumns = 1 << 14

// A Table is a text whose first lines have been examined.
type Table struct {
	Dialect
	column.Table
	Notes  Notes
	Events []format.Event // that stand above the rows, in order

	lines      *Lines
	above      map[string]bool // the lines above the first row
	transposed bool
	warnf      func(format string, args ...any)
}

// Find finds the table among the lines of f. The first call of Next gives its
// first row.
func (l *Lines) Find(f *format.File) (*Table, error) {
	if err := cmp.Or(l.refuseBinary(), refuseMarkup(l.ahead)); err != nil {
		return nil, err
	}
	t := &Table{lines: l, warnf: f.Warnf, Dialect: findDialect(l.ahead, f.Options)}
	return t, t.examine(f.Options, f.Budget)
}

func (t *Table) examine(opt format.Options, budget *input.Budget) error {
	ahead := t.lines.ahead
	start, err := t.findStart(ahead, opt)
	if start < len(ahead) && listStart.Match(ahead[start].text) {
		return errMarkup
	}
	if err != nil {
		return err
	}
	above, rows := ahead[:start], ahead[start:]
	t.lines.ahead, t.above = rows, make(map[string]bool)
	for _, l := range above {
		t.above[string(l.text)] = true
	}
	width := t.width(rows)
	head := t.findHeader(above, width, opt.HeaderLine)
	t.Notes = append(t.Notes, t.notes(above, head.at)...)
	across, err := t.liesAcross(rows, width, len(head.names) > 0, opt.Layout)
	if err != nil {
		return err
	}
	if across {
		if err := t.transpose(budget); err != nil {
			return err
		}
		return t.examine(format.Options{Decimal: opt.Decimal, Layout: format.SamplesInRows}, budget)
	}
	if width = max(width, head.width); width > MaxColumns {
		return fmt.Errorf("%w: %s has over %d columns; if each row is a channel, set Options.Layout", input.ErrLimit, t.Location(rows[0].number), MaxColumns)
	}
	if opt.Decimal == 0 {
		t.findDecimal(rows)
	}
	if err := t.profile(rows, width, budget); err != nil {
		return err
	}
	t.name(head)
	t.Rates = t.Notes.Rates()
	return nil
}

// Next returns the next line that is not a comment, and its number. The line is
// valid until the next call. The error at the end is io.EOF.
func (t *Table) Next() (text []byte, number int, err error) {
	for {
		text, number, err = t.lines.next()
		if err != nil {
			if n := t.lines.source.Recoded(); n > 0 {
				t.warnf("line %d is not UTF-8; names and labels are read as Windows-1252", n)
			}
			return nil, 0, err
		}
		if len(text) == 0 || text[0]-'0' <= 9 || text[0] == '-' || !isComment(text) {
			return text, number, nil
		}
	}
}

// Repeats reports whether a line also stands above the table, as happens when
// files are joined.
func (t *Table) Repeats(text []byte) bool { return t.above[string(text)] }

// Location names a number from Next for a message.
func (t *Table) Location(number int) string {
	if t.transposed {
		return fmt.Sprintf("cell %d of the rows", number)
	}
	return fmt.Sprintf("line %d", number)
}

var (
	errMarkup = fmt.Errorf("%w: JSON, lists in brackets, XML or HTML; save the samples as CSV", input.ErrUnsupported)
	listStart = regexp.MustCompile(`^\s*(\{|\[\s*([\[{"]|-?[\d.]+\s*,))`)
)

func refuseMarkup(ahead []line) error {
	var first []byte
	for i := 0; i < len(ahead) && len(first) == 0; i++ {
		first = bytes.TrimSpace(ahead[i].text)
	}
	switch {
	case string(first) == "{", string(first) == "[", bytes.HasPrefix(first, []byte("<?xml")), bytes.HasPrefix(first, []byte("<!")):
		return errMarkup
	case len(ahead) == 0:
		return fmt.Errorf("%w: the file is empty", emg.ErrEmpty)
	}
	return nil
}
