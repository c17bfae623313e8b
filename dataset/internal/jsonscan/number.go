package jsonscan

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/semg-go/semg/internal/input"
)

// Number reads a number. A null, which is how MATLAB writes NaN, gives NaN, and
// a number beyond the range of a float64 gives an infinity.
func (s *Scanner) Number() (float64, error) {
	if s.Null() {
		return math.NaN(), nil
	}
	text, err := s.numeral("a number")
	if err != nil {
		return 0, err
	}
	v, _ := strconv.ParseFloat(string(text), 64) // the syntax is checked
	return v, nil
}

// Numbers reads an array of numbers into dst, whose growth counts against the
// budget. A null is an empty array, and a lone number an array of one, as MATLAB
// writes it.
func (s *Scanner) Numbers(dst []float64) ([]float64, error) {
	dst = dst[:0]
	add := func() error {
		dst = s.integers(dst)
		if len(dst) == cap(dst) {
			more := max(len(dst), 16)
			if err := s.budget.Reserve(int64(more), 8); err != nil {
				return err
			}
			dst = slices.Grow(dst, more)
		}
		v, err := s.Number()
		dst = append(dst, v)
		return err
	}
	if s.Null() {
		return dst, nil
	}
	var err error
	if c, _ := s.peek(); c == '[' {
		err = s.sequence('[', ']', "an array", add)
	} else if err = s.budget.Reserve(1, 8); err == nil {
		var v float64
		v, err = s.Number()
		dst = append(dst, v)
	}
	return dst, err
}

// integers is the fast path of Numbers. It appends short integers that a comma
// follows, for as long as they are buffered and dst has room.
func (s *Scanner) integers(dst []float64) []float64 {
	const longest = len("-999,")
	b := s.buf
	for len(b) >= longest && len(dst) < cap(dst) {
		if isSpace(b[0]) {
			b = b[1:]
			continue
		}
		first, sign := 0, 1
		if b[0] == '-' {
			first, sign = 1, -1
		}
		end, v := first, 0
		for ; end < longest-1 && isDigit(b[end]); end++ {
			v = 10*v + int(b[end]-'0')
		}
		if b[end] != ',' || end == first || b[first] == '0' && end > 1 { // also -0 and 01
			break
		}
		dst, b = append(dst, float64(sign*v)), b[end+1:]
	}
	s.buf = b
	return dst
}

// numeral reads the text of a number, which is valid until the next read.
func (s *Scanner) numeral(want string) ([]byte, error) {
	s.peek()
	s.fill(maxToken + 1)
	n, complete := numeralSize(s.buf[:min(len(s.buf), maxToken+1)])
	if n > maxToken {
		return nil, fmt.Errorf("%w: a number of over %d bytes at byte %d", input.ErrFormat, maxToken, s.offset())
	}
	text := s.buf[:n]
	if complete || n == len(s.buf) { // a number that the file cuts short is truncation
		s.buf = s.buf[n:]
	}
	if !complete {
		return nil, s.unexpected(want)
	}
	return text, nil
}

// numeralSize returns how much of b fits the grammar of a JSON number, and
// whether that much is one.
func numeralSize(b []byte) (n int, complete bool) {
	either := func(x, y byte) bool {
		found := n < len(b) && (b[n] == x || b[n] == y)
		if found {
			n++
		}
		return found
	}
	digits := func() bool {
		from := n
		for n < len(b) && isDigit(b[n]) {
			n++
		}
		return n > from
	}
	either('-', '-')
	complete = either('0', '0') || digits()
	if complete && either('.', '.') {
		complete = digits()
	}
	if complete && either('e', 'E') {
		either('+', '-')
		complete = digits()
	}
	return n, complete
}

func isDigit(c byte) bool { return c-'0' <= 9 }
