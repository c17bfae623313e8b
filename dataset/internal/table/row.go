package table

import (
	"bytes"
	"encoding/binary"

	"github.com/semg-go/semg/internal/textfile"
)

// Use is what is wanted of a column.
type Use byte

// The uses.
const (
	Skip Use = iota
	AsNumber
	AsText
)

// A Row scans plain lines in one pass. Its slices have an element for each column.
type Row struct {
	Use    []Use     // may be cut short after the last column that is wanted
	Values []float64 // of the columns that are used as numbers
	Texts  [][]byte  // of those that are used as text

	separator, mark byte
	fraction        []bool // whether a column has had any
	spare           [][]byte
}

// NewRow returns a Row that skips every column.
func (t *Table) NewRow() *Row {
	n := len(t.Columns)
	r := &Row{Use: make([]Use, n), Values: make([]float64, n), Texts: make([][]byte, n), separator: t.Separator, mark: t.mark()}
	for _, c := range t.Columns {
		r.fraction = append(r.fraction, c.Fraction)
	}
	return r
}

// Scan fills in the wanted columns and returns the count of cells. It gives up
// on a line that is not plain, which is then one for Cells and Value. It may read
// the spare capacity of text.
func (r *Row) Scan(text []byte) (cells int, ok bool) {
	sep, mark, i := r.separator, r.mark, 0
	if mark == sep { // such a mark stands only between quotes
		mark = 0xff
	}
	values := r.Values[:len(r.Use)]
	for j, use := range r.Use {
		if i > len(text) {
			return 0, false
		}
		for i < len(text) && text[i] == ' ' {
			i++
		}
		if use != AsNumber {
			if i = r.scanText(text, i, j); i < 0 {
				return 0, false
			}
			continue
		}
		if !r.fraction[j] && i+8 <= cap(text) {
			v, size := shortInteger(binary.LittleEndian.Uint64(text[i : i+8]))
			if end := i + size; size > 0 && (end == len(text) || end < len(text) && text[end] == sep) {
				values[j], i = v, end+1
				continue
			}
		}
		v, end := scanNumber(text, i, mark)
		if end < 0 || end < len(text) && text[end] != sep {
			if v, end = r.scanWrapped(text, i, mark); end < 0 {
				return 0, false
			}
		}
		values[j], i = v, end+1
	}
	if i >= len(text) {
		return len(r.Use) + len(text) + 1 - i, true
	}
	return r.countRest(text[i:])
}

// scanWrapped scans a number that has quotes around it or blanks after it.
func (r *Row) scanWrapped(text []byte, i int, mark byte) (v float64, end int) {
	if i < len(text) && text[i] == '"' {
		if v, end = scanNumber(text, i+1, r.mark); end < 0 || end == len(text) || text[end] != '"' {
			return 0, -1
		}
		end++
	} else if v, end = scanNumber(text, i, mark); end < 0 {
		return 0, -1
	}
	for end < len(text) && text[end] != r.separator {
		if text[end] != ' ' {
			return 0, -1
		}
		end++
	}
	return v, end
}

// scanText passes over the cell of column j and returns the start of the next, or -1.
func (r *Row) scanText(text []byte, i, j int) int {
	start, quoted, sep := i, false, r.separator
	for ; i < len(text) && (text[i] != sep || quoted); i++ {
		if c := text[i]; c == '"' {
			quoted = !quoted
		} else if c == '\t' && sep == ' ' {
			return -1
		}
	}
	if r.Use[j] == AsText {
		r.Texts[j] = textfile.Unquote(text[start:i])
	}
	return i + 1
}

// countRest counts the cells of a line, of which rest follows the wanted ones.
// Beyond the width of the table they must be empty.
func (r *Row) countRest(rest []byte) (cells int, ok bool) {
	sep := r.separator
	if sep == ' ' || bytes.IndexByte(rest, '"') >= 0 {
		r.spare = textfile.Cells(r.spare, rest, sep)
		cells = len(r.Use) + len(r.spare)
		return cells, cells <= len(r.Values)
	}
	cells = len(r.Use) + 1 + bytes.Count(rest, []byte{sep})
	for n, i := cells, len(rest)-1; n > len(r.Values) && i >= 0; i-- {
		if rest[i] == sep {
			n--
		} else if rest[i] != ' ' {
			return 0, false
		}
	}
	return cells, true
}
