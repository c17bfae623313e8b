package grid

import (
	"bytes"
	"compress/gzip"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/testkit"
)

func zipped(tb testing.TB, text string) string {
	tb.Helper()
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	_, err := z.Write([]byte(text))
	testkit.NoError(tb, err)
	testkit.NoError(tb, z.Close())
	return b.String()
}

const clean = "1.5,-2.5,3\n4,5,6\n"

func TestFormsOfOneTable(t *testing.T) {
	for _, text := range []string{
		clean,
		zipped(t, clean),
		"\ufeff1.5, -2.5, 3,\r\n\r\n4, 5, 6,",
		"Recording 7\na;b;c\n1,5;-2,5;3\n;;\n4;5;6\n",
		"# 9 9 9\n1,5  -2,5  3\n# a note\n4 5 6\n",
		"\"1,5\",\"-2,5\",\"3\"\r4,5,6\r",
		"1.5e0\t-2.5\t+3\n4\t5\t6\n",
	} {
		if got, err := Read(strings.NewReader(text), 3, input.Limits{}); err != nil || !slices.Equal(got, []float64{1.5, -2.5, 3, 4, 5, 6}) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		text   string
		limits input.Limits
		cause  error
		phrase string
	}{
		{"", input.Limits{}, emg.ErrEmpty, "empty"},
		{"1,2\n", input.Limits{}, emg.ErrRagged, "line 1: "},
		{clean + "7,8", input.Limits{}, emg.ErrRagged, "line 3: "},
		{"#N/A,2,3\n" + clean, input.Limits{}, input.ErrFormat, "column 1"},
		{clean + "7,,9\n", input.Limits{}, input.ErrFormat, "column 2"},
		{clean + "7,8,NaN\n", input.Limits{}, emg.ErrNonFinite, "column 3"},
		{"1,234;2;3\n", input.Limits{}, input.ErrFormat, "thousands"},
		{clean, input.Limits{MemoryBytes: 40}, input.ErrLimit, "MemoryBytes"},
		{clean, input.Limits{FileBytes: 12}, input.ErrLimit, "FileBytes"},
		{zipped(t, clean), input.Limits{DecompressedBytes: 12}, input.ErrLimit, "DecompressedBytes"},
	} {
		_, err := Read(strings.NewReader(c.text), 3, c.limits)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(clean)
	f.Add(zipped(f, clean))
	f.Fuzz(func(t *testing.T, text string) {
		values, err := Read(strings.NewReader(text), 3, input.Limits{DecompressedBytes: 1 << 20})
		if err == nil {
			testkit.NoError(t, emg.Signal{Data: values, Channels: 3, Rate: 1}.Validate())
		}
	})
}
