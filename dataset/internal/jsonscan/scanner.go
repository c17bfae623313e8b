// Package jsonscan reads JSON that is mostly arrays of numbers, as a stream and
// within a budget. It checks the syntax of what it skips, and holds none of it.
package jsonscan

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/semg-go/semg/internal/input"
)

const (
	bufferSize = 32 << 10
	// maxToken bounds a number, and a string that is not skipped.
	maxToken = 4 << 10
)

// A Scanner reads one JSON value. The caller says what it expects next.
type Scanner struct {
	r       io.Reader
	budget  *input.Budget
	storage []byte
	buf     []byte // the unread part of storage
	read    int64  // bytes taken from r
	err     error  // from r, due once buf is used up
	depth   int
	text    []byte // the latest string, with its quotes
}

// New returns a scanner of UTF-8 text that keeps to the depth and the memory of
// a budget.
func New(r io.Reader, budget *input.Budget) *Scanner {
	return &Scanner{r: r, budget: budget, storage: make([]byte, bufferSize)}
}

// Object reads an object. Member must read or skip the value of each key.
func (s *Scanner) Object(member func(key string) error) error {
	return s.sequence('{', '}', "an object", func() error {
		key, err := s.Text()
		if err == nil {
			err = s.expect(':', "a colon")
		}
		if err != nil {
			return err
		}
		return member(key)
	})
}

// Text reads a string.
func (s *Scanner) Text() (string, error) {
	if err := s.quoted(true); err != nil {
		return "", err
	}
	var text string
	err := json.Unmarshal(s.text, &text)
	return text, err
}

// Null reads a null if one is next, and reports whether it has.
func (s *Scanner) Null() bool { return s.word("null") }

// Skip passes over a value.
func (s *Scanner) Skip() error {
	switch c, _ := s.peek(); {
	case c == '{':
		return s.sequence('{', '}', "an object", func() error {
			err := s.quoted(false)
			if err == nil {
				err = s.expect(':', "a colon")
			}
			if err != nil {
				return err
			}
			return s.Skip()
		})
	case c == '[':
		return s.sequence('[', ']', "an array", s.Skip)
	case c == '"':
		return s.quoted(false)
	case c >= 'f' && (s.word("null") || s.word("true") || s.word("false")):
		return nil
	}
	_, err := s.numeral("a value")
	return err
}

// End reads the end of the stream, which lets a decompressor verify its checksum.
func (s *Scanner) End() error {
	if _, ok := s.peek(); ok || !errors.Is(s.err, io.EOF) {
		return s.unexpected("the end of the file")
	}
	return nil
}

// sequence reads items between brackets, with commas between them.
func (s *Scanner) sequence(open, closing byte, what string, item func() error) error {
	if err := s.expect(open, what); err != nil {
		return err
	}
	s.depth++
	defer func() { s.depth-- }()
	if err := s.budget.Nest(s.depth); err != nil {
		return err
	}
	if s.take(closing) {
		return nil
	}
	for {
		if err := item(); err != nil {
			return err
		}
		if !s.take(',') {
			return s.expect(closing, "a comma or a closing bracket")
		}
	}
}

// quoted reads a string, and leaves it in s.text if it is to be kept.
func (s *Scanner) quoted(keep bool) error {
	if err := s.expect('"', "a string"); err != nil {
		return err
	}
	s.text = append(s.text[:0], '"')
	for {
		if !s.fill(len(`\u0000`)) && !bytes.ContainsRune(s.buf, '"') {
			s.buf = nil // the file ends inside the string, perhaps inside an escape
		}
		n := characterSize(s.buf)
		if n == 0 {
			return s.unexpected("the rest of a string")
		}
		character := s.buf[:n]
		s.buf = s.buf[n:]
		if keep {
			if s.text = append(s.text, character...); len(s.text) > maxToken {
				return fmt.Errorf("%w: a string of over %d bytes at byte %d", input.ErrFormat, maxToken, s.offset())
			}
		}
		if character[0] == '"' {
			return nil
		}
	}
}

// characterSize returns the length of the byte or the escape that starts b, or 0
// if a string cannot hold it.
func characterSize(b []byte) int {
	switch {
	case len(b) == 0 || b[0] < ' ':
		return 0
	case b[0] != '\\':
		return 1
	}
	n := len(`\n`)
	if len(b) > 1 && b[1] == 'u' {
		n = len(`\u0000`)
	}
	if len(b) < n || !json.Valid(fmt.Appendf(nil, `"%s"`, b[:n])) {
		return 0
	}
	return n
}

// word reads w if it is next.
func (s *Scanner) word(w string) bool {
	s.peek()
	whole := s.fill(len(w))
	n := min(len(w), len(s.buf))
	if string(s.buf[:n]) != w[:n] {
		return false
	}
	s.buf = s.buf[n:] // also a word that the file cuts short, which is truncation
	return whole
}

func (s *Scanner) expect(c byte, what string) error {
	if !s.take(c) {
		return s.unexpected(what)
	}
	return nil
}

// take reads c if it is next.
func (s *Scanner) take(c byte) bool {
	if next, ok := s.peek(); !ok || next != c {
		return false
	}
	s.buf = s.buf[1:]
	return true
}

// peek passes over white space and returns the next byte, if there is one.
func (s *Scanner) peek() (byte, bool) {
	for len(s.buf) > 0 || s.fill(1) {
		for i, c := range s.buf {
			if !isSpace(c) {
				s.buf = s.buf[i:]
				return c, true
			}
		}
		s.buf = nil
	}
	return 0, false
}

func isSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\n' || c == '\r' || c == '\t') }

// fill reads until n bytes are buffered, and reports whether there were so many.
func (s *Scanner) fill(n int) bool {
	for len(s.buf) < n && s.err == nil {
		held := copy(s.storage, s.buf)
		var got int
		got, s.err = s.r.Read(s.storage[held:])
		s.buf, s.read = s.storage[:held+got], s.read+int64(got)
	}
	return len(s.buf) >= n
}

func (s *Scanner) offset() int64 { return s.read - int64(len(s.buf)) }

// unexpected explains why what the caller wants is not next.
func (s *Scanner) unexpected(want string) error {
	const shown = 16
	s.fill(shown)
	switch {
	case s.err != nil && !errors.Is(s.err, io.EOF) && len(s.buf) < shown:
		return s.err
	case len(s.buf) == 0:
		return fmt.Errorf("%w: it ends at byte %d, before %s", input.ErrTruncated, s.offset(), want)
	}
	return fmt.Errorf("%w: want %s at byte %d, got %q", input.ErrFormat, want, s.offset(), s.buf[:min(len(s.buf), shown)])
}
