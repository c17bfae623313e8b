package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/testkit"
)

func lines(r io.Reader) ([]string, error) {
	var got []string
	s := NewScanner(r)
	for s.Scan() {
		got = append(got, fmt.Sprintf("%d:%s", s.Number(), s.Line()))
	}
	return got, s.Err()
}

// wide encodes text in units of width bytes.
func wide(text string, width int, bigEndian bool) string {
	var out []byte
	for _, u := range utf16.Encode([]rune(text)) {
		unit := []byte{byte(u), byte(u >> 8), 0, 0}[:width]
		if bigEndian {
			slices.Reverse(unit)
		}
		out = append(out, unit...)
	}
	return string(out)
}

func TestEncodingsAndLineEnds(t *testing.T) {
	const text, mark = "EMG µV\n\n1,2\n", "\ufeff"
	want := []string{"1:EMG µV", "2:", "3:1,2"}
	for name, saved := range map[string]string{
		"plain":           text,
		"no last end":     strings.TrimSpace(text),
		"CR LF":           strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(text, "\n", "\r"),
		"Ctrl-Z":          strings.TrimSpace(text) + "\x1a",
		"UTF-8 mark":      mark + text,
		"Windows-1252":    strings.ReplaceAll(text, "µ", "\xb5"),
		"UTF-16LE":        wide(mark+text, 2, false),
		"UTF-16BE":        wide(mark+text, 2, true),
		"UTF-16LE, plain": wide(text, 2, false),
		"UTF-16BE, plain": wide(text, 2, true),
		"UTF-32LE":        wide(mark+text, 4, false),
		"UTF-32BE":        wide(mark+text, 4, true),
	} {
		got, err := lines(strings.NewReader(saved))
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestLineEndAcrossReads(t *testing.T) {
	got, err := lines(iotest.OneByteReader(strings.NewReader(strings.Repeat("1\r\n", sniffSize))))
	if err != nil || len(got) != sniffSize {
		t.Errorf("got %d lines, %v; want %d", len(got), err, sniffSize)
	}
}

func TestFailedReadGivesNoHalfLine(t *testing.T) {
	broken := errors.New("the disk is gone")
	for _, whole := range []int{0, sniffSize} {
		text := strings.NewReader(strings.Repeat("1,23\n", whole) + "1,2")
		got, err := lines(io.MultiReader(text, iotest.ErrReader(broken)))
		testkit.IsError(t, err, broken)
		if len(got) != whole {
			t.Errorf("got %d lines, want %d", len(got), whole)
		}
	}
}

func TestEndlessLine(t *testing.T) {
	_, err := lines(bytes.NewReader(bytes.Repeat([]byte("1"), maxLine+1)))
	testkit.IsError(t, err, input.ErrFormat, "line 1")
}

func TestCells(t *testing.T) {
	for line, want := range map[string]string{
		`a,b,c`:             `["a" "b" "c"]`,
		` a , "b" ,,c,, `:   `["a" "b" "" "c"]`,
		`"1,5";2;3;`:        `["1,5" "2" "3"]`,
		`"1,5",2`:           `["1,5" "2"]`,
		"a b\t\tc":          `["a b" "" "c"]`,
		`a|b`:               `["a" "b"]`,
		`  a   "b c"  d `:   `["a" "b c" "d"]`,
		"\u00a01\u00a0,\"2": `["1" "\"2"]`,
		`,,,`:               `[]`,
		``:                  `[]`,
	} {
		if got := fmt.Sprintf("%q", Cells(nil, []byte(line), Separator([]byte(line)))); got != want {
			t.Errorf("%q: got %s, want %s", line, got, want)
		}
	}
}

func TestNumber(t *testing.T) {
	for cell, want := range map[string]float64{"-12": -12, "+3.50": 3.5, "0,25": 0.25, "−1,5E2": -150, ".5": 0.5} {
		if got, ok := Number([]byte(cell)); !ok || got != want {
			t.Errorf("%q: got %v, %v; want %v", cell, got, ok, want)
		}
	}
	for _, cell := range []string{"", "-", "1.234,5", "1,2,3", "1 000", "0x1p2", "1_0", "5 mV", "1e999"} {
		if got, ok := Number([]byte(cell)); ok {
			t.Errorf("%q: got %v, want no number", cell, got)
		}
	}
}

func TestRowsAllocateNothing(t *testing.T) {
	line := []byte(`-12, 3.5,"7",1e-3`)
	var cells [][]byte
	if n := testing.AllocsPerRun(10, func() {
		cells = Cells(cells, line, ',')
		for _, cell := range cells {
			Number(cell)
		}
	}); n != 0 {
		t.Errorf("a row allocates %v times", n)
	}
}
