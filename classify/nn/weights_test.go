package nn_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"maps"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/internal/golden"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func readFile(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile("testdata/" + name)
	testkit.NoError(tb, err)
	return data
}

func members(tb testing.TB, archive []byte) map[string][]byte {
	tb.Helper()
	z, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	testkit.NoError(tb, err)
	all := map[string][]byte{}
	for _, f := range z.File {
		all[f.Name], err = fs.ReadFile(z, f.Name)
		testkit.NoError(tb, err)
	}
	return all
}

func TestSavedArraysAreNumPysToTheByte(t *testing.T) {
	for _, c := range golden.Read(t, "testdata") {
		var saved bytes.Buffer
		testkit.NoError(t, c.Network(t, c.Weights).Weights().Write(&saved))
		got, want := members(t, saved.Bytes()), members(t, readFile(t, c.Name+".npz"))
		maps.DeleteFunc(want, func(name string, _ []byte) bool { return strings.Contains(name, "num_batches_tracked") })
		if len(got) != len(want) {
			t.Errorf("%s: %d arrays, want %d", c.Name, len(got), len(want))
		}
		for name := range want {
			// An LSTM's biases have been joined, which the scores below test.
			if len(got[name]) != len(want[name]) || !strings.Contains(name, "bias_") && !bytes.Equal(got[name], want[name]) {
				t.Errorf("%s: %s is %q, want %q", c.Name, name, got[name], want[name])
			}
		}
		w, err := c.Architecture.ReadWeights(&saved)
		testkit.NoError(t, err)
		if !slices.Equal(c.Predict(t, c.Network(t, w)), c.Predict(t, c.Network(t, c.Weights))) {
			t.Errorf("%s scores otherwise after saving", c.Name)
		}
	}
}

func TestCompressedBigEndianColumnMajorDoublesLoad(t *testing.T) {
	c := goldenCase(t, "dense")
	got, err := c.Architecture.ReadWeights(bytes.NewReader(readFile(t, "dense-float64.npz")))
	testkit.NoError(t, err)
	if !reflect.DeepEqual(got, c.Weights) {
		t.Errorf("got %v, want %v", got, c.Weights)
	}
}

func TestWrongWeightsNameTheLayer(t *testing.T) {
	c := goldenCase(t, "dense")
	filled := func(v float32, n int, shape ...int) nn.Array {
		return nn.Array{Shape: shape, Values: slices.Repeat([]float32{v}, n)}
	}
	for _, bad := range []struct {
		name   string
		array  nn.Array
		cause  error
		phrase string
	}{
		{"1.weight", filled(1, 100, 5, 20), emg.ErrLength, `layer "1" needs 1.weight of shape [20 5], not [5 20]`},
		{"1.weight", filled(1, 99, 20, 5), emg.ErrLength, "99 values"},
		{"1.bias", filled(1, 20, 20), emg.ErrConfig, "no layer"},
		{"4.bias", filled(float32(math.NaN()), 3, 3), emg.ErrNonFinite, "index 0"},
		{"2.running_var", filled(-1, 20, 20), emg.ErrConfig, "positive"},
		{"0.std", filled(0, 5, 5), emg.ErrConfig, "positive"},
		{"4.bias", nn.Array{}, emg.ErrConfig, `layer "4" needs`},
	} {
		w := maps.Clone(c.Weights)
		if w[bad.name] = bad.array; bad.array.Shape == nil {
			delete(w, bad.name)
		}
		_, err := nn.New(c.Architecture, nil, w)
		testkit.IsError(t, err, bad.cause, bad.name, bad.phrase)
	}
	_, err := nn.New(c.Architecture, []emg.Label{1, 2}, c.Weights)
	testkit.IsError(t, err, emg.ErrLength, "2 labels", "3 outputs")
	_, err = nn.New(c.Architecture, []emg.Label{1, 2, 1}, c.Weights)
	testkit.IsError(t, err, emg.ErrLabel, "twice")
	testkit.IsError(t, nn.Weights{"a": filled(1, 3, 2, 2)}.Write(io.Discard), emg.ErrLength, "3 values")
}

func npy(header string, dataBytes int) []byte {
	start := binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header)))
	return slices.Concat(start, []byte(header), make([]byte, dataBytes))
}

func zipped(tb testing.TB, data []byte, names ...string) []byte {
	tb.Helper()
	var archive bytes.Buffer
	z := zip.NewWriter(&archive)
	for _, name := range names {
		w, err := z.Create(name)
		testkit.NoError(tb, err)
		_, err = w.Write(data)
		testkit.NoError(tb, err)
	}
	testkit.NoError(tb, z.Close())
	return archive.Bytes()
}

func TestBadFilesAreRefusedCheaply(t *testing.T) {
	a := nn.Architecture{Input: nn.Shape{Channels: 1 << 20}, Layers: nn.Layers{nn.Dense{Name: "d", Units: 100}}}
	floats := func(shape string, dataBytes int) []byte {
		return npy("{'descr': '<f4', 'fortran_order': False, 'shape': ("+shape+"), }", dataBytes)
	}
	const bias = "d.bias.npy"
	for _, c := range []struct {
		file   []byte
		cause  error
		phrase string
	}{
		{nil, nn.ErrFormat, "not an .npz"},
		{zipped(t, nil, "archive/data.pkl"), nn.ErrFormat, "numpy.savez"},
		{zipped(t, []byte("some other file"), bias), nn.ErrFormat, "not a NumPy array"},
		{zipped(t, []byte("\x93NUMPY\x02\x00\xff\xff\xff\xff"), bias), nn.ErrFormat, "header of 4294967295 bytes"},
		{zipped(t, npy("{}", 0), bias), nn.ErrFormat, "lacks"},
		{zipped(t, npy("{'descr': '|O', 'fortran_order': False, 'shape': (100,)}", 0), bias), nn.ErrFormat, "float32"},
		{zipped(t, floats("99999999999999999999,", 0), bias), nn.ErrFormat, "dimension"},
		{zipped(t, floats("-100,", 400), bias), nn.ErrFormat, "dimension"},
		{zipped(t, floats("2000000000, 2000000000", 4), bias), emg.ErrLength, `layer "d"`},
		{zipped(t, floats("100, 1048576", 4), "d.weight.npy"), nn.ErrFormat, "d.weight"},
		{zipped(t, floats("100,", 4<<20), bias), nn.ErrFormat, "400 bytes"},
		{zipped(t, floats("100,", 400), bias, bias), nn.ErrFormat, "two arrays"},
		{zipped(t, floats("100,", 400), "e.bias.npy"), emg.ErrConfig, "e.bias"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := a.ReadWeights(bytes.NewReader(c.file))
		runtime.ReadMemStats(&after)
		testkit.IsError(t, err, c.cause, c.phrase)
		if n := after.TotalAlloc - before.TotalAlloc; n > 1<<20 {
			t.Errorf("%d bytes were allocated before the error %q", n, err)
		}
	}
	broken := errors.New("the disk failed")
	_, err := a.ReadWeights(iotest.ErrReader(broken))
	testkit.IsError(t, err, broken)
}

func TestDamageIsNeverMisread(t *testing.T) {
	c, file := goldenCase(t, "dense"), readFile(t, "dense.npz")
	for i := 0; i < len(file); i += 3 {
		flipped := slices.Clone(file)
		flipped[i] ^= 1 << (i % 8)
		for _, damaged := range [][]byte{flipped, file[:i]} {
			w, err := c.Architecture.ReadWeights(bytes.NewReader(damaged))
			if err == nil {
				_, err = nn.New(c.Architecture, nil, w)
			}
			if err == nil && !reflect.DeepEqual(w, c.Weights) {
				t.Fatalf("damage at byte %d gave other weights", i)
			}
		}
	}
}

func FuzzReadWeights(f *testing.F) {
	a := goldenCase(f, "dense").Architecture
	f.Add(readFile(f, "dense-float64.npz"))
	f.Add(members(f, readFile(f, "dense.npz"))["4.weight.npy"])
	f.Fuzz(func(t *testing.T, data []byte) {
		// As a member, the data gets a checksum that lets it through to the parser.
		for _, file := range [][]byte{data, zipped(t, data, "4.weight.npy")} {
			if w, err := a.ReadWeights(bytes.NewReader(file)); err == nil {
				testkit.NoError(t, w.Write(io.Discard))
			}
		}
	})
}
