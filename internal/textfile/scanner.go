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
	lines   *bufio.Scanner // gives many whole lines at once
	rest    []byte         // of those
	plain   bool           // whether they need nothing but splitting at LF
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
		return wholeLines(data, atEOF && !s.source.failed)
	})
	return s
}

// Scan advances to the next line, and reports whether there is one.
func (s *Scanner) Scan() bool {
	if len(s.rest) == 0 && !s.fill() {
		return false
	}
	s.number++
	var end int
	if s.plain {
		end = bytes.IndexByte(s.rest, '\n')
		if s.line, s.rest = s.rest[:end], s.rest[end+1:]; end > 0 && s.line[end-1] == '\r' {
			s.line = s.line[:end-1]
		}
		return true
	}
	if end = bytes.IndexAny(s.rest, "\r\n"); end < 0 {
		end = len(s.rest)
	}
	s.line, s.rest = s.rest[:end], bytes.TrimPrefix(bytes.TrimPrefix(s.rest[end:], cr), lf)
	s.clean()
	return true
}

var cr, lf = []byte("\r"), []byte("\n")

func (s *Scanner) fill() bool {
	if s.err != nil {
		return false
	}
	if !s.lines.Scan() {
		if s.err = s.lines.Err(); errors.Is(s.err, bufio.ErrTooLong) {
			s.err = fmt.Errorf("%w: line %d is over %d bytes long", input.ErrFormat, s.number+1, maxLine)
		}
		return false
	}
	b := s.lines.Bytes()
	s.rest = b
	s.plain = bytes.HasSuffix(b, lf) && bytes.IndexByte(b, "\ufeff"[0]) < 0 && bytes.IndexByte(b, '\x1a') < 0 && utf8.Valid(b) &&
		(bytes.IndexByte(b, '\r') < 0 || bytes.Count(b, cr) == bytes.Count(b, []byte("\r\n")))
	return true
}

// clean makes the current line UTF-8 without marks.
func (s *Scanner) clean() {
	// Joined files have a byte-order mark on later lines too, and DOS ends a
	// file with Ctrl-Z.
	s.line = bytes.TrimSuffix(bytes.TrimPrefix(s.line, []byte("\ufeff")), []byte("\x1a"))
	if !utf8.Valid(s.line) {
		s.recoded = s.recoded[:0]
		for _, b := range s.line {
			s.recoded = utf8.AppendRune(s.recoded, charmap.Windows1252.DecodeByte(b))
		}
		s.line, s.foreign = s.recoded, cmp.Or(s.foreign, s.number)
	}
}

// Line returns the current line without its end. It is valid until the next Scan.
func (s *Scanner) Line() []byte { return s.line }

// Number returns the number of the current line, from 1.
func (s *Scanner) Number() int { return s.number }

// Recoded returns the number of the first line that was not UTF-8, or 0.
func (s *Scanner) Recoded() int { return s.foreign }

// Err returns what stopped Scan, or nil if that was the end of the text.
func (s *Scanner) Err() error { return s.err }

// wholeLines splits off all the lines that have ended. A CR at the end of the
// data may yet be followed by LF.
func wholeLines(data []byte, atEOF bool) (advance int, lines []byte, err error) {
	end := len(data)
	if !atEOF {
		end = bytes.LastIndexAny(bytes.TrimSuffix(data, cr), "\r\n") + 1
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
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
