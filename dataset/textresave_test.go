package dataset_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/internal/textfile"
)

// A textStyle is one way of saving a table.
type textStyle struct {
	Separator, End, Title        string
	Comma, Quote, Pad, Trail     bool
	Upper, Lower, Blanks, Zipped bool
	Encoding                     int
}

var textEncodings = []encoding.Encoding{
	unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
	unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
}

func randomTextStyle(rng *rand.Rand) textStyle {
	one := func(of ...string) string { return of[rng.IntN(len(of))] }
	some := func() bool { return rng.IntN(4) == 0 }
	return textStyle{
		Separator: one(",", ", ", ";", "; ", "\t", "|", " ", "   "), End: one("\n", "\r\n", "\r"),
		Title: one("", "", "Session 2 of 3 May 2024\n\n", "# exported by hand\n", "Subject: 12\nSide: left\n"),
		Comma: some(), Quote: some(), Pad: some(), Trail: some(), Upper: some(), Lower: some(), Blanks: some(), Zipped: some(),
		Encoding: rng.IntN(len(textEncodings)),
	}
}

var textFraction = regexp.MustCompile(`^-?\d+\.\d+([eE][-+]?\d+)?$`)

// save writes a text again. Comments stay as they are, unless a spreadsheet pads them.
func (s textStyle) save(tb testing.TB, text string) []byte {
	tb.Helper()
	lines := strings.Split(strings.TrimRight(strings.ReplaceAll(text, "\r", ""), "\n"), "\n")
	last := lines[len(lines)-1]
	from := byte(',')
	if i := strings.IndexAny(last, ";\t"); i >= 0 {
		from = last[i]
	}
	width := strings.Count(last, string(from)) + 1
	rows := []string{}
	for i, line := range lines {
		var cells []string
		for _, cell := range textfile.Cells(nil, []byte(line), from) {
			cells = append(cells, s.cell(strings.ReplaceAll(string(cell), `""`, `"`)))
		}
		if strings.IndexAny(line, "#%") == 0 && !s.Pad {
			cells = []string{line}
		}
		for s.Pad && len(cells) < width {
			cells = append(cells, "")
		}
		if s.Trail {
			cells = append(cells, "")
		}
		if rows = append(rows, strings.Join(cells, s.Separator)); s.Blanks && i%7 == 3 {
			rows = append(rows, "")
		}
	}
	out := s.Title + strings.Join(rows, "\n") + "\n"
	if s.Upper {
		out = strings.ToUpper(out)
	} else if s.Lower {
		out = strings.ToLower(out)
	}
	saved, err := textEncodings[s.Encoding].NewEncoder().Bytes([]byte(strings.ReplaceAll(out, "\n", s.End)))
	testkit.NoError(tb, err)
	if !s.Zipped {
		return saved
	}
	var zipped bytes.Buffer
	z, _ := gzip.NewWriterLevel(&zipped, gzip.HuffmanOnly)
	_, err = z.Write(saved)
	testkit.NoError(tb, errors.Join(err, z.Close()))
	return zipped.Bytes()
}

func (s textStyle) cell(cell string) string {
	if s.Comma && textFraction.MatchString(cell) {
		cell = strings.Replace(cell, ".", ",", 1)
	}
	if s.Quote || strings.Contains(cell, s.Separator[:1]) || strings.Contains(cell, `"`) || cell == "" && s.Separator[0] == ' ' {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

func checkResaved(t *testing.T, text string, opt dataset.Options, times int) {
	want, err := dataset.Read(strings.NewReader(text), opt)
	testkit.NoError(t, err)
	if testing.Short() {
		times /= 8
	}
	rng := testkit.Rand(uint64(len(text)))
	for range times {
		style := randomTextStyle(rng)
		got, err := dataset.Read(bytes.NewReader(style.save(t, text)), opt)
		// Only a row of blanks that lacks cells leaves a doubt.
		if style.Separator[0] == ' ' && errors.Is(err, emg.ErrRagged) {
			continue
		}
		if err != nil {
			t.Fatalf("%#v: %v", style, err)
		}
		if got.Signal.Format() != want.Signal.Format() || !slices.Equal(got.Signal.Data, want.Signal.Data) || !slices.Equal(got.Labels, want.Labels) {
			t.Fatalf("%#v:\ngot  %s\nwant %s", style, textSummary(got), textSummary(want))
		}
	}
}

func TestResavedExportsReadTheSame(t *testing.T) {
	for _, c := range textExports {
		t.Run(c.name, func(t *testing.T) { checkResaved(t, c.text, c.opt, 24) })
	}
}

func TestResavedTablesReadTheSame(t *testing.T) {
	rng := testkit.Rand(2)
	for range 24 {
		channels, clock, header := 1+rng.IntN(5), rng.IntN(2) == 0, rng.IntN(2) == 0
		format := []string{"%.0f", "%.2f", "%.6e", "%v"}[rng.IntN(4)]
		var want []float64
		text := textOf(21, func(i, _ int) string {
			var cells []string
			if clock {
				cells = append(cells, map[bool]string{true: "Time", false: fmt.Sprint(float64(i) / 100)}[header && i == 0])
			}
			for c := range channels {
				if header && i == 0 {
					cells = append(cells, fmt.Sprint("Muscle ", c+1))
					continue
				}
				var v float64
				cells = append(cells, fmt.Sprintf(format, 50*rng.NormFloat64()))
				_, _ = fmt.Sscan(cells[len(cells)-1], &v)
				want = append(want, v)
			}
			return strings.Join(cells, ",")
		})
		rec, err := dataset.Read(strings.NewReader(text), at100)
		testkit.NoError(t, err)
		testkit.AllNear(t, text, rec.Signal.Data, want, 0, 0)
		checkResaved(t, text, at100, 16)
	}
}

func TestResavedTextOfDevicesReadsTheSame(t *testing.T) {
	eachTextSample(t, func(t *testing.T, path string, want textSample) {
		content, err := os.ReadFile(path)
		testkit.NoError(t, err)
		lines := strings.SplitAfter(string(content), "\n")
		checkResaved(t, strings.Join(lines[:min(len(lines), 330)], ""), want.options(), 12)
	})
}
