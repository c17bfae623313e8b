package device

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/semg-go/semg/internal/textfile"
)

// A shape is what the lines of one sensor have in common.
type shape struct {
	leading, numbers, trailing int // cells of text, of numbers and of text again
	decimalComma               bool
	names                      []string // in a line of name:value pairs
}

func (s shape) equal(t shape) bool {
	return s.leading == t.leading && s.numbers == t.numbers && s.trailing == t.trailing && slices.Equal(s.names, t.names)
}

func (s shape) width() int { return s.leading + s.numbers + s.trailing }

// shapeOf reads a line with the separator that gives it the longest run of numbers.
func shapeOf(line []byte, decimalComma bool) (best shape) {
	if names := pairNames(line); names != nil {
		return shape{numbers: len(names), names: names}
	}
	for _, separator := range []byte(";\t|, ") {
		if separator == ',' && decimalComma {
			continue
		}
		s := shape{decimalComma: decimalComma || separator == ';' && bytes.Contains(line, []byte(";")) && bytes.Contains(line, []byte(","))}
		for _, cell := range textfile.Cells(nil, line, separator) {
			_, ok := textfile.Number(cell)
			switch ok = ok && (s.decimalComma || !bytes.Contains(cell, []byte(","))); {
			case ok && s.trailing == 0:
				s.numbers++
			case s.numbers == 0:
				s.leading++
			default:
				s.trailing++
			}
		}
		if s.numbers > best.numbers || s.decimalComma && s.numbers > 1 {
			if best = s; s.decimalComma && s.numbers > 1 {
				break
			}
		}
	}
	return best
}

const pairSeparators = ",;| \t"

// cutPair takes name:value, as the Arduino plotter reads it, off the start of a line.
func cutPair(line []byte) (name, value, rest []byte, ok bool) {
	name, rest, ok = bytes.Cut(line, []byte(":"))
	rest = bytes.TrimLeft(rest, " \t")
	end := bytes.IndexAny(rest, pairSeparators)
	if end < 0 {
		end = len(rest)
	}
	return bytes.TrimSpace(name), rest[:end], bytes.TrimLeft(rest[end:], pairSeparators), ok
}

// pairNames returns the names of a line that consists of pairs, or else nil.
func pairNames(line []byte) (names []string) {
	for len(line) > 0 {
		name, value, rest, ok := cutPair(line)
		_, number := textfile.Number(value)
		if !ok || !number || !utf8.Valid(name) || !bytes.ContainsFunc(name, unicode.IsLetter) || bytes.ContainsAny(name, ",;|") {
			return nil
		}
		names, line = append(names, string(name)), rest
	}
	return names
}

// unnamer is the stage that turns lines of name:value pairs into lines of values.
// It marks a line with other names, so that the decoder takes it as garbled.
type unnamer struct {
	names     []string
	line, out []byte
}

func (u *unnamer) Process(p []byte, emit func([]byte) error) error {
	u.out = u.out[:0]
	for _, b := range p {
		if b != '\n' && b != '\r' {
			if len(u.line) < maxLine {
				u.line = append(u.line, b)
			}
			continue
		}
		if line, start := bytes.TrimSpace(u.line), len(u.out); len(line) > 0 && !u.appendValues(line) {
			u.out = append(append(u.out[:start], '?'), line...)
		}
		u.out, u.line = append(u.out, b), u.line[:0]
	}
	return emit(u.out)
}

func (u *unnamer) appendValues(line []byte) bool {
	for _, want := range u.names {
		name, value, rest, ok := cutPair(line)
		if !ok || string(name) != want {
			return false
		}
		u.out, line = append(append(u.out, value...), ','), rest
	}
	u.out = u.out[:len(u.out)-1]
	return len(line) == 0
}

func (u *unnamer) Flush(emit func([]byte) error) error {
	line := u.line
	u.line = u.line[:0]
	return emit(line)
}
