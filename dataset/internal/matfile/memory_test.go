package matfile

import (
	"bytes"
	"runtime"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/testkit"
)

// allocated returns all the bytes that reading a file allocates, garbage included.
func allocated(file []byte, want func(Variable) bool) (uint64, error) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Read(bytes.NewReader(file), input.Limits{}, want)
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc, err
}

const workspace = 400 << 10

func TestMemoryFollowsWhatIsWanted(t *testing.T) {
	const samples, channels = 40_000, 12
	const signal = samples * channels * 8
	big := mattest.Doubles(le, "emg", []int32{samples, channels}, make([]float64, samples*channels)...)
	for _, file := range [][]byte{le.File(big), le.File(le.Compressed(big))} {
		n, err := allocated(file, all)
		testkit.NoError(t, err)
		if n < signal || n > signal*5/4 {
			t.Errorf("reading a signal of %d bytes allocated %d", signal, n)
		}
		n, err = allocated(file, none)
		testkit.NoError(t, err)
		if n > workspace {
			t.Errorf("skipping it allocated %d bytes", n)
		}
	}
}

func TestHugeDeclarationsAllocateNothing(t *testing.T) {
	// All sizes agree with each other, and only the data is absent.
	claim := func(class uint32, n int32, typ, size uint32) []byte {
		e := le.Array("x", class, []int32{n, 1}, mattest.Encode(le, typ, size))
		le.Order.PutUint32(e[4:], uint32(len(e)-tagSize)+size)
		return slices.Concat(e, make([]byte, 64))
	}
	for name, c := range map[string]struct {
		variable []byte
		cause    error
	}{
		"over the limit":  {claim(mattest.DoubleClass, 2e9, 2, 2e9), input.ErrLimit},
		"under the limit": {claim(mattest.DoubleClass, 2e8, 2, 2e8), input.ErrTruncated},
		"compressed":      {le.Compressed(claim(mattest.DoubleClass, 2e8, 2, 2e8)), input.ErrFormat},
		"text":            {claim(mattest.CharClass, 2e8, 16, 2e8), input.ErrTruncated},
		"cells":           {claim(mattest.CellClass, 2e8, 14, 2e9), input.ErrFormat},
		"dimensions only": {mattest.Doubles(le, "x", []int32{1 << 30, 1 << 30, 16}, 1.0), input.ErrFormat},
	} {
		n, err := allocated(le.File(c.variable), all)
		testkit.IsError(t, err, c.cause)
		if n > workspace {
			t.Errorf("%s: allocated %d bytes", name, n)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	const samples, channels = 100_000, 12
	big := mattest.Doubles(le, "emg", []int32{samples, channels}, testkit.Noise(testkit.Rand(1), samples, channels, 1).Data...)
	for name, file := range map[string][]byte{"plain": le.File(big), "compressed": le.File(le.Compressed(big))} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(big)))
			b.ReportAllocs()
			for b.Loop() {
				_, err := read(file)
				testkit.NoError(b, err)
			}
		})
	}
}
