// Package sensortest has what the tests of the drivers share.
package sensortest

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// Patience is a timeout that only a broken test reaches.
const Patience = time.Minute

// NoLeak fails the test if a goroutine that it made a driver start outlives it.
func NoLeak(tb testing.TB) {
	tb.Helper()
	tb.Cleanup(func() {
		var stacks string
		for range 500 {
			buf := make([]byte, 1<<20)
			if stacks = string(buf[:runtime.Stack(buf, true)]); !strings.Contains(stacks, "created by github.com/semg-go/semg/device") && !strings.Contains(stacks, "created by sync.") {
				return
			}
			time.Sleep(10 * time.Millisecond)
		}
		tb.Errorf("goroutines are left:\n%s", stacks)
	})
}

// Open opens a source until the end of the test, and collects its reports.
func Open(tb testing.TB, name string, timeout time.Duration) (source device.Source, reports *error) {
	tb.Helper()
	reports = new(error)
	source, err := device.Open(tb.Context(), name, device.Options{Timeout: timeout, Report: func(err error) { *reports = errors.Join(*reports, err) }})
	testkit.NoError(tb, err)
	tb.Cleanup(func() { _ = source.Close() })
	return source, reports
}

// Refused checks that a source does not open, with an error that has the phrases.
func Refused(tb testing.TB, name string, timeout time.Duration, phrases ...string) {
	tb.Helper()
	source, err := device.Open(tb.Context(), name, device.Options{Timeout: timeout})
	if err == nil {
		_ = source.Close()
		tb.Fatalf("%s opened", name)
	}
	testkit.IsError(tb, err, err, phrases...)
}

// Read returns the values of at least n samples.
func Read(tb testing.TB, source device.Source, n int) (data []float64) {
	tb.Helper()
	ctx, cancel := context.WithTimeout(tb.Context(), Patience)
	defer cancel()
	for len(data) < n*source.Info().Channels {
		block, err := source.Read(ctx)
		if err != nil {
			tb.Fatalf("after %d of %d samples: %v", len(data)/source.Info().Channels, n, err)
		}
		data = append(data, block.Data...)
	}
	return data
}

// Same checks values to 12 digits, where NaN equals NaN.
func Same(tb testing.TB, got, want []float64) {
	tb.Helper()
	for i := range min(len(got), len(want)) {
		if math.IsNaN(got[i]) != math.IsNaN(want[i]) || math.Abs(got[i]-want[i]) > 1e-12*math.Abs(want[i]) {
			tb.Fatalf("value %d is %v, want %v", i, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		tb.Fatalf("got %d values, want %d", len(got), len(want))
	}
}

// Dribble writes p in pieces of 1 to 40 bytes, until the reader goes.
func Dribble(w io.Writer, rng *rand.Rand, p []byte) {
	for len(p) > 0 {
		n, err := w.Write(p[:min(len(p), 1+rng.IntN(40))])
		if err != nil {
			return
		}
		p = p[n:]
		runtime.Gosched()
	}
}

// Cancels checks that a read of a source with nothing to give ends with its context.
func Cancels(tb testing.TB, source device.Source) {
	tb.Helper()
	cause := errors.New("enough")
	ctx, cancel := context.WithTimeoutCause(tb.Context(), 20*time.Millisecond, cause)
	defer cancel()
	_, err := source.Read(ctx)
	testkit.IsError(tb, err, cause)
}

// NoAllocs checks that nothing is allocated to read the n samples that send brings.
func NoAllocs(tb testing.TB, source device.Source, n int, send func()) {
	tb.Helper()
	ctx := tb.Context()
	round := func() {
		send()
		for got := 0; got < n; {
			block, err := source.Read(ctx)
			testkit.NoError(tb, err)
			got += block.Len()
		}
	}
	for range 10 {
		round()
	}
	if allocs := testing.AllocsPerRun(50, round); allocs > 0 {
		tb.Errorf("a warm read allocates %v times", allocs)
	}
}

// AnySplit checks that a decoder makes the same of p whole and in pieces of a size, and
// returns the values.
func AnySplit(tb testing.TB, decoder emg.Stage[[]byte, emg.Signal], p []byte, size int) []float64 {
	tb.Helper()
	decode := func(size int) (data []float64) {
		collect := func(block emg.Signal) error {
			if len(block.Data)%block.Channels != 0 {
				tb.Fatalf("%d values of %d channels", len(block.Data), block.Channels)
			}
			data = append(data, block.Data...)
			return nil
		}
		for rest := p; len(rest) > 0; rest = rest[min(size, len(rest)):] {
			if decoder.Process(rest[:min(size, len(rest))], collect) != nil {
				break
			}
		}
		testkit.NoError(tb, decoder.Flush(collect))
		return data
	}
	whole := decode(len(p))
	Same(tb, decode(size), whole)
	return whole
}
