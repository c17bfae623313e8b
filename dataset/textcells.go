package dataset

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/emg"
)

// parse fills r.row from a line that is not plain. It returns the count of its
// cells, or 0 if it gives no sample.
func (r *textRows) parse(text []byte) (cells int, err error) {
	if r.cells = r.t.Cells(r.cells, text); len(r.cells) == 0 {
		if r.skipped == 0 {
			r.skipped = r.number
		}
		return 0, nil
	}
	if r.t.Repeats(text) {
		r.s.warnf("the header stands again among the rows, as in files that were joined")
		return 0, nil
	}
	if r.isFooter() {
		return 0, nil
	}
	if len(r.cells) > len(r.columns) {
		return 0, fmt.Errorf("%w: %s has %d cells, but the table has %d columns; check for a separator within a cell, or set Options.Text",
			emg.ErrRagged, r.t.Place(r.number), len(r.cells), len(r.columns))
	}
	for j, use := range r.row.Use {
		if r.row.Texts[j] = r.cell(j); use != table.AsNumber {
			continue
		}
		v, kind := r.t.Value(r.cell(j))
		if r.row.Values[j] = v; kind > table.Absent && j != r.pace.column {
			return 0, r.badCell(j, kind)
		}
	}
	if gap := slices.IndexFunc(r.channels, func(j int) bool { return notFinite(r.row.Values[j]) }); gap >= 0 {
		if r.s.opt.Missing == RefuseMissing {
			return 0, r.refuse(r.channels[gap])
		}
		if !slices.ContainsFunc(r.channels, func(j int) bool { return len(r.cell(j)) > 0 }) {
			r.blanks++
			return 0, nil
		}
	}
	if r.t.Separator == ' ' {
		return len(r.cells), nil
	}
	return 1 + bytes.Count(text, []byte{r.t.Separator}), nil
}

func (r *textRows) cell(j int) []byte {
	if j < len(r.cells) {
		return r.cells[j]
	}
	return nil
}

func (r *textRows) kind(j int) table.Kind {
	_, kind := r.t.Value(r.cell(j))
	return kind
}

// isFooter notes a line that has words in place of its time, as a row of totals
// does, or in place of all its samples.
func (r *textRows) isFooter() bool {
	j := r.pace.column
	if j < 0 || r.pace.ofDay || r.kind(j) != table.Text {
		if slices.ContainsFunc(r.channels, func(j int) bool { return r.kind(j) != table.Text && r.kind(j) != table.Empty }) {
			return false
		}
		if j = slices.IndexFunc(r.channels, func(j int) bool { return r.kind(j) == table.Text }); j >= 0 {
			j = r.channels[j]
		} else if j = 0; len(r.cells) > 1 || r.kind(0) != table.Text {
			return false
		}
	}
	if r.footer == 0 {
		r.footer, r.footerError = r.number, r.badCell(j, table.Text)
	}
	return true
}

func (r *textRows) badCell(j int, kind table.Kind) error {
	if kind == table.Ambiguous {
		return fmt.Errorf("%w: %s, %s: the comma of %q could mark decimals or thousands; set Options.Text.Decimal",
			ErrAmbiguous, r.t.Place(r.number), r.columns[j], r.cell(j))
	}
	return fmt.Errorf("%w: %s, %s: %.40q is not a number; correct it, or set Options.Columns or Options.Text",
		ErrFormat, r.t.Place(r.number), r.columns[j], r.cell(j))
}

// refuse returns the error for a value of column j that is missing. If it is
// the end of that channel, the signal ends there instead, unless that would
// leave out most of the others.
func (r *textRows) refuse(j int) error {
	place := r.t.Place(r.number)
	if len(r.cell(j)) > 0 {
		return fmt.Errorf("%w: %s, %s: the value is %q; set Options.Missing", emg.ErrNonFinite, place, r.columns[j], r.cell(j))
	}
	missing := fmt.Errorf("%w: %s, %s: the cell is empty; set Options.Missing", emg.ErrNonFinite, place, r.columns[j])
	if r.t.Separator == ' ' && j >= len(r.cells) { // blanks do not show which cell is missing
		return missing
	}
	isNumber := func(j int) bool { return r.kind(j) == table.Number }
	var more int64
	for {
		if slices.ContainsFunc(r.channels, isNumber) {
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
		r.s.warnf("the signal ends before %s, as %s does; KeepMissing gives the %d more samples of other channels", place, r.columns[j], more)
	case r.t.Columns[j].Rate == 0: // a column with a rate of its own has a length of its own
		r.s.warnf("the channels end before %s, while other columns go on", place)
	}
	return io.EOF
}

// addBlank adds a sample for one of the rows without values.
func (r *textRows) addBlank(b *Block) {
	for range r.channels {
		b.Signal.Data = append(b.Signal.Data, math.NaN())
	}
	if r.labels.column >= 0 {
		b.Labels = append(b.Labels, emg.Unknown)
	}
	r.pace.keeps(math.NaN())
	r.blanks--
	r.given++
}
