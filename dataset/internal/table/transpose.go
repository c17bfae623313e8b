package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/internal/input"
)

// liesAcross reports whether each row is a channel. Without a header, a table
// is taken so if it is wider than any electrode grid and has far fewer rows.
func (t *Table) liesAcross(rows []line, width int, named bool, layout format.Layout) (bool, error) {
	const widestBand, widestGrid = 32, 512
	if layout != format.DetectLayout || named || width <= widestBand || width <= len(rows) || !t.lines.ended && width <= widestGrid {
		return layout == format.ChannelsInRows, nil
	}
	if width <= widestGrid || width < 4*len(rows) {
		return false, fmt.Errorf("%w: %d rows of %d values could be samples or channels; set Options.Layout", input.ErrAmbiguous, len(rows), width)
	}
	t.warnf("each row is read as a channel, as it has %d values; Options.Layout can say otherwise", width)
	return true, nil
}

// transpose reads the whole table, and makes a line of each of its columns.
func (t *Table) transpose(budget *input.Budget) error {
	turned := &turned{separator: t.Separator}
	if t.Separator == ' ' || t.Separator == ',' {
		turned.separator = '\t'
	}
	var cells [][]byte
	for {
		text, _, err := t.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		if cells = t.Cells(cells, text); len(cells) == 0 {
			continue
		}
		if len(turned.rows) == MaxColumns {
			return fmt.Errorf("%w: over %d rows as channels; check Options.Layout", input.ErrLimit, MaxColumns)
		}
		if err := budget.Reserve(int64(len(text)), 1); err != nil {
			return err
		}
		turned.rows = append(turned.rows, bytes.Join(cells, []byte{'\n'}))
	}
	t.Separator, t.transposed, t.lines.turned = turned.separator, true, turned
	return t.lines.readAhead(budget)
}

// turned gives the columns of a table as lines.
type turned struct {
	rows      [][]byte // what is left of each, with a line end between cells
	separator byte
	number    int
	line      []byte
}

func (t *turned) next() ([]byte, int, error) {
	t.line = t.line[:0]
	left := false
	for i, row := range t.rows {
		left = left || len(row) > 0
		var cell []byte
		cell, t.rows[i], _ = bytes.Cut(row, []byte{'\n'})
		t.line = append(append(t.line, cell...), t.separator)
	}
	if !left {
		return nil, 0, io.EOF
	}
	t.number++
	return t.line, t.number, nil
}
