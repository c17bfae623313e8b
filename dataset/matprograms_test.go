package dataset_test

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
)

var matBuilder = mattest.Builder{Order: binary.LittleEndian}

// matMatrix takes its values by column.
func matMatrix(name string, rows int, values ...float64) []byte {
	return mattest.Doubles(matBuilder, name, []int32{int32(rows), int32(len(values) / rows)}, values...)
}

// matLines makes a char matrix of lines of one length.
func matLines(name string, lines ...string) []byte {
	const charClass, utf8 = 4, 16
	var byColumn []byte
	for i := range len(lines[0]) {
		for _, line := range lines {
			byColumn = append(byColumn, line[i])
		}
	}
	return matBuilder.Array(name, charClass, []int32{int32(len(lines)), int32(len(lines[0]))}, matBuilder.Element(utf8, byColumn))
}

// labChartMAT has two blocks of counts: a slow force, two muscles, and a channel that was off.
func labChartMAT(secondRate float64) []byte {
	return matBuilder.File(
		matMatrix("data", 1, 9, 1, 2, 3, 10, 20, 30, 8, 4, 5, 40, 50),
		matMatrix("datastart", 4, 1, 2, 5, -1, 8, 9, 11, -1), matMatrix("dataend", 4, 1, 4, 7, -1, 8, 10, 12, -1),
		matMatrix("samplerate", 4, 50, 100, 100, 0, 50, secondRate, secondRate, 0), matMatrix("tickrate", 2, 200, 200),
		matLines("titles", "Grip   ", "Soleus ", "Add Mag", "Off    "), matLines("unittext", "N", "V"), matMatrix("unittextmap", 4, 1, 2, 2, -1, 1, 2, 2, -1),
		matMatrix("scaleunits", 4, 1, 0.5, 1, 0, 1, 0.25, 1, 0), matMatrix("scaleoffset", 4, 0, 1, 0, 0, 0, 0, 0, 0),
		matMatrix("com", 2, -1, 2, 1, 2, 4, 2, 1, 1, 2, 1), matLines("comtext", "stop", "go  "),
	)
}

var simpleLabChartMAT = matBuilder.File(
	matMatrix("data_block1", 2, 1, 10, 2, 20, 3, 30), matMatrix("ticktimes_block1", 1, 5, 5.001, 5.002),
	matLines("titles_block1", "VL", "RF"), matLines("units_block1", "V", "V"),
)

var biopacMAT = matBuilder.File(
	matMatrix("data", 2, 1, 2, 3, 4, 70, 80), matLines("labels", "VL    ", "RF    ", "Clench"), matLines("units", "mV", "mV", "kg"),
	matMatrix("isi", 1, 0.5), matLines("isi_units", "ms"), matMatrix("start_sample", 1, 0),
)

func TestLabChartMAT(t *testing.T) {
	rec := readEveryWay(t, labChartMAT(100), dataset.Options{})
	expectSignal(t, rec, 2, 100, []float64{1, 10, 1.5, 20, 2, 30, 1, 40, 1.25, 50})
	expectAll(t, "names and units", slices.Concat(rec.Names(), rec.Units()), "Soleus", "Add Mag", "V", "V")
	expectAll(t, "events", rec.Events, eventAt(2, 2, "go"), eventAt(3, 3, "block 2"), eventAt(4, 4, "stop"))
	expectWarnings(t, rec.Warnings, "blocks")

	expectRefusal(t, labChartMAT(200), dataset.Options{}, dataset.ErrAmbiguous, "block 2", "Options.Variable")
	expectSignal(t, readEveryWay(t, labChartMAT(200), dataset.Options{Variable: "2"}), 2, 200, []float64{1, 40, 1.25, 50})
	expectRefusal(t, labChartMAT(100), dataset.Options{Variable: "3"}, dataset.ErrMissing, "block 3 of 2")
	expectRefusal(t, matBuilder.File(matMatrix("data", 1, 1, 2), matMatrix("datastart", 1, 1), matMatrix("dataend", 1, 1e12)), dataset.Options{}, dataset.ErrFormat, "1e+12")
	expectSignal(t, readEveryWay(t, simpleLabChartMAT, dataset.Options{}), 2, 1000, []float64{1, 10, 2, 20, 3, 30})
}

func TestBiopacMAT(t *testing.T) {
	rec := readEveryWay(t, biopacMAT, dataset.Options{})
	expectSignal(t, rec, 2, 2000, []float64{1, 3, 2, 4})
	if expectWarnings(t, rec.Warnings); rec.Format != dataset.FormatBiopac || rec.Left[0].Name != "Clench" {
		t.Errorf("got %+v", rec.Header)
	}
}

func FuzzMATOfPrograms(f *testing.F) { fuzzBinary(f, labChartMAT(100), simpleLabChartMAT, biopacMAT) }
