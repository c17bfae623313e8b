package testkit

import (
	"reflect"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
)

// AnyBlockSize fails the test unless s emits the same for in whole as in blocks
// of several sizes. It reuses s, which also tests Flush, and returns the
// outputs. For a stage that emits blocks, use AnyBlockSizeJoined.
func AnyBlockSize[Out any](tb testing.TB, s emg.Stage[emg.Signal, Out], in emg.Signal) []Out {
	tb.Helper()
	return anyBlockSize(tb, s, in, func(outs []Out) []Out { return outs })
}

// AnyBlockSizeJoined is AnyBlockSize for a stage that emits blocks. It compares
// and returns their joined data.
func AnyBlockSizeJoined(tb testing.TB, s emg.Stage[emg.Signal, emg.Signal], in emg.Signal) []float64 {
	tb.Helper()
	return anyBlockSize(tb, s, in, func(blocks []emg.Signal) (data []float64) {
		for _, b := range blocks {
			data = append(data, b.Data...)
		}
		return data
	})
}

func anyBlockSize[Out, T any](tb testing.TB, s emg.Stage[emg.Signal, Out], in emg.Signal, view func([]Out) []T) []T {
	tb.Helper()
	whole, err := emg.Collect(s, in)
	NoError(tb, err)
	want := view(whole)
	for _, n := range []int{1, 2, 7, 64, 333} {
		outs, err := emg.Collect(s, slices.Collect(in.Blocks(n))...)
		NoError(tb, err)
		if !reflect.DeepEqual(view(outs), want) {
			tb.Fatalf("blocks of %d samples give other output than the whole signal", n)
		}
	}
	return want
}

// NoAllocs fails the test if s, once warm, allocates while it processes the
// inputs, or if it emits nothing for them.
func NoAllocs[In, Out any](tb testing.TB, s emg.Stage[In, Out], inputs ...In) {
	tb.Helper()
	emitted := false
	emit := func(Out) error {
		emitted = true
		return nil
	}
	feed := func() {
		for _, in := range inputs {
			NoError(tb, s.Process(in, emit))
		}
	}
	feed()
	feed()
	if n := testing.AllocsPerRun(3, feed); n != 0 {
		tb.Errorf("a warm stage allocates %v times over its inputs", n)
	}
	if !emitted {
		tb.Error("the stage emitted nothing, so its work was not measured")
	}
}
