package dataset_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// npyFiles returns the members of an archive, without their extension.
func npyFiles(tb testing.TB, name string) map[string][]byte {
	tb.Helper()
	content := binaryFixture(tb, name)
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	testkit.NoError(tb, err)
	files := map[string][]byte{}
	for _, f := range archive.File {
		r, err := f.Open()
		testkit.NoError(tb, err)
		files[strings.TrimSuffix(f.Name, ".npy")], err = io.ReadAll(r)
		testkit.NoError(tb, err)
	}
	return files
}

func npzOf(tb testing.TB, arrays ...[]byte) []byte {
	tb.Helper()
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for i, array := range arrays {
		name := []string{"emg", "fs", "label", "time", fmt.Sprint("other", i)}[min(i, 4)]
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name + ".npy"})
		testkit.NoError(tb, err)
		_, err = w.Write(array)
		testkit.NoError(tb, err)
	}
	testkit.NoError(tb, archive.Close())
	return b.Bytes()
}

func npyOf(descr, order, shape string, dataBytes int) []byte {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': (%s)}\n", descr, order, shape)
	return append(append([]byte("\x93NUMPY\x01\x00"), byte(len(header)), 0), header+strings.Repeat("\x01", dataBytes)...)
}

func TestNumPyTypesAndOrders(t *testing.T) {
	files := npyFiles(t, "types.npz")
	if len(files) != 36 {
		t.Fatalf("got %d arrays", len(files))
	}
	for name, file := range files {
		t.Run(name, func(t *testing.T) {
			expectSignal(t, readEveryWay(t, file, dataset.Options{Rate: 200}), 3, 200, sawtooth(40, 3, 1, 0))
		})
	}
	rec, err := dataset.ReadFile("testdata/binary/types.npz", dataset.Options{Rate: 200, Variable: "bef2F"})
	testkit.NoError(t, err)
	expectSignal(t, rec, 3, 200, sawtooth(40, 3, 1, 0))
	expectCutsRefused(t, files["lei2C"], 6, dataset.Options{Rate: 200})
	expectCutsRefused(t, files["lei2F"], 6, dataset.Options{Rate: 200})
}

func TestNumPyShapes(t *testing.T) {
	files, opt := npyFiles(t, "shapes.npz"), dataset.Options{Rate: 200}
	expectSignal(t, readEveryWay(t, files["vector"], opt), 1, 200, sawtooth(40, 1, 1, 0))
	expectSignal(t, readEveryWay(t, files["padded"], opt), 3, 200, sawtooth(40, 3, 1, 0))
	for _, name := range []string{"wideC", "wideF"} {
		rec := readEveryWay(t, files[name], opt)
		expectSignal(t, rec, 3, 200, sawtooth(120, 3, 1, 0))
		expectWarnings(t, rec.Warnings, "Options.Layout")
	}
	expectAll(t, "booleans", readEveryWay(t, files["mask"], opt).Signal.Data[:9], 0, 0, 0, 0, 0, 1, 1, 1, 1)
	halves := readEveryWay(t, files["halves"], dataset.Options{Rate: 1, Missing: dataset.KeepMissing}).Signal.Data
	if expectAll(t, "halves", halves[:5], -65504, 0x1p-24, -0x1p-14, 1365.0/4096, math.Inf(1)); !math.IsNaN(halves[5]) {
		t.Errorf("got %v for NaN", halves[5])
	}

	expectRefusal(t, files["square"], opt, dataset.ErrAmbiguous, "3x4", "Options.Layout")
	all := []string{"1-3"}
	expectSignal(t, readEveryWay(t, files["square"], dataset.Options{Rate: 1, Layout: dataset.ChannelsInRows, Columns: all}),
		3, 1, []float64{0, 7, 14, 3, 10, 17, 6, 13, 20, 9, 16, 0})
	expectRefusal(t, files["vector"], dataset.Options{}, dataset.ErrAmbiguous, "Options.Rate")
	expectRefusal(t, files["cube"], opt, dataset.ErrUnsupported, "5x4x3")
	expectRefusal(t, files["complex"], opt, dataset.ErrUnsupported, "<c16")
	expectRefusal(t, files["objects"], opt, dataset.ErrUnsupported, "real numbers")
	expectRefusal(t, files["empty"], opt, emg.ErrEmpty)
	expectRefusal(t, append(files["vector"], files["vector"]...), opt, dataset.ErrFormat, "goes on")
	expectSignal(t, readEveryWay(t, npyOf("'|u1'", "False", "2L, 1L", 2), opt), 1, 200, []float64{1, 1})
}

func TestClockAndLabelsInAnArray(t *testing.T) {
	files := npyFiles(t, "shapes.npz")
	rec := readEveryWay(t, files["records"], dataset.Options{})
	expectSignal(t, rec, 3, 500, sawtooth(40, 3, 1, 0))
	expectAll(t, "labels", rec.Labels, tens()...)
	expectWarnings(t, rec.Warnings, `"note"`, "seconds")

	rec = readEveryWay(t, files["table"], dataset.Options{})
	expectSignal(t, rec, 3, 500, sawtooth(40, 3, 1, 0))
	expectAll(t, "labels", rec.Labels[19:21], 0, 1)
	expectWarnings(t, rec.Warnings, "read as labels", "seconds")

	rows := make([][]float64, 20000)
	for i := range rows {
		rows[i] = []float64{float64(i+i/15000) / 500, float64(i * i % 23)}
	}
	late := written(t, dataset.WriteNPY, rows, dataset.WriteOptions{})
	expectRefusal(t, late, dataset.Options{}, dataset.ErrAmbiguous, "sample 15000", "Options.Rate")
}

func TestNPZVariables(t *testing.T) {
	named := binaryFixture(t, "named.npz")
	rec := readEveryWay(t, named, dataset.Options{})
	expectSignal(t, rec, 3, 200, sawtooth(40, 3, 1, 0))
	expectAll(t, "names", rec.Names(), "flexor", "extensor", "biceps")
	expectAll(t, "classes", rec.Classes, "rest", "fist", "öffnen")
	expectAll(t, "labels", []emg.Label{rec.Labels[9], rec.Labels[10], rec.Labels[29], rec.Labels[39]}, 0, 1, 2, 1)

	shapes := binaryFixture(t, "shapes.npz")
	expectRefusal(t, shapes, dataset.Options{}, dataset.ErrAmbiguous, `"wideC" (3x120`, "Options.Variable")
	expectRefusal(t, shapes, dataset.Options{Variable: "emg"}, dataset.ErrMissing, `"vector"`)
	arrays := npyFiles(t, "shapes.npz")
	expectRefusal(t, npzOf(t, arrays["objects"], arrays["vector"]), dataset.Options{Rate: 1}, dataset.ErrUnsupported, `"emg"`, "Options.Variable")
	expectRefusal(t, named[:len(named)-9], dataset.Options{}, dataset.ErrFormat, "cut short")
	named[250]++
	expectRefusal(t, named, dataset.Options{}, dataset.ErrFormat, "checksum")
	expectRefusal(t, bytes.ReplaceAll(named, []byte(".npy"), []byte(".csv")), dataset.Options{}, dataset.ErrUnsupported, "unpack")
}

func TestHugeNumPyArraysAreRefusedAtOnce(t *testing.T) {
	for _, c := range []struct {
		descr, order, shape string
		cause               error
	}{
		{"'|i1'", "False", "1000000000, 8", dataset.ErrLimit},
		{"'<f8'", "False", "1000000000, 8", dataset.ErrTruncated},
		{"'<f8'", "True", "1000000000, 8", dataset.ErrLimit},
		{"'|i1'", "False", "4611686018427387904, 4", dataset.ErrLimit},
		{"'<f8'", "False", "9000000000, 8000000000", dataset.ErrLimit},
		{"'<f8'", "True", "10000000, 8", dataset.ErrTruncated},
		{"'|i1'", "False", "3000000, 2000000", dataset.ErrTruncated},
		{"[('a', '<f8', (2000000,))]", "False", "9,", dataset.ErrTruncated},
		{"[('a', '<f8', (99999, 99999, 99999))]", "False", "9,", dataset.ErrFormat},
	} {
		file := npyOf(c.descr, c.order, c.shape, 20000)
		for _, file := range [][]byte{file, npzOf(t, file)} {
			expectCheap(t, func() { expectRefusal(t, file, dataset.Options{Rate: 1}, c.cause) })
		}
	}
	for field, limits := range map[string]dataset.Limits{
		"FileBytes": {FileBytes: 5000}, "DecompressedBytes": {DecompressedBytes: 5000}, "MemoryBytes": {MemoryBytes: 5000},
	} {
		_, err := dataset.ReadFile("testdata/binary/types.npz", dataset.Options{Rate: 1, Variable: "lef8C", Limits: limits})
		testkit.IsError(t, err, dataset.ErrLimit, field)
	}
}

func TestVectorsThatAreNotChosenTakeNoRoom(t *testing.T) {
	if underRaceDetector() {
		t.Skip("the race detector inflates allocations")
	}
	const samples, vectors = 16000, 100
	whole, declared := npyOf("'|i1'", "False", fmt.Sprint(samples, ","), samples), npyOf("'<f8'", "False", fmt.Sprint(samples, ","), 0)
	file := npzOf(t, append([][]byte{whole, declared, whole, whole}, slices.Repeat([][]byte{declared}, vectors)...)...)
	n := bytesAllocated(func() {
		_, err := dataset.Read(bytes.NewReader(file), dataset.Options{Rate: 1})
		testkit.NoError(t, err)
	})
	if n > 8*samples*vectors {
		t.Errorf("%d bytes were allocated", n)
	}
}

func TestBinaryFilesInBlocksTakeLittleMemory(t *testing.T) {
	if underRaceDetector() {
		t.Skip("the race detector inflates allocations")
	}
	const samples = 1 << 19
	r, array := littleRIFF, npyOf("'<i2'", "False", fmt.Sprint(samples, ", 2"), 4*samples)
	dir := folderOf(t, map[string][]byte{
		"a.npy": array, "a.npz": npzOf(t, array),
		"a.wav": r.file(r.format(1, 2, 16), r.chunk("data", make([]byte, 4*samples))),
		"a.edf": edfFile{records: samples / 512, signals: []edfSignal{{perRecord: 512, values: make([]int, samples)}}}.bytes(),
		"a.hea": []byte("a 2 200\na.dat 16 1\na.dat 16 1\n"), "a.dat": make([]byte, 4*samples),
	})
	for _, name := range []string{"a.npy", "a.npz", "a.wav", "a.edf", "a.hea"} {
		got := 0
		n := bytesAllocated(func() {
			r, err := dataset.Open(filepath.Join(dir, name), dataset.Options{Rate: 200})
			testkit.NoError(t, err)
			for b, err := range r.Blocks(100) {
				testkit.NoError(t, err)
				got += b.Signal.Len()
			}
			testkit.NoError(t, r.Close())
		})
		if got != samples || n > 4*samples {
			t.Errorf("%s: %d samples took %d bytes", name, got, n)
		}
	}
}

func FuzzNPY(f *testing.F) {
	files := npyFiles(f, "shapes.npz")
	fuzzBinary(f, files["records"], files["halves"], files["square"], npyOf("'>i2'", "True", "5, 4", 40))
}

// FuzzNPZ changes an archive as a whole, and its members behind their checksums.
func FuzzNPZ(f *testing.F) {
	files := npyFiles(f, "named.npz")
	small := npyOf("'|i1'", "False", "4, 2", 8)
	f.Add(files["X"], files["sampling_rate"], files["y"], npyFiles(f, "shapes.npz")["vector"], byte(0))
	f.Add(npzOf(f, small), small, npyOf("'|S2'", "False", "4,", 8), npyOf("'<f2'", "False", "4,", 8), byte(1))
	f.Add(small, npyOf("'|u1'", "False", "", 1), npyOf("'|S2'", "False", "4,", 8), npyOf("'<f2'", "False", "4,", 8), byte(0))
	f.Fuzz(func(t *testing.T, signal, rate, labels, times []byte, bits byte) {
		if !bytes.HasPrefix(signal, []byte("PK")) {
			signal = npzOf(t, signal, rate, labels, times)
		}
		expectSoundOutcome(t, func() (*dataset.Recording, error) { return dataset.Read(bytes.NewReader(signal), fuzzOptions(bits)) })
	})
}
