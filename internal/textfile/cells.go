package textfile

import (
	"bytes"
	"strconv"
	"strings"
)

// Separator returns the likeliest separator of a line that holds no decimal
// comma, such as a header: the commonest of comma, semicolon, tab and bar, or
// else a space.
func Separator(line []byte) byte {
	best, most := byte(' '), 0
	for _, sep := range []byte(",;\t|") {
		if n := bytes.Count(line, []byte{sep}); n > most {
			best, most = sep, n
		}
	}
	return best
}

// Cells splits a line into dst, without copying. A sep of space stands for any
// run of blanks. Cells lose the blanks and the double quotes around them, a
// separator between quotes is text, and empty cells at the end are dropped, so
// that a blank row has none.
func Cells(dst [][]byte, line []byte, sep byte) [][]byte {
	dst = dst[:0]
	start, quoted := 0, false
	for i := 0; i <= len(line); i++ {
		if i < len(line) {
			b := line[i]
			quoted = quoted != (b == '"')
			if quoted || b != sep && (sep != ' ' || b != '\t') {
				continue
			}
		}
		if sep != ' ' || i > start {
			dst = append(dst, Unquote(line[start:i]))
		}
		start = i + 1
	}
	for len(dst) > 0 && len(dst[len(dst)-1]) == 0 {
		dst = dst[:len(dst)-1]
	}
	return dst
}

// Unquote returns a cell without the blanks and the double quotes around it.
func Unquote(cell []byte) []byte {
	cell = bytes.TrimSpace(cell)
	if n := len(cell); n >= 2 && cell[0] == '"' && cell[n-1] == '"' {
		return bytes.TrimSpace(cell[1 : n-1])
	}
	return cell
}

var plainNumber = strings.NewReplacer(",", ".", "\u2212", "-")

// Number parses a cell as a decimal number, which may have a decimal comma or a
// typographic minus, but no grouping of thousands. NaN and Inf are numbers.
func Number(cell []byte) (v float64, ok bool) {
	if bytes.ContainsAny(cell, "xX_") { // Go's own spellings
		return 0, false
	}
	if bytes.ContainsAny(cell, ",\u2212") {
		cell = []byte(plainNumber.Replace(string(cell)))
	}
	v, err := strconv.ParseFloat(string(cell), 64)
	return v, err == nil
}
