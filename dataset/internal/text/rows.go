// Package text reads the rows of a delimited text as samples.
package text

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/export"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// Open reads a delimited text up to its samples.
func Open(s *format.File) (*format.Table, error) {
	t, name, err := export.Open(s)
	if err != nil {
		return nil, err
	}
	return &format.Table{Format: name, Table: &t.Table, Start: func(c column.Selection) (format.Decoder, error) { return newRows(s, t, c), nil }}, nil
}

// rows decodes the rows of a table.
type rows struct {
	column.Selection
	s       *format.File
	t       *table.Table
	row     *table.Row
	labelOf func([]byte) (emg.Label, error) // nil if the labels are numbers
	classes int                             // the column that names the labels, or 0
	named   map[emg.Label]bool
	events  []markers
	full    int // cells in a row that lacks no column of numbers

	declared bool // whether the table itself has events

	number int      // of the current line
	cells  [][]byte // of the last line that was not plain
	given  int64    // samples

	// What is harmless at the end of the table, but not if more rows follow.
	short, footer int   // lines with too few cells, and with no sample
	skipped       int   // the first blank line, or -1 once it is reported
	footerError   error // what is wrong with the footer
	blanks        int64 // rows without a value in any channel
	waiting       bool  // whether the current row waits behind blanks
}

func newRows(s *format.File, t *table.Table, chosen column.Selection) *rows {
	r := &rows{Selection: chosen, s: s, t: t, row: t.NewRow(), named: map[emg.Label]bool{}, declared: t.Declared()}
	use := r.row.Use
	for j, c := range t.Columns {
		if n := c.Numbers + c.Others; 2*n > t.Rows || n > 0 && t.Separator == ' ' {
			r.full = j + 1
		}
		// An analogue trigger changes all the time, and has no events to read.
		if c.Role == column.Event && !slices.Contains(r.Channels, j) && (!c.Fraction || 8*(c.Rises+c.Falls) < t.Rows) {
			r.events, use[j] = append(r.events, markers{column: j, idle: c.Idle}), table.AsText
		}
	}
	if r.Pace.Column >= 0 {
		use[r.Pace.Column] = textUse[r.Pace.OfDay]
	}
	if r.Label >= 0 {
		r.useLabels()
	}
	for _, j := range r.Channels {
		use[j] = table.AsNumber
	}
	for use[len(use)-1] == table.Skip {
		use = use[:len(use)-1]
	}
	r.row.Use = use
	return r
}

func (r *rows) useLabels() {
	columns, use := r.t.Columns, r.row.Use
	if c := columns[r.Label]; c.Texts > 0 || c.Numbers == 0 || c.Fraction {
		r.labelOf = r.s.Labeler()
	}
	if use[r.Label] = textUse[r.labelOf != nil]; r.Label == r.Pace.Column {
		r.Pace = column.Pace{Column: -1}
	}
	if j := r.Label + 1; j < len(use) && r.labelOf == nil && strings.EqualFold(columns[j].Name, "class") && columns[j].Texts > 0 && !slices.Contains(r.Channels, j) {
		r.classes, use[j] = j, table.AsText
	}
}

var textUse = map[bool]table.Use{true: table.AsText, false: table.AsNumber}

func (r *rows) Decode(b *format.Block, n int) error {
	width, annotated := len(r.Channels), r.declared || r.Pace.Step > 0 || r.Label >= 0 || len(r.events) > 0
	b.Signal.Data = slices.Grow(b.Signal.Data, n*width)
	for range n {
		if !r.waiting {
			if err := r.advance(); err != nil {
				return err
			}
		}
		if r.waiting = r.blanks > 0; r.waiting {
			r.addBlank(b)
			continue
		}
		if annotated {
			if err := r.annotate(b); err != nil {
				return err
			}
		}
		end := len(b.Signal.Data)
		b.Signal.Data = b.Signal.Data[:end+width]
		sample, values := b.Signal.Data[end:], r.row.Values
		for c, j := range r.Channels {
			sample[c] = values[j]
		}
		r.given++
	}
	return nil
}

// advance fills r.row from the next line that has a sample.
func (r *rows) advance() error {
	for {
		text, number, err := r.t.Next()
		if err != nil {
			if errors.Is(err, io.EOF) && len(r.t.Events) > 0 {
				r.s.Warnf("%d events lie after the last sample and are left out", len(r.t.Events))
			}
			if errors.Is(err, io.EOF) && r.footer > 0 {
				r.s.Warnf("the text from %s on is not read as samples", r.t.Location(r.footer))
			}
			return err
		}
		r.number = number
		cells, ok := r.row.Scan(text)
		if !ok {
			if cells, err = r.parse(text); err != nil {
				return err
			}
			if cells == 0 {
				continue
			}
		}
		if r.skipped > 0 {
			r.s.Warnf("%s is blank; blank rows are skipped, not read as missing samples", r.t.Location(r.skipped))
			r.skipped = -1
		}
		if r.footer > 0 || r.short > 0 || cells < r.full {
			return cmp.Or(r.footerError, r.checkWidth(cells))
		}
		return nil
	}
}

// checkWidth lets the last columns end early, but not lack a cell and go on: the
// cell that is missing may be any of the row.
func (r *rows) checkWidth(cells int) error {
	if cells < r.full && r.short == 0 {
		r.short = r.number
	}
	if r.t.Separator == ' ' || cells >= r.full && r.s.RefuseMissing {
		return fmt.Errorf("%w: %s has fewer than the %d cells of the other rows; complete it or remove it", emg.ErrRagged, r.t.Location(r.short), r.full)
	}
	return nil
}

// annotate checks the clock of the current row, and adds its label and events.
func (r *rows) annotate(b *format.Block) error {
	if r.declared {
		b.Events = r.t.AppendEvents(b.Events, r.given, r.number)
	}
	if p := &r.Pace; p.Step > 0 {
		v := r.row.Values[p.Column]
		if p.OfDay {
			v = table.TimeOfDay(r.row.Texts[p.Column])
		}
		if !p.OnTime(v) {
			if err := p.Broken(r.t.Location(r.number), r.s.Warnf); err != nil {
				return err
			}
		}
	}
	if j := r.Label; j >= 0 {
		label, err := r.label()
		if err != nil {
			return fmt.Errorf("%s, %s: %w", r.t.Location(r.number), r.t.Columns[j], err)
		}
		if b.Labels = append(b.Labels, label); r.classes > 0 {
			r.nameClass(label)
		}
	}
	for i := range r.events {
		if e := &r.events[i]; e.begins(r.t, r.row.Texts[e.column]) {
			b.Events = append(b.Events, format.PointEvent(r.given, string(e.last)))
		}
	}
	return nil
}

// label returns that of the current row. Whole numbers are labels as they stand.
func (r *rows) label() (emg.Label, error) {
	switch v := r.row.Values[r.Label]; {
	case r.labelOf != nil:
		return r.labelOf(r.row.Texts[r.Label])
	case math.IsNaN(v):
		return emg.Unknown, nil
	case v != math.Trunc(v) || math.Abs(v) > math.MaxInt32:
		return 0, fmt.Errorf("%w: the label %v is not a whole number of 32 bits; set Options.LabelColumn or Options.Columns", input.ErrFormat, v)
	default:
		return emg.Label(v), nil
	}
}

// nameClass takes the name of a label from the column beside it, as WriteCSV has it.
func (r *rows) nameClass(label emg.Label) {
	const most = 1 << 10
	if label < 0 || label >= most || r.named[label] {
		return
	}
	for len(r.s.Classes) <= int(label) {
		r.s.Classes = append(r.s.Classes, emg.Classes(nil).Name(emg.Label(len(r.s.Classes))))
	}
	r.s.Classes[label], r.named[label] = column.Unguard(strings.ReplaceAll(string(r.row.Texts[r.classes]), `""`, `"`)), true
}

// markers finds the events in a column of markers.
type markers struct {
	column int
	idle   float64
	last   []byte
}

// begins reports whether a cell starts an event: it differs from the one above,
// and is neither empty, zero nor idle.
func (e *markers) begins(t *table.Table, cell []byte) bool {
	if bytes.Equal(cell, e.last) {
		return false
	}
	e.last = append(e.last[:0], cell...)
	v, kind := t.Value(cell)
	return kind > table.Absent || v != 0 && v != e.idle && !math.IsNaN(v)
}
