package emg_test

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

var errNegative = errors.New("negative")

// delay emits each input when the next arrives, and rejects negative ones.
type delay struct{ held []int }

func (d *delay) Process(in int, emit func(int) error) error {
	if in < 0 {
		return errNegative
	}
	err := d.Flush(emit)
	d.held = append(d.held, in)
	return err
}

func (d *delay) Flush(emit func(int) error) error {
	if len(d.held) == 0 {
		return nil
	}
	out := d.held[0]
	d.held = d.held[:0]
	return emit(out)
}

func plus(n int) emg.Stage[int, int] {
	return emg.Map(func(in int) (int, error) { return in + n, nil })
}

func collects[In, Out any](t *testing.T, s emg.Stage[In, Out], inputs []In, want []Out) {
	t.Helper()
	if got, err := emg.Collect(s, inputs...); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestFlushDrainsTheChainInOrder(t *testing.T) {
	var seen []int
	chain := emg.Then5(new(delay), plus(10), emg.Tap(func(v int) { seen = append(seen, v) }),
		emg.Keep(func(v int) bool { return v != 12 }), new(delay))
	collects(t, chain, []int{1, 2, 3}, []int{11, 13})
	if !slices.Equal(seen, []int{11, 12, 13}) {
		t.Errorf("the tap saw %v", seen)
	}
	testkit.NoAllocs(t, emg.Then3(new(delay), plus(1), new(delay)), 1, 2, 3)
}

func TestFailureLeavesTheFirstState(t *testing.T) {
	chain := emg.Then3(new(delay), plus(-5), new(delay))
	_, err := emg.Collect(chain, 7, 1) // fails in Flush, with 2 held at the end
	testkit.IsError(t, err, errNegative)
	collects(t, chain, []int{8}, []int{3})

	_, err = emg.Collect(chain, 7, 8, -1, 9)
	testkit.IsError(t, err, errNegative)
	collects(t, chain, []int{8}, []int{3})

	testkit.NoError(t, chain.Process(7, nil))
	testkit.IsError(t, emg.Run(chain, -1, func(int) error { return nil }), errNegative)
	collects(t, chain, []int{8}, []int{3})
}

func TestStreamGoesOnAfterAnErrorAndStopsAtABreak(t *testing.T) {
	stage := new(delay)
	var got []int
	var failures int
	for v, err := range emg.Stream(stage, slices.Values([]int{1, -1, 2, 3, 4})) {
		if err != nil {
			failures++
		} else if got = append(got, v); v == 2 {
			break
		}
	}
	if !slices.Equal(got, []int{1, 2}) || failures != 1 || len(stage.held) != 0 {
		t.Errorf("got %v and %d errors, with %v still held", got, failures, stage.held)
	}
}

func TestGateSkipsTheCostlyStage(t *testing.T) {
	var costly []int
	gate := emg.Gate(
		emg.Keep(func(v int) bool { return v > 5 }),
		emg.Then(emg.Tap(func(v int) { costly = append(costly, v) }), emg.Keep(func(v int) bool { return v != 9 })),
		func(v int) int { return -v },
	)
	collects(t, gate, []int{1, 7, 9, 2}, []int{-1, 7, -2})
	if !slices.Equal(costly, []int{7, 9}) {
		t.Errorf("the costly stage saw %v", costly)
	}
}

func sample(i int) emg.Stage[emg.Window, emg.Vector] {
	return emg.Extract(func(dst []float64, s emg.Signal) ([]float64, error) { return append(dst, s.Sample(i)...), nil })
}

func TestAdaptersKeepThePlaceAndReuseMemory(t *testing.T) {
	negate := emg.MapWindows(func(dst, src emg.Signal) (emg.Signal, error) {
		dst = emg.Signal{Data: dst.Data[:0], Channels: src.Channels, Rate: src.Rate}
		for _, v := range src.Data {
			dst.Data = append(dst.Data, -v)
		}
		return dst, nil
	})
	tail := emg.MapVectors(func(dst, src []float64) ([]float64, error) { return append(dst, src[1:]...), nil })
	chain := emg.Then4(emg.Sliding{Size: 2}.Stage(), negate, emg.SideBySide(sample(1), sample(0)), tail)
	collects(t, chain, []emg.Signal{ramp(4, 2)}, []emg.Vector{
		{Values: []float64{-3, 0, -1}, Span: emg.Span{End: 2}},
		{Values: []float64{-7, -4, -5}, Span: emg.Span{Start: 2, End: 4}},
	})
	testkit.NoAllocs(t, chain, ramp(4, 2))
}

func TestSideBySideMustKeepStep(t *testing.T) {
	never := func() emg.Stage[emg.Window, emg.Vector] {
		return emg.Then(emg.Keep(func(emg.Window) bool { return false }), sample(0))
	}
	w := emg.Window{Signal: ramp(2, 1)}
	collects(t, emg.SideBySide(never(), never()), []emg.Window{w}, nil)
	_, err := emg.Collect(emg.SideBySide(sample(0), never()), w)
	testkit.IsError(t, err, emg.ErrConfig, "[1 0]")
	_, err = emg.Collect(emg.SideBySide[emg.Window](), w)
	testkit.IsError(t, err, emg.ErrConfig, "at least one")
}
