package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/numeric"
)

// parse fills r.row from a line that is not plain. It returns the count of its
// cells, or 0 if it gives no sample.
func (r *rows) parse(text []byte) (cells int, err error) {
	if r.cells = r.t.Cells(r.cells, text); len(r.cells) == 0 {
		if r.skipped == 0 {
			r.skipped = r.number
		}
		return 0, nil
	}
	if r.t.Repeats(text) {
		r.s.Warnf("the header stands again among the rows, as in files that were joined")
		return 0, nil
	}
	if r.isFooter() {
		return 0, nil
	}
	if len(r.cells) > len(r.t.Columns) {
		return 0, fmt.Errorf("%w: %s has %d cells, but the table has %d columns; check for a separator within a cell, or set Options.Text",
			emg.ErrRagged, r.t.Location(r.number), len(r.cells), len(r.t.Columns))
	}
	for j, use := range r.row.Use {
		if r.row.Texts[j] = r.cell(j); use != table.AsNumber {
			continue
		}
		v, kind := r.t.Value(r.cell(j))
		if r.row.Values[j] = v; kind > table.Absent && j != r.Pace.Column {
			return 0, r.badCell(j, kind)
		}
	}
	if gap := slices.IndexFunc(r.Channels, func(j int) bool { return !numeric.Finite(r.row.Values[j]) }); gap >= 0 {
		if r.s.RefuseMissing {
			return 0, r.refuse(r.Channels[gap])
		}
		if !slices.ContainsFunc(r.Channels, func(j int) bool { return len(r.cell(j)) > 0 }) {
			r.blanks++
			return 0, nil
		}
	}
	if r.t.Separator == ' ' {
		return len(r.cells), nil
	}
	return 1 + bytes.Count(text, []byte{r.t.Separator}), nil
}

func (r *rows) cell(j int) []byte {
	if j < len(r.cells) {
		return r.cells[j]
	}
	return nil
}

func (r *rows) kind(j int) table.Kind {
	_, kind := r.t.Value(r.cell(j))
	return kind
}

// isFooter notes a line that has words in place of its time, as a row of totals
// does, or in place of all its samples.
func (r *rows) isFooter() bool {
	j := r.Pace.Column
	if j < 0 || r.Pace.OfDay || r.kind(j) != table.Text {
		if slices.ContainsFunc(r.Channels, func(j int) bool { return r.kind(j) != table.Text && r.kind(j) != table.Empty }) {
			return false
		}
		if j = slices.IndexFunc(r.Channels, func(j int) bool { return r.kind(j) == table.Text }); j >= 0 {
			j = r.Channels[j]
		} else if j = 0; len(r.cells) > 1 || r.kind(0) != table.Text {
			return false
		}
	}
	if r.footer == 0 {
		r.footer, r.footerError = r.number, r.badCell(j, table.Text)
	}
	return true
}

func (r *rows) badCell(j int, kind table.Kind) error {
	if kind == table.Ambiguous {
		return fmt.Errorf("%w: %s, %s: the comma of %q could mark decimals or thousands; set Options.Text.Decimal",
			input.ErrAmbiguous, r.t.Location(r.number), r.t.Columns[j], r.cell(j))
	}
	return fmt.Errorf("%w: %s, %s: %.40q is not a number; correct it, or set Options.Columns or Options.Text",
		input.ErrFormat, r.t.Location(r.number), r.t.Columns[j], r.cell(j))
}

// refuse returns the error for a value of column j that is missing. If it is
// the end of that channel, the signal ends there instead, unless that would
// leave out most of the others.
func (r *rows) refuse(j int) error {
	location := r.t.Location(r.number)
	if len(r.cell(j)) > 0 {
		return fmt.Errorf("%w: %s, %s: the value is %q; set Options.Missing", emg.ErrNonFinite, location, r.t.Columns[j], r.cell(j))
	}
	missing := fmt.Errorf("%w: %s, %s: the cell is empty; set Options.Missing, or leave the column out with Options.Columns", emg.ErrNonFinite, location, r.t.Columns[j])
	if r.t.Separator == ' ' && j >= len(r.cells) { // blanks do not show which cell is missing
		return missing
	}
	isNumber := func(j int) bool { return r.kind(j) == table.Number }
	var more int64
	for {
		if slices.ContainsFunc(r.Channels, isNumber) {
			more++
		}
		if isNumber(j) || more > r.given {
			return missing
		}
		text, _, err := r.t.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		r.cells = r.t.Cells(r.cells, text)
	}
	switch {
	case more > 0 && r.footer > 0:
		return r.footerError
	case more > 0:
		r.s.Warnf("the signal ends before %s, as %s does; KeepMissing gives the %d more samples of other channels", location, r.t.Columns[j], more)
	case !r.t.Columns[j].OwnRate: // a column with a rate of its own has a length of its own
		r.s.Warnf("the channels end before %s, while other columns go on", location)
	}
	return io.EOF
}

// addBlank adds a sample for one of the rows without values.
func (r *rows) addBlank(b *format.Block) {
	for range r.Channels {
		b.Signal.Data = append(b.Signal.Data, math.NaN())
	}
	if r.Label >= 0 {
		b.Labels = append(b.Labels, emg.Unknown)
	}
	r.Pace.OnTime(math.NaN())
	r.blanks--
	r.given++
}
