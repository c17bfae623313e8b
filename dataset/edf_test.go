package dataset_test

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// An edfSignal has numbers or else a list of annotations for each record.
type edfSignal struct {
	label, transducer, unit string
	ranges                  [4]string // physical, then digital; empty for a gain of 1
	perRecord               int
	values                  []int
	lists                   []string
}

// An edfFile has records of half a second. It is built from the specification.
type edfFile struct {
	bdf             bool
	reserved, count string
	records         int
	signals         []edfSignal
}

func (f edfFile) bytes() []byte {
	version, width := "0       ", 2
	if f.bdf {
		version, width = "\xffBIOSEMI", 3
	}
	var b []byte
	put := func(width int, text string) {
		b = append(append(b, text...), bytes.Repeat([]byte(" "), width-len(text))...)
	}
	put(168, version+"X X X X")
	put(16, "24.01.2508.57.33")
	put(8, fmt.Sprint(256*(1+len(f.signals))))
	put(44, f.reserved)
	put(8, cmp.Or(f.count, fmt.Sprint(f.records)))
	put(8, "0.5")
	put(4, fmt.Sprint(len(f.signals)))
	for field, width := range []int{16, 80, 8, 8, 8, 8, 8, 80, 8, 32} {
		for _, s := range f.signals {
			r := cmp.Or(s.ranges, [4]string{"-100", "100", "-100", "100"})
			put(width, []string{s.label, s.transducer, s.unit, r[0], r[1], r[2], r[3], "", fmt.Sprint(s.perRecord), ""}[field])
		}
	}
	for record := range f.records {
		for _, s := range f.signals {
			if s.lists != nil {
				b = append(append(b, s.lists[record]...), make([]byte, s.perRecord*width-len(s.lists[record]))...)
				continue
			}
			for _, v := range s.values[record*s.perRecord:][:s.perRecord] {
				b = append(b, []byte{byte(v), byte(v >> 8), byte(v >> 16)}[:width]...)
			}
		}
	}
	return b
}

func edfNotes(lists ...string) edfSignal {
	return edfSignal{label: "EDF Annotations", perRecord: 40, lists: lists}
}

// mixedEDF has two channels of one name at 8 Hz, in steps of 0.5 from 10 and of
// -2 from 0, and between them slower ones.
func mixedEDF() edfFile {
	return edfFile{reserved: "EDF+C", records: 2, signals: []edfSignal{
		{label: "Sensor", transducer: "EMG electrode", unit: "\xb5V", ranges: [4]string{"-40", "60,0", "-100", "100"}, perRecord: 4, values: []int{0, 1, 2, 3, -4, -5, -6, -7}},
		{label: "Sensor", transducer: "ACC sensor", perRecord: 1, values: []int{8, 9}},
		{label: "Gesture", ranges: [4]string{"0", "5", "-32768", "32767"}, perRecord: 2, values: []int{-32768, -19661, -6554, 32767}},
		{label: "Sensor", transducer: "EMG electrode", unit: "uV", ranges: [4]string{"200", "-200", "-100", "100"}, perRecord: 4, values: []int{1, 1, 1, 1, 2, 2, 2, 2}},
		edfNotes("+0.25\x14\x14start\x14\x00+0.75\x150.25\x14fist\x14größer\x14\x00", "+0.75\x14\x14\x00-3\x14before\x14\x00"),
	}}
}

func TestEDFWithMixedRatesAndAnnotations(t *testing.T) {
	file := mixedEDF().bytes()
	rec := readEveryWay(t, file, dataset.Options{})
	expectSignal(t, rec, 2, 8, []float64{10, -2, 10.5, -2, 11, -2, 11.5, -2, 8, -4, 7.5, -4, 7, -4, 6.5, -4})
	expectAll(t, "labels", rec.Labels, 0, 0, 1, 1, 2, 2, 5, 5)
	expectAll(t, "events", rec.Events, eventAt(0, 0, "start"), eventAt(4, 6, "fist"), eventAt(4, 6, "größer"), eventAt(0, 0, "before"))
	expectWarnings(t, rec.Warnings)
	if rec.Format != dataset.FormatEDF || rec.Channels[0].Unit != "µV" || len(rec.Left) != 3 || rec.Left[0].Role != dataset.RoleMotion {
		t.Errorf("got %+v", rec.Header)
	}

	rec = readEveryWay(t, file, dataset.Options{Columns: []string{"2"}})
	expectSignal(t, rec, 1, 2, []float64{8, 9})
	expectAll(t, "labels", rec.Labels, 0, 2)
	expectRefusal(t, file, dataset.Options{Columns: []string{"sensor"}}, dataset.ErrAmbiguous, "use the number")
	expectRefusal(t, file, dataset.Options{Columns: []string{"1-2"}}, dataset.ErrAmbiguous, "8 Hz", "2 Hz")
	expectRefusal(t, file, dataset.Options{Columns: []string{"5"}, Rate: 1}, emg.ErrConfig, "events")
	expectCutsRefused(t, file, 9, dataset.Options{})
}

func TestFilesFromEDFlib(t *testing.T) {
	for _, name := range []string{"edflib.edf", "edflib.bdf"} {
		rec := readEveryWay(t, binaryFixture(t, name), dataset.Options{})
		expectSignal(t, rec, 2, 20, sawtooth(40, 2, 0.25, 12-0.25*11))
		expectAll(t, "names", rec.Names(), "flexor", "extensor")
		expectAll(t, "events", rec.Events, eventAt(24, 34, "öffnen"), eventAt(2, 2, "cue"))
		expectWarnings(t, rec.Warnings)
	}
}

func TestEDFRateChoosesAmongLeads(t *testing.T) {
	file := edfFile{records: 1, signals: []edfSignal{
		{label: "T3", unit: "uV", perRecord: 2, values: []int{1, 2}},
		{label: "I", unit: "mV", perRecord: 1, values: []int{3}},
	}}.bytes()
	expectRefusal(t, file, dataset.Options{}, dataset.ErrAmbiguous, "Options.Rate")
	expectSignal(t, readEveryWay(t, file, dataset.Options{Rate: 2}), 1, 2, []float64{3})
}

func brokenEDF(lists ...string) edfFile {
	return edfFile{reserved: "EDF+D", records: 3, signals: []edfSignal{
		{label: "EMG", perRecord: 2, values: []int{1, 2, 3, 4, 5, 6}}, edfNotes(lists...),
	}}
}

func TestDiscontinuousEDF(t *testing.T) {
	file := brokenEDF("+0\x14\x14\x00+10.25\x14ahead\x14\x00", "+0.5\x14\x14\x00+0.75\x159.5\x14across\x14\x00+5\x14between\x14\x00", "+10\x14\x14\x00oops\x00")
	rec := readEveryWay(t, file.bytes(), dataset.Options{})
	expectSignal(t, rec, 1, 4, []float64{1, 2, 3, 4, 5, 6})
	expectAll(t, "events", rec.Events, eventAt(4, 4, "break of 9 s"), eventAt(5, 5, "ahead"), eventAt(3, 5, "across"), eventAt(4, 4, "between"))
	expectWarnings(t, rec.Warnings, "malformed", "breaks")

	file.reserved = "EDF+C"
	expectWarnings(t, readEveryWay(t, file.bytes(), dataset.Options{}).Warnings, "malformed", "marked as continuous")
	expectRefusal(t, brokenEDF("+0\x14\x14", "", "").bytes(), dataset.Options{}, dataset.ErrFormat, "record 2")
	expectRefusal(t, brokenEDF("+0\x14\x14", "+9\x14\x14", "+3\x14\x14").bytes(), dataset.Options{}, dataset.ErrFormat, "record 3")
}

func statusBDF() edfFile {
	const flags = -1 << 20
	return edfFile{bdf: true, count: "-1", records: 2, signals: []edfSignal{
		{label: "EXG1", unit: "uV", perRecord: 3, values: []int{-1 << 23, 1<<23 - 1, -1, 0, 1, 70000}},
		{label: "Status", unit: "uV", ranges: [4]string{"-5", "5", "-8388608", "8388607"}, perRecord: 3, values: []int{flags, flags + 7, 7, 7, 0, flags + 40000}},
	}}
}

func TestBDFWithStatus(t *testing.T) {
	file := statusBDF().bytes()
	rec := readEveryWay(t, file, dataset.Options{LabelColumn: "status"})
	expectSignal(t, rec, 1, 6, []float64{-8388608, 8388607, -1, 0, 1, 70000})
	expectAll(t, "labels", rec.Labels, 0, 7, 7, 7, 0, 40000)
	expectAll(t, "events", rec.Events, eventAt(1, 1, "7"), eventAt(5, 5, "40000"))

	rec = readEveryWay(t, file[:len(file)-1], dataset.Options{})
	expectSignal(t, rec, 1, 6, []float64{-8388608, 8388607, -1})
	expectWarnings(t, rec.Warnings, "inside a record")
}

func TestDamagedEDF(t *testing.T) {
	const signals = 5
	for _, c := range []struct {
		at     int
		text   string
		cause  error
		phrase string
	}{
		{184, "1024", dataset.ErrFormat, "size of a header"},
		{236, "many", dataset.ErrFormat, `"many" as the number of records`},
		{236, "99999999", dataset.ErrLimit, "MemoryBytes"},
		{236, "9999", dataset.ErrTruncated, "2 of its 9999"},
		{244, "-1 ", dataset.ErrFormat, "duration"},
		{244, "0  ", dataset.ErrAmbiguous, "Options.Rate"},
		{252, "0", dataset.ErrFormat, "number of signals"},
		{256 + 216*signals, "-4", dataset.ErrFormat, "signal 1"},
		{256 + 216*signals + 8, "99999999", dataset.ErrLimit, "MemoryBytes"},
		{256 + 216*signals + 8, "9999999", dataset.ErrTruncated, "0 of its 2"},
	} {
		file := mixedEDF().bytes()
		copy(file[c.at:], c.text)
		expectCheap(t, func() {
			expectRefusal(t, file, dataset.Options{Limits: dataset.Limits{MemoryBytes: 1 << 30}}, c.cause, c.phrase)
		})
	}
	unscaled := mixedEDF().bytes()
	copy(unscaled[256+120*signals:], "100 ")
	expectRefusal(t, unscaled, dataset.Options{Columns: []string{"1"}}, dataset.ErrFormat, "no scale")
	expectWarnings(t, readEveryWay(t, unscaled, dataset.Options{}).Warnings, "no scale")
	expectWarnings(t, readEveryWay(t, append(mixedEDF().bytes(), 1, 2, 3), dataset.Options{}).Warnings, "3 bytes after")
}

func TestTablesThatStartLikeBinaryFiles(t *testing.T) {
	for _, text := range []string{
		string(slices.Repeat([]byte("0       5       \n3       -2      \n"), 20)),
		"rest 1 2\nfist 3 4\nrest -2 1\n",
	} {
		rec, err := dataset.Read(bytes.NewReader([]byte(text)), dataset.Options{Rate: 1})
		testkit.NoError(t, err)
		expectAll(t, "format", []dataset.FileFormat{rec.Format}, dataset.FormatText)
	}
}

func FuzzEDF(f *testing.F) {
	fuzzBinary(f, mixedEDF().bytes(), statusBDF().bytes(), brokenEDF("+0\x14\x14", "+2\x14\x14a\x14", "+4\x14\x14\x00+1\x151\x14b\x14").bytes())
}
