package jsonscan_test

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/semg-go/semg/dataset/internal/jsonscan"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/testkit"
)

func scanner(tb testing.TB, r io.Reader, limits input.Limits) *jsonscan.Scanner {
	tb.Helper()
	budget, err := input.NewBudget(limits)
	testkit.NoError(tb, err)
	return jsonscan.New(r, budget)
}

// FuzzAgainstEncodingJSON holds the syntax, the numbers and the strings against
// the standard library's.
func FuzzAgainstEncodingJSON(f *testing.F) {
	for _, seed := range []string{
		`{"a": [1, {"b": null}, true, false, "x\"\u00e9\\"], "": {}}`, `[]`, `"\ud83d\ude00\n"`, `"\x"`, `"\u12g4"`, "\"\n\"",
		`[0,-1,127,-128,9999,12345,-0,1.5,1e2,-2E-3, 7 ,8]`, `[1,01,2,3]`, `[1,-,2,3,4]`, `[1,-01,2,3]`, `[1,,2,3,4]`, `[1,2,3,]`,
		`[1 2]`, `[1.]`, `[.5]`, `[+1]`, `[1e]`, `[NaN]`, `{"a":1,}`, `{"a" 1}`, `{a:1}`, `[1]]`, `nul`, `nulll`, ``, `[1,2`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if len(text) > 4000 { // the scanner bounds its tokens
			return
		}
		for _, wrap := range []func(io.Reader) io.Reader{iotest.DataErrReader, iotest.OneByteReader} {
			start := func() *jsonscan.Scanner { return scanner(t, wrap(bytes.NewReader(text)), input.Limits{Depth: 4000}) }
			s := start()
			if ok := s.Skip() == nil && s.End() == nil; ok != json.Valid(text) {
				t.Fatalf("%q: accepted is %v", text, ok)
			}

			s = start()
			got, err := s.Numbers(make([]float64, 0, 4))
			ok := err == nil && s.End() == nil
			var want []float64
			if json.Unmarshal(text, &want) == nil && !bytes.Contains(text, []byte("null")) && (!ok || !slices.Equal(got, want)) {
				t.Fatalf("%q: got %v, %v, want %v", text, got, err, want)
			}
			if ok && !json.Valid(text) {
				t.Fatalf("%q is accepted as numbers", text)
			}

			var wantText *string
			if json.Unmarshal(text, &wantText) == nil && wantText != nil {
				if got, err := start().Text(); err != nil || got != *wantText {
					t.Fatalf("%q: got %q, %v", text, got, err)
				}
			}
		}
	})
}

func TestNumbersAcrossBuffers(t *testing.T) {
	rng := testkit.Rand(1)
	want := make([]float64, 50_000)
	for i := range want {
		if want[i] = float64(rng.IntN(256) - 128); rng.IntN(50) == 0 {
			want[i] = rng.NormFloat64() * 1e-7
		}
	}
	compact, _ := json.Marshal(want)
	indented, _ := json.MarshalIndent(want, "\r\t", " ")
	for _, text := range [][]byte{compact, indented} {
		got, err := scanner(t, iotest.HalfReader(bytes.NewReader(text)), input.Limits{}).Numbers(nil)
		testkit.NoError(t, err)
		testkit.AllNear(t, "numbers", got, want, 0, 0)
	}
}

func TestNumbersAsMATLABWritesThem(t *testing.T) {
	s := scanner(t, strings.NewReader(`7 null [1,null]`), input.Limits{})
	lone, _ := s.Numbers(nil)
	none, _ := s.Numbers(nil)
	gap, err := s.Numbers(nil)
	if err != nil || !slices.Equal(lone, []float64{7}) || len(none) != 0 || len(gap) != 2 || !math.IsNaN(gap[1]) {
		t.Errorf("got %v, %v, %v and %v", lone, none, gap, err)
	}
}

func TestErrors(t *testing.T) {
	skip := (*jsonscan.Scanner).Skip
	numbers := func(s *jsonscan.Scanner) error { _, err := s.Numbers(nil); return err }
	text := func(s *jsonscan.Scanner) error { _, err := s.Text(); return err }
	for _, c := range []struct {
		text   string
		read   func(*jsonscan.Scanner) error
		cause  error
		phrase string
	}{
		{`[1, x]`, numbers, input.ErrFormat, `want a number at byte 4, got "x]"`},
		{`[1, -`, numbers, input.ErrTruncated, "ends at byte 5"},
		{`{"a": "b`, skip, input.ErrTruncated, "the rest of a string"},
		{`[[[[1]]]]`, skip, input.ErrLimit, "Depth"},
		{"[" + strings.Repeat("1,", 200) + "1]", numbers, input.ErrLimit, "MemoryBytes"},
		{strings.Repeat("1", 5000), skip, input.ErrFormat, "a number of over"},
		{`"` + strings.Repeat("a", 5000) + `"`, text, input.ErrFormat, "a string of over"},
	} {
		err := c.read(scanner(t, strings.NewReader(c.text), input.Limits{Depth: 3, MemoryBytes: 800}))
		testkit.IsError(t, err, c.cause, c.phrase)
	}

	s := scanner(t, io.MultiReader(strings.NewReader("{}"), iotest.ErrReader(iotest.ErrTimeout)), input.Limits{})
	testkit.NoError(t, s.Skip())
	testkit.IsError(t, s.End(), iotest.ErrTimeout)
}
