package dataset_test

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
	"github.com/semg-go/semg/emg"
)

func TestWAVFromPython(t *testing.T) {
	for _, name := range []string{"pcm8", "pcm16", "pcm24", "pcm32", "float32", "float64"} {
		rec := readEveryWay(t, binaryFixture(t, name+".wav"), dataset.Options{})
		expectSignal(t, rec, 3, 2000, sawtooth(40, 3, 1.0/16, -11.0/16))
		expectWarnings(t, rec.Warnings)
	}
}

// A riff builds WAV files from the specification.
type riff struct{ mattest.Builder }

var littleRIFF = riff{mattest.Little}

func (r riff) words(w ...uint32) []byte { return mattest.Encode(r.Builder, w...) }

func (r riff) chunk(name string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat([]byte(name), r.words(uint32(len(body))), body, make([]byte, len(body)%2))
}

func (r riff) format(coding, channels, bits uint16, more ...[]byte) []byte {
	frame := channels * (bits / 8)
	return r.chunk("fmt ", mattest.Encode(r.Builder, coding, channels), r.words(1000, 1000*uint32(frame)), mattest.Encode(r.Builder, frame, bits), slices.Concat(more...))
}

// data holds -1, 0.5, 0.25 and 0 in 16 bits, and declares a size.
func (r riff) data(size uint32) []byte {
	return slices.Concat([]byte("data"), r.words(size), mattest.Encode[int16](r.Builder, -32768, 16384, 8192, 0))
}

func (r riff) file(chunks ...[]byte) []byte {
	name := "RIFF"
	if r.Order == binary.BigEndian {
		name = "RIFX"
	}
	return r.chunk(name, []byte("WAVE"), slices.Concat(chunks...))
}

func markedWAV() []byte {
	r := littleRIFF
	return r.file(r.format(1, 1, 16), r.data(8),
		r.chunk("cue ", r.words(2), r.words(7, 0, 0, 0, 0, 3), r.words(8, 0, 0, 0, 0, 1)),
		r.chunk("LIST", []byte("adtl"), r.chunk("labl", r.words(7), []byte("fist\x00"))))
}

func extensibleWAV() []byte {
	r := littleRIFF
	const pcmGUID = "\x01\x00\x00\x00\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71"
	return r.file(r.format(0xfffe, 2, 16, []byte{22, 0, 12, 0}, r.words(3), []byte(pcmGUID)), r.data(8))
}

func TestWAVForms(t *testing.T) {
	r, big := littleRIFF, riff{mattest.Big}
	pcm := r.format(1, 2, 16)
	rf64 := r.file(r.chunk("ds64", r.words(0, 0, 8, 0, 2, 0, 0)), pcm, r.data(math.MaxUint32), r.chunk("note", r.words(1, 2)))
	copy(rf64, "RF64")
	for name, c := range map[string]struct {
		file     []byte
		warnings []string
	}{
		"extensible":  {file: extensibleWAV()},
		"big-endian":  {file: big.file(big.format(1, 2, 16), big.data(8))},
		"RF64":        {file: rf64},
		"odd chunk":   {file: r.file(r.chunk("bext", []byte("abc")), pcm, r.data(8), r.chunk("id3 ", r.words(5, 6)))},
		"unpadded":    {file: r.file(r.chunk("bext", []byte("abc"))[:11], pcm, r.data(8))},
		"piped":       {file: r.file(pcm, r.data(math.MaxUint32))},
		"unfinished":  {file: r.file(pcm, r.data(0))},
		"overstated":  {r.file(pcm, r.data(1<<31)), []string{"holds 8"}},
		"cut":         {r.file(pcm, r.data(12), []byte{1, 2}), []string{"inside a sample", "holds 10"}},
		"understated": {r.file(pcm, r.data(8), make([]byte, 40)), []string{"40 bytes after"}},
	} {
		t.Run(name, func(t *testing.T) {
			rec := readEveryWay(t, c.file, dataset.Options{})
			expectSignal(t, rec, 2, 1000, []float64{-1, 0.5, 0.25, 0})
			expectWarnings(t, rec.Warnings, c.warnings...)
		})
	}
	expectAll(t, "events", readEveryWay(t, markedWAV(), dataset.Options{}).Events, eventAt(1, 1, "8"), eventAt(3, 3, "fist"))
	expectSignal(t, readEveryWay(t, extensibleWAV(), dataset.Options{Columns: []string{"2"}}), 1, 1000, []float64{0.5, 0})
}

func TestDamagedWAV(t *testing.T) {
	r := littleRIFF
	for _, c := range []struct {
		file   []byte
		cause  error
		phrase string
	}{
		{r.file(r.format(7, 1, 8), r.data(8)), dataset.ErrUnsupported, "PCM"},
		{r.file(r.format(1, 0, 16), r.data(8)), dataset.ErrFormat, "0 channels"},
		{r.file(r.format(3, 1, 24), r.data(8)), dataset.ErrFormat, "24 bits"},
		{r.file(r.chunk("fmt ", r.words(1))), dataset.ErrFormat, "only 4 bytes"},
		{r.file(r.data(8)), dataset.ErrFormat, "no fmt"},
		{r.file(r.format(1, 1, 16), r.chunk("data"), r.chunk("LIST", r.words(1))), emg.ErrEmpty, "no samples"},
		{r.file(r.format(1, 65535, 8), r.data(1<<31)), emg.ErrEmpty, "no samples"},
		{r.file([]byte("LIST"), r.words(1<<31)), dataset.ErrLimit, "MemoryBytes"},
		{r.file([]byte("LIST"), r.words(1<<26)), dataset.ErrTruncated, "before its samples"},
	} {
		expectCheap(t, func() { expectRefusal(t, c.file, dataset.Options{}, c.cause, c.phrase) })
	}
	expectCutsRefused(t, markedWAV()[:44], 12, dataset.Options{})
}

func FuzzWAV(f *testing.F) {
	fuzzBinary(f, markedWAV(), extensibleWAV(), binaryFixture(f, "pcm24.wav")[:80], binaryFixture(f, "float32.wav")[:94])
}
