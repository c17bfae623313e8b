package textfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/semg-go/semg/internal/input"
)

const maxLine = 16 << 20

// A Scanner gives the lines of a text in UTF-8. The text may be UTF-8, UTF-16
// or UTF-32, and lines may end in LF, CR LF or CR. A line that is not valid
// UTF-8 is taken as Windows-1252: the code pages agree on digits and separators.
type Scanner struct {
	lines   *bufio.Scanner
	source  source
	line    []byte
	recoded []byte
	number  int
	foreign int
	err     error
}

// NewScanner returns a Scanner of r.
func NewScanner(r io.Reader) *Scanner {
	text, err := decode(r)
	s := &Scanner{source: source{r: text}, err: err}
	s.lines = bufio.NewScanner(&s.source)
	s.lines.Buffer(make([]byte, 64<<10), maxLine)
	s.lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		// What a failed read leaves behind is not a whole line.
		return splitLine(data, atEOF && !s.source.failed)
	})
	return s
}

// Scan advances to the next line, and reports whether there is one.
func (s *Scanner) Scan() bool {
	if s.err != nil {
		return false
	}
	if !s.lines.Scan() {
		if s.err = s.lines.Err(); errors.Is(s.err, bufio.ErrTooLong) {
			s.err = fmt.Errorf("%w: line %d is over %d bytes long", input.ErrFormat, s.number+1, maxLine)
		}
		return false
	}
	s.number++
	// Joined files have a byte-order mark on later lines too, and DOS ends a
	// file with Ctrl-Z.
	s.line = bytes.TrimSuffix(bytes.TrimPrefix(s.lines.Bytes(), []byte("\ufeff")), []byte("\x1a"))
	if !utf8.Valid(s.line) {
		s.recoded = s.recoded[:0]
		for _, b := range s.line {
			s.recoded = utf8.AppendRune(s.recoded, charmap.Windows1252.DecodeByte(b))
		}
		s.line, s.foreign = s.recoded, cmp.Or(s.foreign, s.number)
	}
	return true
}

// Line returns the current line without its end. It is valid until the next Scan.
func (s *Scanner) Line() []byte { return s.line }

// Number returns the number of the current line, from 1.
func (s *Scanner) Number() int { return s.number }

// Recoded returns the number of the first line that was not UTF-8, or 0.
func (s *Scanner) Recoded() int { return s.foreign }

// Err returns what stopped Scan, or nil if that was the end of the text.
func (s *Scanner) Err() error { return s.err }

func splitLine(data []byte, atEOF bool) (advance int, line []byte, err error) {
	// Most lines end in LF. The search is bounded for those that do not.
	if i := bytes.IndexByte(data[:min(len(data), 1024)], '\n'); i > 0 && bytes.IndexByte(data[:i-1], '\r') < 0 {
		if data[i-1] == '\r' {
			return i + 1, data[:i-1], nil
		}
		return i + 1, data[:i], nil
	}
	for i, b := range data {
		switch {
		case b > '\r':
		case b == '\n':
			return i + 1, data[:i], nil
		case b == '\r' && i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		case b == '\r' && (i+1 < len(data) || atEOF):
			return i + 1, data[:i], nil
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// A source remembers whether its reader ended in an error.
type source struct {
	r      io.Reader
	failed bool
}

func (s *source) Read(p []byte) (int, error) {
	n, err := s.r.Read(p)
	s.failed = err != nil && !errors.Is(err, io.EOF)
	return n, err
}
