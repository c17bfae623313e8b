package dataset_test

import (
	"fmt"
	"os"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestMATInNinaproLayout(t *testing.T) {
	file := binaryFixture(t, "ninapro.mat")
	rec := readEveryWay(t, file, dataset.Options{})
	expectSignal(t, rec, 3, 200, sawtooth(40, 3, 1, 0))
	expectAll(t, "labels", rec.Labels, tens()...)
	expectWarnings(t, rec.Warnings, `"glove" (40x5 double array), "acc"`)

	rec = readEveryWay(t, file, dataset.Options{Variable: "ACC", LabelColumn: "stimulus", Columns: []string{"1"}})
	expectSignal(t, rec, 1, 200, sawtooth(40, 1, 0.25, 0))
	expectAll(t, "labels", rec.Labels[9:11], 1, 2)
}

func TestMATStructs(t *testing.T) {
	file := binaryFixture(t, "nested.mat")
	for _, name := range []string{"", "session.emg", "session.emg.data"} {
		rec := readEveryWay(t, file, dataset.Options{Variable: name})
		expectSignal(t, rec, 3, 1000, sawtooth(40, 3, 1, 0))
		expectAll(t, "names", append(rec.Names(), rec.Channels[2].Unit), "a", "bb", "c", "mV")
	}
	expectSignal(t, readEveryWay(t, file, dataset.Options{Variable: "session.imu.data"}), 3, 50, sawtooth(40, 3, 0.25, 0))
	expectRefusal(t, file, dataset.Options{Variable: "data"}, dataset.ErrAmbiguous, "session.imu.data", "session.emg.data")
	expectRefusal(t, file, dataset.Options{Variable: "unit"}, dataset.ErrUnsupported, "char")
	expectRefusal(t, file, dataset.Options{Limits: dataset.Limits{Depth: 2}}, dataset.ErrLimit, "Depth")

	file = binaryFixture(t, "trials.mat")
	expectRefusal(t, file, dataset.Options{}, dataset.ErrAmbiguous, "trials(1).data", "trials(2).data", "Options.Variable")
	expectSignal(t, readEveryWay(t, file, dataset.Options{Variable: "trials(2).data"}), 3, 250, sawtooth(20, 3, 1, 0))
}

func TestMATWithAVectorForEachChannel(t *testing.T) {
	file := binaryFixture(t, "vectors.mat")
	expectRefusal(t, file, dataset.Options{}, dataset.ErrAmbiguous, `"left"`, `"right"`, "Options.Columns")
	rec := readEveryWay(t, file, dataset.Options{Columns: []string{"left", "right"}, LabelColumn: "cue"})
	expectSignal(t, rec, 2, 2000, sawtooth(40, 2, 1, 0))
	expectAll(t, "labels", rec.Labels, tens()...)
	expectRefusal(t, file, dataset.Options{Variable: "left", LabelColumn: "short"}, dataset.ErrFormat, "39x1", "40 samples")
	expectRefusal(t, file, dataset.Options{Variable: "left", LabelColumn: "t", Rate: 1}, emg.ErrLabel, "sample 1 ")
}

func TestMATRates(t *testing.T) {
	file := binaryFixture(t, "rates.mat")
	expectRefusal(t, file, dataset.Options{}, dataset.ErrAmbiguous, `"fs" gives 1000`, `"rate" 2000`, "Options.Rate")
	expectSignal(t, readEveryWay(t, file, dataset.Options{Rate: 2000}), 3, 2000, sawtooth(40, 3, 1, 0))
	expectSignal(t, readEveryWay(t, binaryFixture(t, "delsys.mat"), dataset.Options{}), 2, 1926, sawtooth(120, 2, 1, 0))
}

func TestMATRecordingsThatAreRefused(t *testing.T) {
	b := mattest.Little
	level4, err := os.ReadFile("testdata/level4.mat")
	testkit.NoError(t, err)
	expectRefusal(t, level4, dataset.Options{}, dataset.ErrUnsupported, "-v7")
	expectRefusal(t, fmt.Appendf(nil, "%-124s\x00\x02IM", "MATLAB 7.0 MAT-file"), dataset.Options{}, dataset.ErrUnsupported, "7.3", "-v7")
	expectRefusal(t, b.File(b.Text("note", "no signal")), dataset.Options{}, dataset.ErrMissing, `"note"`)
	expectCutsRefused(t, b.File(mattest.Doubles(b, "emg", []int32{3, 1}, 1.0, 2, 3)), 19, dataset.Options{Rate: 1})
	for _, dims := range [][]int32{{1 << 30, 8}, {1 << 30, 1 << 30}} {
		for _, huge := range [][]byte{mattest.Doubles(b, "emg", dims, 1.0), b.Array("c", mattest.CellClass, dims)} {
			file := b.File(b.Compressed(huge))
			expectCheap(t, func() { expectRefusal(t, file, dataset.Options{Rate: 1}, dataset.ErrFormat) })
		}
	}
}

// The sums are SciPy's, of emg and restimulus.
func TestNinaproFilesAsRecordings(t *testing.T) {
	for _, c := range []struct {
		name           string
		rate           float64 // for a file that states none
		format         emg.Format
		signal, labels float64
	}{
		{"ninapro-db1/S2_A1_E1.mat", 100, emg.Format{Channels: 10, Rate: 100}, 160261.8328, 267818},
		{"ninapro-db5/S3_E1_A1.mat", 0, emg.Format{Channels: 16, Rate: 200}, -1981067, 303142},
	} {
		rec, err := dataset.ReadFile(testkit.Shared(t, "data/"+c.name), dataset.Options{Rate: c.rate})
		testkit.NoError(t, err)
		testkit.NoError(t, c.format.Match(rec.Signal.Format()))
		sums := make([]float64, 2)
		for _, v := range rec.Signal.Data {
			sums[0] += v
		}
		for _, l := range rec.Labels {
			sums[1] += float64(l)
		}
		testkit.AllNear(t, c.name, sums, []float64{c.signal, c.labels}, 1e-9, 0)
	}
}

func FuzzMATRecording(f *testing.F) {
	b := mattest.Little
	matrix := func(name string) []byte { return mattest.Doubles[int8](b, name, []int32{3, 2}, 1, 5, 2, 7, 3, 9) }
	vector := func(name string) []byte { return mattest.Doubles[float32](b, name, []int32{3, 1}, 0, 0.01, 0.02) }
	fuzzBinary(f,
		b.File(matrix("emg"), vector("time"), b.Cell("label", b.Text("", "a"), b.Text("", "b"), b.Text("", "a")), matrix("acc")),
		b.File(b.Struct("s", []string{"emg", "fs", "names", "y"},
			b.Cell("", matrix("")), mattest.Doubles[uint8](b, "", []int32{1, 1}, 200), b.Cell("", b.Text("", "a"), b.Text("", "b")), vector(""))))
}
