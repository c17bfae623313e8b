package dataset_test

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/myostream"
	"github.com/semg-go/semg/dataset/threedc"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestRegisteredFormatsKeepTheOptions(t *testing.T) {
	own := errors.New("the decoder's own")
	testkit.NoError(t, dataset.RegisterFormat("test", func(head []byte) bool { return bytes.HasPrefix(head, []byte("TEST!")) },
		func(r io.Reader, limits dataset.Limits) (*dataset.Recording, error) {
			content, err := io.ReadAll(r)
			rec := &dataset.Recording{Signal: emg.Signal{Data: sawtooth(40, 3, 1, 0), Channels: 3}, Labels: tens(), Events: []dataset.Event{eventAt(9, 9, "cue")}}
			rec.Channels = []dataset.Column{{Name: "a", Unit: "mV"}, {Name: "b", Unit: "deg"}, {Name: "c", Unit: "V"}}
			switch {
			case limits.Depth == 3:
				return nil, own
			case string(content) == "TEST!nil":
				return nil, nil
			case string(content) == "TEST!short":
				rec.Labels = rec.Labels[1:]
			}
			return rec, err
		}))
	rec := readEveryWay(t, []byte("TEST!"), dataset.Options{Rate: 50, Unit: "mV"})
	expectAll(t, "first sample", rec.Signal.Sample(0), 0, 6000)
	expectAll(t, "labels", rec.Labels, tens()...)
	if expectAll(t, "events", rec.Events, eventAt(9, 9, "cue")); rec.Format != "test" || rec.Left[0].Role != dataset.RoleMotion {
		t.Errorf("got %+v", rec.Header)
	}
	expectRefusal(t, []byte("TEST!"), dataset.Options{}, emg.ErrRate, "Options.Rate")
	expectRefusal(t, []byte("TEST!"), dataset.Options{Limits: dataset.Limits{Depth: 3}}, own)
	expectRefusal(t, []byte("TEST!"), dataset.Options{Rate: 1, Limits: dataset.Limits{MemoryBytes: 100}}, dataset.ErrLimit)
	expectRefusal(t, []byte("TEST!nil"), at100, dataset.ErrFormat, "test decoder")
	expectRefusal(t, []byte("TEST!short"), at100, dataset.ErrFormat, "Labels")
}

func TestBareSamples(t *testing.T) {
	read := func(content []byte, raw dataset.RawOptions, layout dataset.Layout) []float64 {
		rec, err := dataset.Read(bytes.NewReader(content), dataset.Options{Rate: 1, Raw: raw, Layout: layout})
		testkit.NoError(t, err)
		return rec.Signal.Data
	}
	for typ, content := range map[device.SampleType][]byte{
		device.Int8: {0xfe, 3}, device.Int16: littleEndian(int16(-2), int16(3)), device.Int24: {0xfe, 0xff, 0xff, 3, 0, 0}, device.Int32: littleEndian(int32(-2), int32(3)),
		device.Float32: littleEndian(float32(-2), float32(3)), device.Float64: littleEndian(-2.0, 3.0),
	} {
		expectAll(t, "little-endian", read(content, dataset.RawOptions{Channels: 2, Type: typ}, 0), -2, 3)
		slices.Reverse(content)
		expectAll(t, "big-endian", read(append([]byte{9}, content...), dataset.RawOptions{Channels: 1, Type: typ, BigEndian: true, Skip: 1}, 0), 3, -2)
	}
	for typ, size := range map[device.SampleType]int{device.Uint8: 1, device.Uint16: 2, device.Uint24: 3, device.Uint32: 4} {
		expectAll(t, "unsigned", read(bytes.Repeat([]byte{0xff}, size), dataset.RawOptions{Channels: 1, Type: typ}, 0), float64(int64(1)<<(8*size)-1))
	}
	pairs := dataset.RawOptions{Channels: 2, Type: device.Uint8}
	expectAll(t, "a start like gzip's", read([]byte{0x1f, 0x8b, 8, 0}, pairs, 0), 0x1f, 0x8b, 8, 0)
	expectAll(t, "channels in rows", read([]byte{1, 2, 3, 4, 5, 6}, pairs, dataset.ChannelsInRows), 1, 4, 2, 5, 3, 6)
	if n := len(read(make([]byte, 1<<16), pairs, 0)); n != 1<<16 {
		t.Errorf("got %d numbers", n)
	}
	expectRefusal(t, []byte{1, 2, 3}, dataset.Options{Rate: 1, Raw: pairs}, dataset.ErrTruncated, "1 bytes into a sample")
	expectRefusal(t, nil, dataset.Options{Rate: 1, Raw: pairs}, emg.ErrEmpty)
	expectRefusal(t, nil, dataset.Options{Raw: dataset.RawOptions{Type: device.Int8}}, emg.ErrConfig, "Channels")
	expectRefusal(t, nil, dataset.Options{Raw: dataset.RawOptions{Channels: 1, Type: 99}}, emg.ErrConfig, "Type")
	expectCheap(t, func() {
		expectRefusal(t, nil, dataset.Options{Raw: dataset.RawOptions{Channels: 1 << 30}}, dataset.ErrLimit)
	})
}

func FuzzBareSamples(f *testing.F) {
	f.Add([]byte("0123456789ab"), byte(1), byte(1), byte(0))
	f.Fuzz(func(t *testing.T, content []byte, bits, channels, typ byte) {
		opt := fuzzOptions(bits)
		opt.Raw = dataset.RawOptions{Channels: int(channels), Type: device.SampleType(typ & 15), BigEndian: typ&16 > 0, Skip: int64(typ >> 5)}
		expectSoundOutcome(t, func() (*dataset.Recording, error) { return dataset.Read(bytes.NewReader(content), opt) })
	})
}

func TestOtherFilesAreRefusedByName(t *testing.T) {
	rng := testkit.Rand(4)
	noise := func(from, span int) (b []byte) {
		for range 8000 {
			b = append(b, byte(from+rng.IntN(span)))
		}
		return b
	}
	for phrases, start := range map[string]string{
		"Biopac|acq2txt":      string(littleEndian(int16(0), int32(45), int32(13104), int16(2), int32(0), 0.5)),
		"Poly5|EDF":           "POLY SAMPLE FILEversion 2.03\r\n\x1a",
		"BrainVision|MNE":     "Brain Vision Data Exchange Header File Version 1.0\r\n",
		"HDF5|CSV":            "\x89HDF\r\n",
		"dataset/xlsx|CSV":    "PK\x03\x04" + strings.Repeat("\x00", 26) + "[Content_Types].xml",
		"Spike2|Neo":          "\x09\x00(C) CED 87",
		"binary|Options.Raw":  "\x00\x01,\"\n",
		"no known format|C3D": "1,2\n",
	} {
		expectRefusal(t, append([]byte(start), noise(0, 256)...), at100, dataset.ErrUnsupported, strings.Split(phrases, "|")...)
	}
	expectRefusal(t, noise(100, 56), at100, dataset.ErrUnsupported, "binary")
	_, err := dataset.ReadFile(filepath.Join(folderOf(t, map[string][]byte{"a.ADICHT": noise(0, 256)}), "a.ADICHT"), at100)
	testkit.IsError(t, err, dataset.ErrUnsupported, "LabChart", "text or MAT")
}

func TestWFDBSignalFileWithoutAnExtension(t *testing.T) {
	dir := folderOf(t, map[string][]byte{"a.hea": []byte("a 1 100 2\na_d 16 2/mV\n"), "a_d": littleEndian(int16(4), int16(-2))})
	rec, err := dataset.ReadFile(filepath.Join(dir, "a.hea"), dataset.Options{})
	testkit.NoError(t, err)
	expectSignal(t, rec, 1, 100, []float64{2, -1})
}

func TestWAVOfOddSampleSizes(t *testing.T) {
	for size := 5; size <= 7; size++ {
		half := append(make([]byte, size-1), 0xc0)
		file := slices.Concat([]byte("RIFF\x00\x00\x00\x00WAVEfmt "), littleEndian(int32(16), int16(1), int16(1), int32(8), int32(8*size), int16(size), int16(8*size-4)),
			[]byte("data"), littleEndian(int32(2*size)), half, half)
		expectSignal(t, readEveryWay(t, file, dataset.Options{}), 1, 8, []float64{-0.5, -0.5})
	}
}

func errOf[T any](_ T, err error) error { return err }

func TestNilAndZeroValuesGiveErrors(t *testing.T) {
	s, none := emg.Signal{Data: []float64{1}, Channels: 1, Rate: 1}, dataset.WriteOptions{}
	errs := []error{dataset.RegisterFormat("x", nil, nil), errOf(new(epn.Responses).WriteTo(nil)), (*epn.Responses)(nil).Add(epn.Person{}, nil)}
	for _, r := range []io.Reader{nil, (*bytes.Buffer)(nil)} {
		errs = append(errs, errOf(dataset.Read(r, at100)), errOf(dataset.NewReader(r, at100)), errOf(dataset.ReadMAT(r, dataset.MATOptions{})))
	}
	for _, w := range []io.Writer{nil, (*bytes.Buffer)(nil)} {
		errs = append(errs, dataset.WriteCSV(w, s, none), dataset.WriteNPY(w, s, none), dataset.WriteEDF(w, s, none))
	}
	for _, r := range []*dataset.Reader{nil, new(dataset.Reader)} {
		errs = append(errs, errOf(r.Next(1)))
		for _, err := range r.Blocks(1) {
			errs = append(errs, err)
		}
		if r.Format() != (emg.Format{}) || len(r.Header().Names()) > 0 || r.Close() != nil {
			t.Error("a Reader that was not opened has something to give")
		}
	}
	for _, set := range []*dataset.TrialSet{nil, new(dataset.TrialSet)} {
		_, _, err := set.GroupBy("day")
		errs = append(errs, errOf(set.Field("day")), errOf(set.Where("day", "1")), err)
	}
	for _, err := range epn.People(nil, epn.Options{}) {
		errs = append(errs, err)
	}
	for _, err := range threedc.People(nil, threedc.Options{}) {
		errs = append(errs, err)
	}
	for _, err := range myostream.Sittings(nil, myostream.Options{}) {
		errs = append(errs, err)
	}
	errs = append(errs, errOf(epn.Source{}.Read(epn.Options{})), (*epn.Pool)(nil).Add(nil))
	for i, err := range errs {
		if !errors.Is(err, emg.ErrConfig) {
			t.Errorf("call %d of %d: got %v", i, len(errs), err)
		}
	}
	testkit.IsError(t, errOf(threedc.Source{}.Read(threedc.Options{})), dataset.ErrMissing)
}

func TestEveryConfigurationValidates(t *testing.T) {
	bad := dataset.Limits{Depth: -1}
	for _, pair := range [][2]interface{ Validate() error }{
		{dataset.Limits{}, bad}, {dataset.Options{}, dataset.Options{Limits: bad}}, {dataset.MATOptions{}, dataset.MATOptions{Limits: bad}},
		{dataset.TextOptions{}, dataset.TextOptions{Decimal: '!'}}, {dataset.RawOptions{}, dataset.RawOptions{Channels: 1, Skip: -1}},
		{dataset.TrialOptions{}, dataset.TrialOptions{File: dataset.Options{Missing: 9}}},
		{dataset.WriteOptions{}, dataset.WriteOptions{Events: []dataset.Event{eventAt(2, 1, "a")}}},
		{epn.Options{}, epn.Options{Limits: bad}}, {epn.Labeler{}, epn.Labeler{Size: -1}},
		{threedc.Options{}, threedc.Options{Limits: bad}}, {myostream.Options{}, myostream.Options{Limits: bad}},
	} {
		testkit.NoError(t, pair[0].Validate())
		testkit.IsError(t, pair[1].Validate(), emg.ErrConfig)
	}
}
