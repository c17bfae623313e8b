// Package grid reads text files that are rows of numbers of a known width.
package grid

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/numeric"
)

// Read returns the rows of a file, which may be gzipped, one after another. It
// skips blank rows, comments, and the titles and headers above the first row.
func Read(r io.Reader, width int, limits input.Limits) (values []float64, err error) {
	f := &format.File{Options: format.Options{HeaderLine: -1, Layout: format.SamplesInRows}}
	if err := f.Open(r, limits); err != nil {
		return nil, err
	}
	lines, err := table.ReadLines(f)
	if err != nil {
		return nil, err
	}
	t, err := lines.Find(f)
	if err != nil {
		return nil, err
	}
	var cells [][]byte
	for {
		text, number, err := t.Next()
		if errors.Is(err, io.EOF) {
			return values, nil
		}
		if err := cmp.Or(err, f.Budget.Reserve(int64(width), 8)); err != nil {
			return nil, err
		}
		if cells = t.Cells(cells, text); len(cells) > 0 && len(cells) != width {
			return nil, fmt.Errorf("line %d: %w: the row has %d values, want %d; it starts with %.20q", number, emg.ErrRagged, len(cells), width, cells[0])
		}
		for i, cell := range cells {
			v, kind := t.Value(cell)
			switch values = append(values, v); {
			case kind == table.Ambiguous:
				return nil, fmt.Errorf("line %d: %w: the comma of %q in column %d could mark thousands or decimals; save the file with decimal points and no grouping",
					number, input.ErrFormat, cell, i+1)
			case kind != table.Number:
				return nil, fmt.Errorf("line %d: %w: %.20q in column %d is not a number", number, input.ErrFormat, cell, i+1)
			case !numeric.Finite(v):
				return nil, fmt.Errorf("line %d: %w: %v in column %d", number, emg.ErrNonFinite, v, i+1)
			}
		}
	}
}
