package dataset_test

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset"
)

// The files are those of testdata/binary/c3d.py.
var c3dFiles = []string{"intel-integer", "intel-float", "dec-integer", "dec-float", "mips-integer", "mips-float"}

func TestC3DOfEveryProcessorAndStorage(t *testing.T) {
	var want []float64
	for sample := range slices.Chunk(sawtooth(40, 3, 0.125, -11*0.125), 3) {
		want = append(want, sample[0], sample[2])
	}
	for _, name := range c3dFiles {
		t.Run(name, func(t *testing.T) {
			file := binaryFixture(t, name+".c3d")
			rec := readEveryWay(t, file, dataset.Options{})
			expectSignal(t, rec, 2, 200, want)
			expectAll(t, "names", rec.Names(), "VL", "Add Mag")
			expectAll(t, "events", rec.Events, eventAt(10, 10, "Right Foot Strike"), eventAt(30, 30, "Left Foot Off"))
			expectWarnings(t, rec.Warnings, "1 events lie outside")
			if rec.Format != dataset.FormatC3D || rec.Left[0].Role != dataset.RoleMotion {
				t.Errorf("got %+v", rec.Header)
			}
			expectCutsRefused(t, file, 512, dataset.Options{})
		})
	}
}

// c3dWith changes words of the header, which count from 1.
func c3dWith(file []byte, words map[int]uint16) []byte {
	file = bytes.Clone(file)
	for n, word := range words {
		binary.LittleEndian.PutUint16(file[2*n-2:], word)
	}
	return file
}

// c3dAnd adds a parameter of words, or of characters if size is -1, to a group.
func c3dAnd(file []byte, group byte, name string, size int8, data ...byte) []byte {
	record := slices.Concat([]byte{byte(len(name)), group}, []byte(name), []byte{byte(len(data) + 6), 0, byte(size), 1, byte(len(data) / int(max(1, size)))}, data, []byte{0})
	if size == 0 { // the group itself
		record = slices.Concat(record[:2+len(name)], []byte{3, 0, 0})
	}
	return slices.Concat(file[:516], record, file[516:1536-len(record)], file[1536:])
}

func TestC3DVariants(t *testing.T) {
	file := binaryFixture(t, "intel-integer.c3d")
	const analog, trial, firstValue, frameBytes = 2, 9, 1536 + 8, 32

	high := bytes.Clone(file)
	high[firstValue+1] = 0x80
	expectAll(t, "signed", readEveryWay(t, high, dataset.Options{}).Signal.Data[:1], (-32768-11)*0.125)
	expectAll(t, "unsigned", readEveryWay(t, c3dAnd(high, analog, "FORMAT", -1, []byte("UNSIGNED")...), dataset.Options{}).Signal.Data[:1], (32768-11)*0.125)

	old := c3dWith(bytes.Replace(file, []byte("EVENT"), []byte("OTHER"), 1), map[int]uint16{150: 12345, 151: 1, 154: 0x3e80, 199: 'R' | 'H'<<8, 200: 'S' | ' '<<8})
	expectAll(t, "events of the header", readEveryWay(t, old, dataset.Options{}).Events, eventAt(10, 10, "RHS"))

	long := c3dAnd(c3dWith(file, map[int]uint16{5: 65535}), 256-trial, "TRIAL", 0)
	long = c3dAnd(c3dAnd(long, trial, "ACTUAL_START_FIELD", 2, 11, 0, 0, 0), trial, "ACTUAL_END_FIELD", 2, 20, 0, 1, 0)
	rec, err := dataset.Read(bytes.NewReader(append(long, make([]byte, (65536+3)*frameBytes)...)), dataset.Options{})
	if err != nil || rec.Signal.Len() != 4*(65536+10) {
		t.Errorf("a trial beyond 65,535 frames: %v", err)
	}

	expectRefusal(t, c3dWith(file, map[int]uint16{3: 0}), dataset.Options{}, dataset.ErrMissing, "no analog channels")
	expectRefusal(t, c3dWith(file, map[int]uint16{3: 13}), dataset.Options{}, dataset.ErrFormat, "13 analog values")
	for _, words := range []map[int]uint16{{9: 65535}, {5: 65000}, {3: 65535, 10: 21845}} {
		expectCheap(t, func() {
			expectRefusal(t, c3dWith(file, words), dataset.Options{Limits: dataset.Limits{MemoryBytes: 1 << 20}}, dataset.ErrLimit, "MemoryBytes")
		})
	}
}

func FuzzC3D(f *testing.F) {
	var seeds [][]byte
	for _, name := range c3dFiles {
		seeds = append(seeds, binaryFixture(f, name+".c3d"))
	}
	fuzzBinary(f, seeds...)
}
