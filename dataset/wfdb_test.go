package dataset_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
	"github.com/semg-go/semg/dataset/internal/tree/treetest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func wfdb16(values ...int16) []byte { return mattest.Encode(mattest.Little, values...) }

// readRecord reads a record whole by its header, and in blocks by r.dat.
func readRecord(t *testing.T, header string, files map[string][]byte, opt dataset.Options) *dataset.Recording {
	t.Helper()
	files["r.hea"] = []byte(header)
	dir := folderOf(t, files)
	rec, err := dataset.ReadFile(filepath.Join(dir, "r.hea"), opt)
	testkit.NoError(t, err)
	r, err := dataset.Open(filepath.Join(dir, "r.dat"), opt)
	testkit.NoError(t, err)
	expectInBlocks(t, r, rec)
	return rec
}

// The bytes are worked out from the manual page signal(5) for the samples 1, -2,
// 100 and -100.
var wfdbFormats = map[int]string{
	8:   "\xfe\xfd\x66\x80", // from 3; the last difference is clipped, and gives -28
	16:  "\x01\x00\xfe\xff\x64\x00\x9c\xff",
	24:  "\x01\x00\x00\xfe\xff\xff\x64\x00\x00\x9c\xff\xff",
	32:  "\x01\x00\x00\x00\xfe\xff\xff\xff\x64\x00\x00\x00\x9c\xff\xff\xff",
	61:  "\x00\x01\xff\xfe\x00\x64\xff\x9c",
	80:  "\x81\x7e\xe4\x1c",
	160: "\x01\x80\xfe\x7f\x64\x80\x9c\x7f",
	212: "\x01\xf0\xfe\x64\xf0\x9c",
	310: "\x02\x20\xfc\x1f\x38\x07",
	311: "\x01\xf8\x4f\x06\x9c\x03",
}

func TestWFDBSignalFormats(t *testing.T) {
	for format, content := range wfdbFormats {
		t.Run(fmt.Sprint(format), func(t *testing.T) {
			want, sum := []float64{-2, -3.5, 47.5, -52.5}, -1
			if format == 8 {
				want[3], sum = -16.5, 71
			}
			header := fmt.Sprintf("# a note\r\nr 1 360/720(5) 4 12:00:00\r\nr.dat %d 2(5)/uV 12 9 3 %d 0 biceps, left\r\n", format, sum)
			rec := readRecord(t, header, map[string][]byte{"r.dat": []byte(content)}, dataset.Options{})
			expectSignal(t, rec, 1, 360, want)
			expectWarnings(t, rec.Warnings)
			if c := rec.Channels[0]; c.Name != "biceps, left" || c.Unit != "uV" || rec.Format != dataset.FormatWFDB {
				t.Errorf("got %+v", rec.Header)
			}
		})
	}
}

// Pairs of samples straddle both the frames and the pieces that are read.
func TestLongWFDBRecordOfThreePackedSignals(t *testing.T) {
	want := sawtooth(12002, 3, 90, -1000)
	var content []byte
	for pair := range slices.Chunk(want, 2) {
		a, b := int(pair[0]), int(pair[1])
		content = append(content, byte(a), byte(a>>8&15|b>>8<<4), byte(b))
	}
	rec := readRecord(t, "r 3 500\nr.dat 212 1\nr.dat 212 1\nr.dat 212 1\n", map[string][]byte{"r.dat": content}, dataset.Options{})
	expectSignal(t, rec, 3, 500, want)
}

const twoFileHeader = "r 4 100 3\nr.dat 16x2+4 1 16 10 0 0 0 EMG a\nr.dat 16 1/g 16 0 0 24 0 acc\nb.dat 16x2:1 1 16 0 0 21 0 EMG b\nb.dat 16 1 16 0 0 6 0 label\n"

// wfdbNotes follows annot(5): a comment that sets the unit of time, a beat at 2
// with a channel, a comment at 4, and after a skip a change of rhythm.
func wfdbNotes() []byte {
	word := func(code, count int) []byte { return wfdb16(int16(uint16(code<<10 | count))) }
	return slices.Concat(word(22, 0), word(63, 23), []byte("## time resolution: 200\x00"),
		word(1, 2), word(62, 1), word(22, 2), word(63, 4), []byte("fist"),
		word(59, 0), wfdb16(1, 0), word(28, 0), word(63, 2), []byte("(N"), word(0, 0))
}

func TestWFDBWithSeveralFilesRatesAndAnnotations(t *testing.T) {
	files := map[string][]byte{
		"r.dat":    wfdb16(0, 0, 11, 12, 7, 13, 14, 8, 15, 16, 9),
		"b.dat.gz": treetest.Gzip(wfdb16(1, 2, 1, 3, 4, 2, 5, 6, 3)),
		"r.atr":    wfdbNotes(),
	}
	rec := readRecord(t, twoFileHeader, files, dataset.Options{})
	expectSignal(t, rec, 2, 200, []float64{1, 3, 2, 4, 3, 5, 4, 6})
	expectAll(t, "labels", rec.Labels, 1, 1, 2, 2)
	expectAll(t, "events", rec.Events, eventAt(2, 2, "N"), eventAt(4, 4, "fist"), eventAt(65540, 65540, "+ (N"))
	expectWarnings(t, rec.Warnings, "skewed", "signal 1 does not have the checksum")
	expectSignal(t, readRecord(t, twoFileHeader, files, dataset.Options{Columns: []string{"acc"}}), 1, 100, []float64{7, 8, 9})
}

func TestWFDBDefaultsAndMissingSamples(t *testing.T) {
	// These samples also start a MAT level 4 file.
	files := map[string][]byte{"r.dat": wfdb16(0, 0, 100, 0, 200, 0, 0, 0, 50, 0, math.MinInt16)}
	rec := readRecord(t, "r 1\nr.dat 16\n", files, dataset.Options{Missing: dataset.DropMissing})
	expectSignal(t, rec, 1, 250, []float64{0, 0, 0.5, 0, 1, 0, 0, 0, 0.25, 0})
	expectWarnings(t, rec.Warnings, "250 Hz", "not calibrated", "dropped")
}

func TestDamagedWFDB(t *testing.T) {
	for _, c := range []struct {
		header string
		cause  error
		phrase string
	}{
		{"r 1 100 9\nr.dat 16 1\n", dataset.ErrTruncated, "4 of its 9"},
		{"r 1 100\nr.dat 16 1\n", emg.ErrNonFinite, "Options.Missing"},
		{"r 1 100 99999999999\nr.dat 16 1\n", dataset.ErrLimit, "MemoryBytes"},
		{"r 1 100\nr.dat 16x999999:999999999 1\n", dataset.ErrLimit, "MemoryBytes"},
		{"r 1 100\nr.dat 16x999999 1\n", emg.ErrEmpty, "no samples"},
		{"r 999999999 100\nr.dat 16 1\n", dataset.ErrUnsupported, "9999 signals"},
		{"r 3 100\nr.dat 16 1\n", dataset.ErrTruncated, "1 of its 3"},
		{"r 2 100\nr.dat 16 1\nr.dat sixteen\n", dataset.ErrFormat, "line 3"},
		{"r 2 100\nr.dat 16 1\nr.dat 80 1\n", dataset.ErrFormat, "16 and 80"},
		{"r 1 100\nr.dat 516 1\n", dataset.ErrUnsupported, "516"},
		{"r/2 1 100 8\na 4\nb 4\n", dataset.ErrUnsupported, "segment"},
		{"r 1 100\nother.dat 16 1\n", dataset.ErrMissing, "other.dat"},
		{"r 1 100\n../r.dat 16 1\n", dataset.ErrUnsupported, "outside"},
	} {
		content := wfdb16(1, 2, 3, 4)
		if c.cause == emg.ErrNonFinite { //nolint:errorlint // it picks the case
			content = wfdb16(1, math.MinInt16)
		}
		dir := folderOf(t, map[string][]byte{"r.hea": []byte(c.header), "r.dat": content})
		expectCheap(t, func() {
			_, err := dataset.ReadFile(filepath.Join(dir, "r.hea"), dataset.Options{})
			testkit.IsError(t, err, c.cause, c.phrase)
		})
	}
	expectRefusal(t, []byte(twoFileHeader), dataset.Options{}, dataset.ErrUnsupported, "by its path")
	dir := folderOf(t, map[string][]byte{"r.hea": []byte("r 1 100\nr.dat 16 1\n"), "r.dat": wfdb16(1), "r.atr": wfdbNotes()[:30]})
	_, err := dataset.ReadFile(filepath.Join(dir, "r.dat"), dataset.Options{})
	testkit.IsError(t, err, dataset.ErrTruncated, "r.atr")
	dir = folderOf(t, map[string][]byte{"r.dat": slices.Repeat(wfdb16(-333, 258, 5, -2), 99)})
	_, err = dataset.ReadFile(filepath.Join(dir, "r.dat"), dataset.Options{})
	testkit.IsError(t, err, dataset.ErrUnsupported, "r.hea")
}

func FuzzWFDB(f *testing.F) {
	f.Add([]byte(twoFileHeader), wfdb16(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11), wfdbNotes(), byte(0))
	for format, content := range wfdbFormats {
		f.Add(fmt.Appendf(nil, "r 2 360\nr.dat %d 2(5)/uV\nr.dat %[1]d\n", format), []byte(content), wfdb16(0), byte(0x88))
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, header, samples, notes []byte, bits byte) {
		for name, content := range map[string][]byte{"r.hea": header, "r.dat": samples, "b.dat": samples, "r.atr": notes} {
			testkit.NoError(t, os.WriteFile(filepath.Join(dir, name), content, 0o600))
		}
		expectSoundOutcome(t, func() (*dataset.Recording, error) {
			return dataset.ReadFile(filepath.Join(dir, []string{"r.hea", "r.dat"}[bits>>1&1]), fuzzOptions(bits))
		})
	})
}
