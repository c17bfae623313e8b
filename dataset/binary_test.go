package dataset_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/tree/treetest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// sawtooth is the signal of testdata/binary/generate.py, scaled and moved.
func sawtooth(samples, channels int, gain, offset float64) []float64 {
	x := make([]float64, samples*channels)
	for k := range x {
		x[k] = gain*float64((7*(k/channels)+3*(k%channels))%23) + offset
	}
	return x
}

// tens is the labels of that script: ten samples each of 0, 1, 2 and 3.
func tens() (labels []emg.Label) {
	for i := range 40 {
		labels = append(labels, emg.Label(i/10))
	}
	return labels
}

func binaryFixture(tb testing.TB, name string) []byte {
	tb.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", "binary", name))
	testkit.NoError(tb, err)
	return content
}

func folderOf(tb testing.TB, files map[string][]byte) string {
	tb.Helper()
	dir := tb.TempDir()
	for name, content := range files {
		testkit.NoError(tb, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		testkit.NoError(tb, os.WriteFile(filepath.Join(dir, name), content, 0o600))
	}
	return dir
}

func expectAll[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func expectSignal(t *testing.T, rec *dataset.Recording, channels int, rate float64, want []float64) {
	t.Helper()
	if got := rec.Signal.Format(); got != (emg.Format{Channels: channels, Rate: rate}) {
		t.Fatalf("got %+v, want %d channels at %v Hz; left %+v", got, channels, rate, rec.Left)
	}
	testkit.AllNear(t, "signal", rec.Signal.Data, want, 1e-12, 1e-12)
}

// expectWarnings wants a warning with each phrase, and no others.
func expectWarnings(t *testing.T, got []string, phrases ...string) {
	t.Helper()
	if !slices.EqualFunc(got, phrases, strings.Contains) {
		t.Errorf("got the warnings %q, want ones with %q", got, phrases)
	}
}

func eventAt(start, end int64, text string) dataset.Event {
	return dataset.Event{Span: emg.Span{Start: start, End: end}, Text: text}
}

// expectInBlocks holds blocks of seven samples against the whole.
func expectInBlocks(t *testing.T, r *dataset.Reader, whole *dataset.Recording) {
	t.Helper()
	var got dataset.Block
	for b, err := range r.Blocks(7) {
		testkit.NoError(t, err)
		got.Signal.Data, got.Labels, got.Events = append(got.Signal.Data, b.Signal.Data...), append(got.Labels, b.Labels...), append(got.Events, b.Events...)
	}
	testkit.NoError(t, r.Close())
	if !slices.EqualFunc(got.Signal.Data, whole.Signal.Data, func(a, b float64) bool { return a == b || a != a && b != b }) {
		t.Error("the signal differs in blocks")
	}
	expectAll(t, "labels in blocks", got.Labels, whole.Labels...)
	expectAll(t, "events in blocks", got.Events, whole.Events...)
}

// readEveryWay reads content whole, and checks that it is the same when gzipped,
// delivered a byte at a time and taken in blocks.
func readEveryWay(t *testing.T, content []byte, opt dataset.Options) *dataset.Recording {
	t.Helper()
	rec, err := dataset.Read(bytes.NewReader(content), opt)
	testkit.NoError(t, err)
	r, err := dataset.NewReader(iotest.OneByteReader(bytes.NewReader(treetest.Gzip(content))), opt)
	testkit.NoError(t, err)
	expectInBlocks(t, r, rec)
	return rec
}

func expectRefusal(t *testing.T, content []byte, opt dataset.Options, cause error, phrases ...string) {
	t.Helper()
	_, err := dataset.Read(bytes.NewReader(content), opt)
	testkit.IsError(t, err, cause, phrases...)
}

func bytesAllocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// underRaceDetector reports a build in which pools forget at random, so that
// regular expressions allocate many times their usual memory.
func underRaceDetector() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// expectCheap runs a check that may take no more than a megabyte.
func expectCheap(t *testing.T, check func()) {
	t.Helper()
	if n := bytesAllocated(check); n > 1<<20 && !underRaceDetector() {
		t.Errorf("%d bytes were allocated", n)
	}
}

// expectCutsRefused cuts a file everywhere from a byte on.
func expectCutsRefused(t *testing.T, content []byte, from int, opt dataset.Options) {
	t.Helper()
	for n := from; n < len(content); n += 1 + len(content)/200 {
		if _, err := dataset.Read(bytes.NewReader(content[:n]), opt); !errors.Is(err, dataset.ErrTruncated) {
			t.Fatalf("cut to %d of %d bytes: got %v", n, len(content), err)
		}
	}
}

var fuzzLimits = dataset.Limits{DecompressedBytes: 1 << 22, MemoryBytes: 1 << 22}

// expectSoundOutcome is what any content must give: an error with a cause, or a
// recording whose parts agree.
func expectSoundOutcome(t *testing.T, read func() (*dataset.Recording, error)) {
	t.Helper()
	var rec *dataset.Recording
	var err error
	if n := bytesAllocated(func() { rec, err = read() }); n > 32*uint64(fuzzLimits.MemoryBytes) {
		t.Fatalf("%d bytes were allocated", n)
	}
	if err != nil {
		if !slices.ContainsFunc([]error{
			dataset.ErrFormat, dataset.ErrTruncated, dataset.ErrUnsupported, dataset.ErrLimit, dataset.ErrAmbiguous, dataset.ErrMissing,
			emg.ErrEmpty, emg.ErrNonFinite, emg.ErrRagged, emg.ErrLabel, emg.ErrConfig,
		}, func(cause error) bool { return errors.Is(err, cause) }) {
			t.Fatalf("an error without a cause: %v", err)
		}
		return
	}
	testkit.NoError(t, rec.Signal.Validate())
	if len(rec.Channels) != rec.Signal.Channels || rec.Labels != nil && len(rec.Labels) != rec.Signal.Len() {
		t.Fatalf("%d columns and %d labels for %d samples of %d channels", len(rec.Channels), len(rec.Labels), rec.Signal.Len(), rec.Signal.Channels)
	}
	for _, e := range rec.Events {
		if e.Span.Start < 0 || e.Span.End < e.Span.Start {
			t.Fatalf("an event at %v", e.Span)
		}
	}
}

// fuzzOptions lets the bits of a byte reach the paths that options open.
func fuzzOptions(bits byte) dataset.Options {
	return dataset.Options{
		Rate:        []float64{0, 200}[bits&1],
		Layout:      dataset.Layout(bits >> 1 & 3 % 3),
		Missing:     []dataset.Missing{dataset.RefuseMissing, dataset.DropMissing}[bits>>3&1],
		Columns:     [][]string{nil, nil, {"1"}, {"2-3"}}[bits>>4&3],
		LabelColumn: []string{"", "", "2", "4"}[bits>>6],
		Limits:      fuzzLimits,
	}
}

func fuzzBinary(f *testing.F, seeds ...[]byte) {
	f.Helper()
	for _, seed := range seeds {
		f.Add(seed, byte(0))
		f.Add(seed, byte(0xab))
	}
	f.Fuzz(func(t *testing.T, content []byte, bits byte) {
		expectSoundOutcome(t, func() (*dataset.Recording, error) { return dataset.Read(bytes.NewReader(content), fuzzOptions(bits)) })
	})
}

func TestBinaryFilesFromDevices(t *testing.T) {
	dir := testkit.Shared(t, "data/formats")
	text, err := os.ReadFile(filepath.Join(dir, "expected.json"))
	testkit.NoError(t, err)
	var expected map[string]struct {
		Rate              float64
		Channels, Samples int
		MeanAbs           []float64 `json:"mean_abs"`
	}
	testkit.NoError(t, json.Unmarshal(text, &expected))
	expected["emg_healthy.dat"] = expected["emg_healthy.hea"]
	names := []string{"trigno.edf", "biosemi.bdf", "emg_healthy.hea", "emg_healthy.dat", "pulse_1.wav"}
	packed := map[string][]byte{}
	for _, name := range names {
		content, err := os.ReadFile(filepath.Join(dir, name))
		testkit.NoError(t, err)
		packed[name+".gz"] = treetest.Gzip(content)
	}
	packedDir := folderOf(t, packed)
	for _, name := range names {
		for _, path := range []string{filepath.Join(dir, name), filepath.Join(packedDir, name+".gz")} {
			rec, err := dataset.ReadFile(path, dataset.Options{})
			testkit.NoError(t, err)
			s, want := rec.Signal, expected[name]
			if s.Rate != want.Rate || s.Channels != want.Channels || s.Len() != want.Samples {
				t.Fatalf("%s: got %d samples of %+v, want %+v", path, s.Len(), s.Format(), want)
			}
			means := make([]float64, s.Channels)
			for k, v := range s.Data {
				means[k%s.Channels] += max(v, -v) / float64(s.Len())
			}
			testkit.AllNear(t, name, means, want.MeanAbs, 1e-9, 0)
			expectWarnings(t, rec.Warnings)
		}
	}
}
