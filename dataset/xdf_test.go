package dataset_test

import (
	"encoding/binary"
	"fmt"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset"
)

// An xdfFile is built from the specification.
type xdfFile []byte

func littleEndian(values ...any) (b []byte) {
	for _, v := range values {
		b, _ = binary.Append(b, binary.LittleEndian, v) // all have a fixed size
	}
	return b
}

func (f xdfFile) chunk(tag uint16, stream uint32, body []byte) xdfFile {
	if len(f) == 0 {
		f = xdfFile("XDF:")
	}
	return slices.Concat(f, littleEndian(byte(4), uint32(6+len(body)), tag, stream), body)
}

func (f xdfFile) header(stream uint32, name, kind string, channels int, rate float64, format, desc string) xdfFile {
	return f.chunk(2, stream, fmt.Appendf(nil, `<?xml version="1.0"?><info><name>%s</name><type>%s</type><channel_count>%d</channel_count>`+
		`<nominal_srate>%v</nominal_srate><channel_format>%s</channel_format><desc><channels>%s</channels></desc></info>`, name, kind, channels, rate, format, desc))
}

// samples gives only the first a time.
func (f xdfFile) samples(stream uint32, time float64, samples ...[]byte) xdfFile {
	body := littleEndian(byte(4), uint32(len(samples)), byte(8), time)
	for _, s := range samples {
		body = append(append(body, s...), 0)
	}
	return f.chunk(3, stream, body[:len(body)-1])
}

func (f xdfFile) offset(stream uint32, time, value float64) xdfFile {
	return f.chunk(4, stream, littleEndian(time, value))
}

func (f xdfFile) marker(stream uint32, time float64, text string) xdfFile {
	return f.samples(stream, time, append([]byte{1, byte(len(text))}, text...))
}

func xdfSawtooth(from, to int) (samples [][]byte) {
	for pair := range slices.Chunk(sawtooth(to, 2, 1, -11)[2*from:], 2) {
		samples = append(samples, littleEndian(int16(pair[0]), int16(pair[1])))
	}
	return samples
}

// On the recorder's clock the EMG runs from 100 s at 10 Hz. Its own clock is 90 s
// behind, and that of the markers starts 400 s ahead and loses 1 s in 10.
func threeStreams() xdfFile {
	return xdfFile{}.header(1, "Cues", "Markers", 1, 0, "string", "").
		header(2, "Arm", "EMG", 2, 10, "int16", `<channel><label>flexor</label><unit>microvolts</unit></channel><channel><label>Temp R</label><unit>microvolts</unit></channel>`).
		header(3, "Grip", "Force", 1, 0.5, "double64", "").
		samples(2, 10, xdfSawtooth(0, 20)...).marker(1, 500.45, "go").offset(2, 10, 90).offset(2, 12, 90).offset(2, 13, 90.5).offset(2, 14, 90).offset(2, 15, 90).
		offset(1, 500, -400).offset(1, 501.8, -399.8).offset(1, 503.6, -399.6).
		samples(3, 100, littleEndian(0.0), littleEndian(20.0), littleEndian(40.0)).marker(1, 502.7, "stop").samples(2, 12, xdfSawtooth(20, 40)...)
}

func TestXDFPutsMarkersOnTheSignalsClock(t *testing.T) {
	file := threeStreams()
	rec := readEveryWay(t, file, dataset.Options{})
	expectSignal(t, rec, 2, 10, sawtooth(40, 2, 1, -11))
	expectAll(t, "names and units", append(rec.Names(), rec.Units()...), "flexor", "Temp R", "microvolts", "microvolts")
	expectAll(t, "events", rec.Events, eventAt(5, 5, "go"), eventAt(30, 30, "stop"))
	expectWarnings(t, rec.Warnings)

	rec = readEveryWay(t, file, dataset.Options{Targets: []string{"Grip: 1"}})
	for i, v := range rec.Targets.Data {
		if d := v - float64(i); d*d > 1e-12 || rec.Targets.Len() != 40 {
			t.Fatalf("got the targets %v", rec.Targets.Data)
		}
	}
	expectSignal(t, readEveryWay(t, file, dataset.Options{Variable: "grip"}), 1, 0.5, []float64{0, 20, 40})
	expectRefusal(t, file, dataset.Options{Variable: "Leg"}, dataset.ErrMissing, `"Arm"`)
	expectRefusal(t, file[:len(file)-5], dataset.Options{}, dataset.ErrTruncated)
	expectRefusal(t, file.header(4, "Leg", "EMG", 2, 10, "int16", "").samples(4, 0, xdfSawtooth(0, 3)...), dataset.Options{}, dataset.ErrAmbiguous, `"Leg"`, "Options.Variable")
}

func TestXDFWithAResetClockAndABreak(t *testing.T) {
	file := xdfFile{}.header(1, "Arm", "EMG", 2, 10, "int16", "").header(2, "Codes", "Trigger", 1, 0, "float32", "").
		samples(1, 900, xdfSawtooth(0, 20)...).offset(1, 901, -800).samples(1, 1, xdfSawtooth(20, 40)...).offset(1, 2, 109).
		samples(2, 110.5, littleEndian(float32(7))).samples(2, 200, littleEndian(float32(8)))
	rec := readEveryWay(t, file, dataset.Options{})
	expectAll(t, "events", rec.Events, eventAt(20, 20, "break of 8 s"), eventAt(25, 25, "7"), eventAt(40, 40, "8"))
	expectWarnings(t, rec.Warnings, "breaks", "1 markers")
}

func TestDamagedXDF(t *testing.T) {
	start := xdfFile{}.header(1, "Arm", "EMG", 2, 10, "int16", "")
	for phrase, file := range map[string]xdfFile{
		"no header":        start.samples(9, 0, xdfSawtooth(0, 1)...),
		"does not hold":    start.chunk(3, 1, littleEndian(byte(8), uint64(1<<60))),
		`"int7"`:           xdfFile{}.header(1, "Arm", "EMG", 2, 10, "int7", ""),
		"length in 3 byte": append(start[:len(start):len(start)], "\x03 and much more"...),
	} {
		expectCheap(t, func() { expectRefusal(t, file, dataset.Options{}, dataset.ErrFormat, phrase) })
	}
	for _, file := range []xdfFile{append(start[:len(start):len(start)], littleEndian(byte(8), uint64(1<<40))...), xdfFile{}.header(1, "Arm", "EMG", 1<<30, 10, "int16", "")} {
		expectCheap(t, func() { expectRefusal(t, file, dataset.Options{}, dataset.ErrLimit, "MemoryBytes") })
	}
}

func FuzzXDF(f *testing.F) {
	fuzzBinary(f, threeStreams(), xdfFile{}.header(1, "", "", 1, 0, "float32", "").samples(1, 3, littleEndian(float32(1)), littleEndian(float32(2))))
}
