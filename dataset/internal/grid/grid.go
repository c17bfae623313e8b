// Package grid reads text files that are rows of numbers of a known width.
package grid

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/textfile"
)

// Read returns the rows of a file, which may be gzipped, one after another. It
// skips blank rows, comments, and the titles and headers above the first row.
func Read(r io.Reader, width int, limits input.Limits) ([]float64, error) {
	budget, err := input.NewBudget(limits)
	if err != nil {
		return nil, err
	}
	if r, err = expand(budget.File(r), budget); err != nil {
		return nil, err
	}
	t, lines := table{width: width, budget: budget}, textfile.NewScanner(r)
	for lines.Scan() {
		if err := t.add(lines.Line()); err != nil {
			return nil, fmt.Errorf("line %d: %w", lines.Number(), err)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if len(t.values) == 0 {
		return nil, fmt.Errorf("%w: no rows of %d numbers", emg.ErrEmpty, width)
	}
	return t.values, nil
}

// expand undoes gzip, which it knows by its content.
func expand(r io.Reader, budget *input.Budget) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	magic, err := buffered.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if string(magic) != "\x1f\x8b" {
		return buffered, nil
	}
	z, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, err
	}
	return budget.Decompressed(z), nil
}

type table struct {
	width     int
	budget    *input.Budget
	separator byte // 0 above the first row
	cells     [][]byte
	values    []float64
}

// grouped matches what could be thousands as well as a decimal comma.
var grouped = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2},\d{3}$`)

func (t *table) add(line []byte) error {
	// A row that starts with a spreadsheet's #N/A is no comment.
	if text := bytes.TrimSpace(line); bytes.HasPrefix(text, []byte("#")) && !spreadsheetError.Match(text) {
		return nil
	}
	if t.separator == 0 {
		if t.separator = t.findSeparator(line); t.separator == 0 {
			return nil
		}
	}
	if t.cells = textfile.Cells(t.cells, line, t.separator); len(t.cells) == 0 {
		return nil
	}
	if len(t.cells) != t.width {
		return fmt.Errorf("%w: the row has %d values, want %d; it starts with %.20q", emg.ErrRagged, len(t.cells), t.width, t.cells[0])
	}
	if err := t.budget.Reserve(int64(t.width), 8); err != nil {
		return err
	}
	for i, cell := range t.cells {
		v, ok := textfile.Number(cell)
		switch {
		case !ok:
			return fmt.Errorf("%w: %.20q in column %d is not a number", input.ErrFormat, cell, i+1)
		case math.IsNaN(v) || math.IsInf(v, 0):
			return fmt.Errorf("%w: %v in column %d", emg.ErrNonFinite, v, i+1)
		case bytes.IndexByte(cell, ',') >= 0 && grouped.Match(cell):
			return fmt.Errorf("%w: the comma of %q in column %d could mark thousands or decimals; save the file with decimal points and no grouping",
				input.ErrFormat, cell, i+1)
		}
		t.values = append(t.values, v)
	}
	return nil
}

var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])`)

// findSeparator returns the separator that makes the most numbers of a line, or 0
// if the line is a title: under half of a row's worth are numbers.
func (t *table) findSeparator(line []byte) (best byte) {
	most := 0
	for _, separator := range []byte(";\t| ,") {
		t.cells = textfile.Cells(t.cells, line, separator)
		numbers := 0
		for _, cell := range t.cells {
			if _, ok := textfile.Number(cell); ok {
				numbers++
			}
		}
		if numbers == t.width && len(t.cells) == t.width {
			return separator
		}
		if numbers > most && 2*numbers >= t.width {
			best, most = separator, numbers
		}
	}
	return best
}
