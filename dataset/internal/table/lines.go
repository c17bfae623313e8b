package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/semg-go/semg/dataset/internal/format"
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

// Lines gives the lines of a text that were read ahead, and then the others.
type Lines struct {
	ahead  []line
	source *textfile.Scanner
	turned *turned // replaces the source once the table is transposed
	joined []byte
	ended  bool // whether ahead reaches the end of the text

	filter     Filter
	unfiltered []line // what was ahead when the filter was set
	events     []line // from the filter, for rows that are yet to be given
	stopped    error  // by the filter
}

// ReadLines reads ahead in a text.
func ReadLines(f *format.File) (*Lines, error) {
	l := &Lines{source: textfile.NewScanner(f)}
	err := l.readAhead(f.Budget)
	if errors.Is(err, input.ErrFormat) {
		err = cmp.Or(l.refuseBinary(), err)
	}
	return l, err
}

// Head returns the starts of up to n lines from the next on.
func (l *Lines) Head(n int) (head []string) {
	const longest = 2048
	for _, next := range l.ahead[:min(n, len(l.ahead))] {
		head = append(head, string(next.text[:min(len(next.text), longest)]))
	}
	return head
}

// Take returns the next line and its number. The error at the end is io.EOF.
func (l *Lines) Take() (text string, number int, err error) {
	b, number, err := l.next()
	return string(b), number, err
}

// PutBack undoes the last Take.
func (l *Lines) PutBack(text string, number int) {
	l.ahead = slices.Insert(l.ahead, 0, line{[]byte(text), number})
}

func (l *Lines) readAhead(budget *input.Budget) error {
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

func (l *Lines) next() ([]byte, int, error) {
	if len(l.ahead) == 0 && l.filter == nil {
		return l.scan() // a call less for each row of a plain table
	}
	if len(l.ahead) == 0 {
		return l.read()
	}
	first := l.ahead[0]
	l.ahead = l.ahead[1:]
	return first.text, first.number, nil
}

func (l *Lines) read() (text []byte, number int, err error) {
	if l.filter == nil {
		return l.scan()
	}
	for l.stopped == nil {
		if len(l.unfiltered) > 0 {
			text, number, l.unfiltered = l.unfiltered[0].text, l.unfiltered[0].number, l.unfiltered[1:]
		} else if text, number, err = l.scan(); err != nil {
			return nil, 0, err
		}
		var events []string
		text, events, l.stopped = l.filter(text, number)
		for _, e := range events {
			l.events = append(l.events, line{[]byte(e), number})
		}
		if text != nil && l.stopped == nil {
			return text, number, nil
		}
	}
	return nil, 0, l.stopped
}

func (l *Lines) scan() ([]byte, int, error) {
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

// refuseBinary reports first lines that have control characters, or that are
// largely neither ASCII nor UTF-8.
func (l *Lines) refuseBinary() error {
	size, controls, high, digits := 0, 0, 0, 0
	for _, next := range l.ahead[:min(len(l.ahead), 64)] {
		for _, b := range next.text {
			switch size++; {
			case b < '\t' || b > '\r' && b < '\x1a':
				controls++
			case b >= utf8.RuneSelf:
				high++
			case b-'0' <= 9:
				digits++
			}
		}
	}
	if controls > 2+size/100 || l.source.Recoded() > 0 && size > 256 && 3*high > size && 16*digits < size {
		return ErrBinary
	}
	return nil
}

// ErrBinary reports a file that is no text.
var ErrBinary = fmt.Errorf("%w: binary content of no known format; export it as CSV, EDF or C3D, or if it is bare samples set Options.Raw", input.ErrUnsupported)
