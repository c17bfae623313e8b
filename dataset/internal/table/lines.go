package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/textfile"
)

// The layout is found from aheadLines lines. Long lines make that fewer.
const (
	aheadLines  = 4096
	aheadBytes  = 1 << 20
	fewestLines = 512
	mostBytes   = 32 << 20
)

type line struct {
	text   []byte
	number int
}

// lines gives the lines that were read ahead, and then the others.
type lines struct {
	ahead  []line
	source *textfile.Scanner
	turned *turned // replaces the source once the table is transposed
	joined []byte
	ended  bool // whether ahead reaches the end of the text
}

func (l *lines) readAhead(budget *input.Budget) error {
	l.ahead, l.ended = nil, false
	var store []byte
	for size := 0; len(l.ahead) < aheadLines && size < mostBytes && (size < aheadBytes || len(l.ahead) < fewestLines); {
		text, number, err := l.read()
		if l.ended = errors.Is(err, io.EOF); l.ended {
			break
		}
		size += len(text)
		if err := cmp.Or(err, budget.Check(int64(size), 1)); err != nil {
			return err
		}
		if len(text) >= cap(store)-len(store) {
			store = make([]byte, 0, max(len(text)+1, 16<<10))
		}
		l.ahead = append(l.ahead, line{append(store[len(store):], text...), number})
		store = append(store[:len(store)+len(text)], '\n') // the end keeps Row.Scan from digits of the next line
	}
	return nil
}

func (l *lines) next() ([]byte, int, error) {
	if len(l.ahead) == 0 {
		return l.read()
	}
	first := l.ahead[0]
	l.ahead = l.ahead[1:]
	return first.text, first.number, nil
}

func (l *lines) read() ([]byte, int, error) {
	if l.turned != nil {
		return l.turned.next()
	}
	if !l.source.Scan() {
		return nil, 0, cmp.Or(l.source.Err(), io.EOF)
	}
	text, number := l.source.Line(), l.source.Number()
	if bytes.IndexByte(text, '"') < 0 || !endsInQuotes(text) || isComment(text) {
		return text, number, nil
	}
	const mostBreaks = 16
	l.joined = append(l.joined[:0], text...)
	for i := 0; i < mostBreaks && l.source.Scan(); i++ {
		l.joined = append(append(l.joined, ' '), l.source.Line()...)
		if bytes.Count(l.joined, quote)%2 == 0 {
			return l.joined, number, nil
		}
	}
	return nil, 0, cmp.Or(l.source.Err(), fmt.Errorf("%w: line %d opens a quote that is not closed", input.ErrFormat, number))
}

var quote = []byte{'"'}

// endsInQuotes reports whether the last cell of a line opens a quote and leaves
// it open. A quote elsewhere, as for inches, is text.
func endsInQuotes(text []byte) bool {
	if bytes.Count(text, quote)%2 == 0 {
		return false
	}
	before := text[:bytes.LastIndexByte(text, '"')]
	return len(before) == 0 || bytes.IndexByte([]byte(",;\t|"), before[len(before)-1]) >= 0
}

const commentMarks = "#%/`"

// spreadsheetError matches a cell such as #N/A or #DIV/0!, which starts no comment.
var spreadsheetError = regexp.MustCompile(`^#(N/A|NV|[A-Z/0]+[!?])`)

func isComment(text []byte) bool {
	text = bytes.TrimLeft(text, " \t\"")
	if len(text) == 0 {
		return false
	}
	switch text[0] {
	case '#':
		return !spreadsheetError.Match(text)
	case '%':
		return true
	}
	return bytes.HasPrefix(text, []byte("//")) || bytes.HasPrefix(text, []byte("```"))
}
