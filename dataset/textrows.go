package dataset

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/emg"
)

// textRows decodes the rows of a table.
type textRows struct {
	s        *source
	t        *table.Table
	row      *table.Row
	columns  []Column
	channels []int
	labels   textLabels
	events   []textEvents
	pace     pace
	full     int // cells in a row that lacks no column of numbers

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

func newTextRows(s *source, t *table.Table, columns []Column, chosen choice, p pace) *textRows {
	r := &textRows{s: s, t: t, row: t.NewRow(), columns: columns, channels: chosen.channels, pace: p, labels: newTextLabels(t, chosen.label)}
	use := r.row.Use
	for j, c := range t.Columns {
		if n := c.Numbers + c.Others; 2*n > t.Rows || n > 0 && t.Separator == ' ' {
			r.full = j + 1
		}
		// An analogue trigger changes all the time, and has no events to read.
		if columns[j].Role == RoleEvent && !slices.Contains(chosen.channels, j) && (!c.Fraction || 8*(c.Rises+c.Falls) < t.Rows) {
			r.events, use[j] = append(r.events, textEvents{column: j}), table.AsText
		}
	}
	if p.column >= 0 {
		use[p.column] = textUse(p.ofDay)
	}
	if slices.Contains(chosen.channels, chosen.label) {
		r.labels.column = -1
	} else if chosen.label >= 0 {
		if use[chosen.label] = textUse(r.labels.text); chosen.label == p.column {
			r.pace.column, r.pace.step = -1, 0
		}
	}
	for _, j := range chosen.channels {
		use[j] = table.AsNumber
	}
	for use[len(use)-1] == table.Skip {
		use = use[:len(use)-1]
	}
	r.row.Use = use
	return r
}

func textUse(text bool) table.Use {
	if text {
		return table.AsText
	}
	return table.AsNumber
}

func (r *textRows) decode(b *Block, n int) error {
	width := len(r.channels)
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
		if err := r.annotate(b); err != nil {
			return err
		}
		end := len(b.Signal.Data)
		b.Signal.Data = b.Signal.Data[:end+width]
		sample, values := b.Signal.Data[end:], r.row.Values
		for c, j := range r.channels {
			sample[c] = values[j]
		}
		r.given++
	}
	return nil
}

// advance fills r.row from the next line that has a sample.
func (r *textRows) advance() error {
	for {
		text, number, err := r.t.Next()
		if err != nil {
			if errors.Is(err, io.EOF) && r.footer > 0 {
				r.s.warnf("the text from %s on is not read as samples", r.t.Place(r.footer))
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
			r.s.warnf("%s is blank; blank rows are skipped, not read as missing samples", r.t.Place(r.skipped))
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
func (r *textRows) checkWidth(cells int) error {
	if cells < r.full && r.short == 0 {
		r.short = r.number
	}
	if r.t.Separator == ' ' || cells >= r.full && r.s.opt.Missing == RefuseMissing {
		return fmt.Errorf("%w: %s has fewer than the %d cells of the other rows; complete it or remove it", emg.ErrRagged, r.t.Place(r.short), r.full)
	}
	return nil
}

// annotate checks the clock of the current row, and adds its label and events.
func (r *textRows) annotate(b *Block) error {
	if p := &r.pace; p.step > 0 {
		v := r.row.Values[p.column]
		if p.ofDay {
			v = table.TimeOfDay(r.row.Texts[p.column])
		}
		if !p.keeps(v) {
			if err := p.broken(r.s, r.t.Place(r.number)); err != nil {
				return err
			}
		}
	}
	if j := r.labels.column; j >= 0 {
		label, err := r.labels.of(r.s, r.row)
		if err != nil {
			return fmt.Errorf("%s, %s: %w", r.t.Place(r.number), r.columns[j], err)
		}
		b.Labels = append(b.Labels, label)
	}
	for i := range r.events {
		if e := &r.events[i]; e.begins(r.t, r.row.Texts[e.column]) {
			b.Events = append(b.Events, Event{Span: emg.Span{Start: r.given, End: r.given}, Text: string(e.last)})
		}
	}
	return nil
}
