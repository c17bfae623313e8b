package table

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
)

// A shape tells how far a line resembles the typical rows.
type shape struct {
	width   int  // up to the last filled cell; 0 for a blank line or a comment
	numbers int  // cells that are numeric, as those of the typical rows are
	clashes int  // cells that are text where those are numeric
	keyed   bool // whether the first cell is text
	rate    bool // whether it states a rate
}

// A matcher compares lines with the typical rows.
type matcher struct {
	Dialect
	numeric []bool
	count   int // of the numeric columns
	cells   [][]byte
}

func newMatcher(d Dialect, sample []line) *matcher {
	m := &matcher{Dialect: d}
	var votes []int
	for _, l := range sample {
		m.cells = d.Cells(m.cells, l.text)
		votes = append(votes, make([]int, max(0, len(m.cells)-len(votes)))...)
		for j, cell := range m.cells {
			if _, kind := d.Value(cell); kind.numeric() {
				votes[j] += 2
			} else if kind == Text {
				votes[j]--
			}
		}
	}
	for _, v := range votes {
		if m.numeric = append(m.numeric, v > 0); v > 0 {
			m.count++
		}
	}
	return m
}

func (m *matcher) shape(l line) (s shape) {
	if isComment(l.text) {
		return s
	}
	m.cells = m.Cells(m.cells, l.text)
	s.width = len(m.cells)
	for j, cell := range m.cells[:min(s.width, len(m.numeric))] {
		_, kind := m.Value(cell)
		switch {
		case j == 0 && kind == Text:
			s.keyed, s.rate = true, rateKey.Match(cell)
		case kind == Absent && len(bytes.Trim(cell, "-")) == 0: // a rule, or the unit of a counter
			kind = Empty
		}
		if m.numeric[j] && kind.numeric() {
			s.numbers++
		} else if m.numeric[j] && kind == Text {
			s.clashes++
		}
	}
	return s
}

func (m *matcher) isRow(s shape) bool { return s.numbers > 0 && s.clashes == 0 && !s.rate }

// isDamagedRow reports whether a line right above the rows is one of them, with
// a word for a number.
func (m *matcher) isDamagedRow(s shape, underHeader bool) bool {
	if s.rate || s.numbers == 0 || s.keyed && s.width > len(m.numeric) {
		return false
	}
	return s.numbers > s.clashes || underHeader && (!s.keyed || s.width == len(m.numeric))
}

func (m *matcher) isHeader(s shape) bool { return s.numbers == 0 && s.clashes >= max(1, m.count-1) }

// headerEnd returns the index after the line with the given number.
func headerEnd(ahead []line, number int) int {
	i, _ := slices.BinarySearchFunc(ahead, number, func(l line, n int) int {
		if l.number <= n {
			return -1
		}
		return 1
	})
	return i
}

// findStart returns the index of the first row. It would rather take a doubtful
// line for a row, which then gives an error, than drop a sample unnoticed.
func (t *Table) findStart(ahead []line, opt format.Options) (int, error) {
	from := headerEnd(ahead, opt.HeaderLine)
	m := newMatcher(t.Dialect, typical(ahead[from:], 1))
	var shapes []shape // of the lines that are not blank
	var at []int
	start := -1
	for i := from; i < len(ahead) && (start < 0 || len(shapes) < start+32); i++ {
		s := m.shape(ahead[i])
		if s.width == 0 {
			continue
		}
		switch shapes, at = append(shapes, s), append(at, i); {
		case !m.isRow(s):
		case start < 0, from == 0 && !m.isRow(shapes[len(shapes)-2]) && m.areNotes(shapes[:len(shapes)-1], start):
			start = len(shapes) - 1
		}
	}
	if start < 0 {
		return 0, fmt.Errorf("%w: no rows of numbers up to line %d", emg.ErrEmpty, ahead[len(ahead)-1].number)
	}
	underHeader := func(i int) bool { return i == 0 && from > 0 || i > 0 && m.isHeader(shapes[i-1]) }
	for start > 0 && m.isDamagedRow(shapes[start-1], underHeader(start-1)) {
		start--
	}
	if opt.HeaderLine == 0 && start+1 < len(at) && !underHeader(start) && t.numbersColumns(m, ahead[at[start]], ahead[at[start+1]]) {
		start++
	}
	return at[start], nil
}

// areNotes reports whether what looked like rows from start on are notes, such
// as "Frequency,1000": none is a full row of numbers, and the header is below.
func (m *matcher) areNotes(shapes []shape, start int) bool {
	return (start == 0 || !m.isHeader(shapes[start-1])) && slices.ContainsFunc(shapes[start:], m.isHeader) &&
		!slices.ContainsFunc(shapes[start:], func(s shape) bool { return m.isRow(s) && !s.keyed && s.numbers == m.count && s.width <= len(m.numeric) })
}

// numbersColumns reports whether a line is a header such as 0,1,2,3 or time,1,2.
func (t *Table) numbersColumns(m *matcher, first, second line) bool {
	counts := func(l line) (from float64, n int) {
		for _, cell := range t.Cells(nil, l.text) {
			v, kind := t.Value(cell)
			if kind != Number {
				continue
			}
			if n == 0 {
				from = v
			}
			if v != from+float64(n) {
				return 0, 0
			}
			n++
		}
		return from, n
	}
	from, n := counts(first)
	if _, next := counts(second); n == 0 || from != 0 && from != 1 || next >= n {
		return false
	}
	if s := m.shape(first); s.clashes > 0 || s.numbers < m.count && s.width == len(m.numeric) && len(m.cells[0]) == 0 && from == 0 {
		return true
	}
	const fewest = 4
	if n >= fewest && (from == 0 || n >= 2*fewest) {
		t.warnf("%s numbers the columns and is read as the header; if it is a sample, set Options.Text.HeaderLine to NoHeader", t.Location(first.number))
		return true
	}
	if n > 1 && from == 0 && bytes.IndexByte(second.text, '.') >= 0 {
		t.warnf("%s is read as a sample; if it numbers the columns, set Options.Text.HeaderLine", t.Location(first.number))
	}
	return false
}

// width returns the most cells that the first few rows fill, leaving out a
// lone row that is wider than the others.
func (t *Table) width(rows []line) int {
	var widths []int
	var cells [][]byte
	for _, l := range rows {
		if cells = t.Cells(cells, l.text); len(cells) > 0 && !isComment(l.text) {
			if widths = append(widths, len(cells)); len(widths) == 16 {
				break
			}
		}
	}
	first := widths[0]
	if slices.Sort(widths); len(widths) > 2 {
		return max(first, widths[len(widths)-2])
	}
	return widths[len(widths)-1]
}
