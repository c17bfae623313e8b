package dataset_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// checkTextBlocks compares a reading in blocks of n with a whole one.
func checkTextBlocks(t *testing.T, text io.Reader, opt dataset.Options, n int, want *dataset.Recording) {
	t.Helper()
	r, err := dataset.NewReader(text, opt)
	testkit.NoError(t, err)
	var got dataset.Recording
	for b, err := range r.Blocks(n) {
		testkit.NoError(t, err)
		if int(b.Start)*b.Signal.Channels != len(got.Signal.Data) || b.Signal.Len() > n {
			t.Fatalf("a block of %d starts at %d, after %d values", b.Signal.Len(), b.Start, len(got.Signal.Data))
		}
		got.Signal.Data, got.Labels, got.Events = append(got.Signal.Data, b.Signal.Data...), append(got.Labels, b.Labels...), append(got.Events, b.Events...)
	}
	same := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
	if !slices.EqualFunc(got.Signal.Data, want.Signal.Data, same) || !slices.Equal(got.Labels, want.Labels) || !slices.Equal(got.Events, want.Events) {
		t.Fatalf("blocks of %d give %v, %v, %v; want %s", n, got.Signal.Data, got.Labels, got.Events, textSummary(want))
	}
}

func TestTextInBlocks(t *testing.T) {
	for _, c := range slices.Concat(plainTables, textExports) {
		want, err := dataset.Read(strings.NewReader(c.text), c.opt)
		testkit.NoError(t, err)
		for _, n := range []int{1, 3} {
			checkTextBlocks(t, iotest.OneByteReader(strings.NewReader(c.text)), c.opt, n, want)
		}
	}
}

func TestTextBlocksAllocateNothing(t *testing.T) {
	text := "Time (s),EMG,Marker,Gesture\n" + textOf(10_000, func(i, x int) string { return fmt.Sprint(float64(i)/1000, ",", float64(x)/7, ",,fist") })
	r, err := dataset.NewReader(strings.NewReader(text), dataset.Options{})
	testkit.NoError(t, err)
	if n := testing.AllocsPerRun(90, func() { _, err = r.Next(100) }); n > 0 || err != nil {
		t.Errorf("%v allocations for a block, and the error %v", n, err)
	}
}

func TestTextReadErrorIsNotAnEnd(t *testing.T) {
	broken := errors.New("unplugged")
	for _, rows := range []int{3, 5000} {
		_, err := dataset.Read(io.MultiReader(strings.NewReader(strings.Repeat("1,-2\n", rows)+"3,4"), iotest.ErrReader(broken)), at100)
		testkit.IsError(t, err, broken)
	}
}

func FuzzText(f *testing.F) {
	for i, c := range slices.Concat(plainTables, textExports) {
		f.Add([]byte(c.text[:min(len(c.text), 700)]), uint16(i*i))
	}
	causes := []error{
		dataset.ErrFormat, dataset.ErrTruncated, dataset.ErrUnsupported, dataset.ErrLimit, dataset.ErrAmbiguous, dataset.ErrMissing,
		emg.ErrEmpty, emg.ErrNonFinite, emg.ErrRagged, emg.ErrRate, emg.ErrConfig,
	}
	f.Fuzz(func(t *testing.T, text []byte, choices uint16) {
		pick := func(n uint16) uint16 {
			i := choices % n
			choices /= n
			return i
		}
		opt := dataset.Options{
			Rate: []float64{100, 0}[pick(2)], Missing: dataset.Missing(pick(3)), Layout: dataset.Layout(pick(3)),
			Columns: [][]string{nil, nil, {"2", "1"}}[pick(3)], LabelColumn: []string{"", "", "1", "3"}[pick(4)],
			Text:   dataset.TextOptions{HeaderLine: []int{0, 0, -1, 2}[pick(4)], Decimal: []rune{0, '.', ','}[pick(3)], Separator: []rune{0, ',', ' '}[pick(3)]},
			Limits: dataset.Limits{DecompressedBytes: 1 << 20, MemoryBytes: 1 << 24},
		}
		rec, err := dataset.Read(bytes.NewReader(text), opt)
		if err != nil {
			if !slices.ContainsFunc(causes, func(cause error) bool { return errors.Is(err, cause) }) {
				t.Fatalf("an error without a cause: %v", err)
			}
			return
		}
		s := rec.Signal
		if s.Len() == 0 || s.Channels != len(rec.Channels) || len(s.Data)%s.Channels != 0 || !(s.Rate > 0) || math.IsInf(s.Rate, 0) || rec.Labels != nil && len(rec.Labels) != s.Len() {
			t.Fatalf("an inconsistent recording: %s", textSummary(rec))
		}
		if opt.Missing != dataset.KeepMissing && slices.ContainsFunc(s.Data, func(v float64) bool { return v*0 != 0 }) {
			t.Fatalf("a value is not finite: %v", s.Data)
		}
		checkTextBlocks(t, bytes.NewReader(text), opt, 2, rec)
	})
}

func BenchmarkText(b *testing.B) {
	rows := 100_000
	if testing.Short() {
		rows = 1000
	}
	for _, c := range []struct {
		name, cell     string
		rows, channels int
	}{
		{"counts", "%.0f", rows, 8}, {"decimals", "%.6f", rows, 8}, {"exponents", "%.6e", rows, 8}, {"full", "%v", rows, 8},
		{"one column", "%.0f", rows, 1}, {"one trial", "%.0f", 1000, 8},
	} {
		b.Run(c.name, func(b *testing.B) {
			var text []byte
			for i, v := range testkit.Noise(testkit.Rand(1), c.rows, c.channels, 1).Data {
				if text = append(fmt.Appendf(text, c.cell, 30*v), ','); (i+1)%c.channels == 0 {
					text[len(text)-1] = '\n'
				}
			}
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				_, err := dataset.Read(bytes.NewReader(text), at100)
				testkit.NoError(b, err)
			}
		})
	}
}
