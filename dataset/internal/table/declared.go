package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// A Header is what a program declares above its rows.
type Header struct {
	Columns   []column.Column
	Rate      float64        // 0 if it states none
	Events    []format.Event // in order
	Separator byte           // 0 if it is to be found from the rows
	Clocks    bool           // whether clocks without names may precede the Columns
	Filter    Filter         // may be nil
}

// A Filter makes a plain row of a line, or nil to pass over it, and gives the
// texts of the events there. It ends the table with io.EOF. The row need be valid
// only until the next call.
type Filter func(text []byte, number int) (row []byte, events []string, err error)

// Declare returns the table that starts at the next line of f.
func (l *Lines) Declare(f *format.File, h *Header) (*Table, error) {
	if l.filter, l.unfiltered = h.Filter, l.ahead; h.Filter == nil {
		l.filter = func(text []byte, _ int) ([]byte, []string, error) { return text, nil, nil }
	}
	if err := l.readAhead(f.Budget); err != nil {
		return nil, err
	}
	opt := format.Options{Separator: cmp.Or(h.Separator, f.Separator), Decimal: f.Decimal}
	t := &Table{lines: l, warnf: f.Warnf, Dialect: findDialect(l.ahead, opt), Events: h.Events}
	if !slices.ContainsFunc(l.ahead, func(l line) bool { return len(t.Cells(nil, l.text)) > 0 && !isComment(l.text) }) {
		return nil, fmt.Errorf("%w: no rows follow the header", emg.ErrEmpty)
	}
	columns := h.Columns
	if extra := t.width(l.ahead) - len(columns); h.Clocks && extra > 0 && extra <= 2 { // a date and a time
		columns = append(slices.Repeat([]column.Column{{Role: column.Clock}}, extra), columns...)
	}
	if len(columns) == 0 || len(columns) > MaxColumns {
		return nil, fmt.Errorf("%w: the header has %d columns, and a table has 1 to %d", input.ErrLimit, len(columns), MaxColumns)
	}
	if t.Decimal == 0 {
		t.findDecimal(l.ahead)
	}
	if err := t.profile(l.ahead, len(columns), f.Budget); err != nil {
		return nil, err
	}
	for j, c := range columns {
		c.Profile = t.Columns[j].Profile
		t.Columns[j] = c
	}
	if t.Named = true; h.Rate > 0 {
		t.Rates = []float64{h.Rate}
	}
	return t, nil
}

// Declared reports whether t is from Declare, and so may have events to append.
func (t *Table) Declared() bool { return t.lines.filter != nil }

// AppendEvents appends those up to a sample, whose row has the given number.
func (t *Table) AppendEvents(dst []format.Event, sample int64, number int) []format.Event {
	for ; len(t.Events) > 0 && t.Events[0].Span.Start <= sample; t.Events = t.Events[1:] {
		dst = append(dst, t.Events[0])
	}
	for l := t.lines; len(l.events) > 0 && l.events[0].number <= number; l.events = l.events[1:] {
		dst = append(dst, format.PointEvent(sample, string(l.events[0].text)))
	}
	return dst
}
