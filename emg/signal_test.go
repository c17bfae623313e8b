package emg_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// ramp returns a signal whose values count from 0.
func ramp(samples, channels int) emg.Signal {
	s := emg.Signal{Data: make([]float64, samples*channels), Channels: channels, Rate: 100}
	for i := range s.Data {
		s.Data[i] = float64(i)
	}
	return s
}

func TestConstructorsInterleave(t *testing.T) {
	bySample, err := emg.FromSamples([][]float64{{0, 1}, {2, 3}, {4, 5}}, 100)
	testkit.NoError(t, err)
	byChannel, err := emg.FromChannels([][]float64{{0, 2, 4}, {1, 3, 5}}, 100)
	testkit.NoError(t, err)
	for _, s := range []emg.Signal{bySample, byChannel} {
		if !slices.Equal(s.Data, ramp(3, 2).Data) || s.Format() != ramp(3, 2).Format() || s.Duration() != 30*time.Millisecond {
			t.Errorf("got %+v", s)
		}
	}
	for _, from := range []func([][]float64, float64) (emg.Signal, error){emg.FromSamples, emg.FromChannels} {
		_, err = from([][]float64{{1, 2}, {3}}, 100)
		testkit.IsError(t, err, emg.ErrRagged, "1 has 1 values")
		_, err = from(nil, 100)
		testkit.IsError(t, err, emg.ErrEmpty)
		_, err = from([][]float64{{}}, 100)
		testkit.IsError(t, err, emg.ErrEmpty)
	}
}

func TestSliceClipsAndCannotGrowIntoItsSource(t *testing.T) {
	s := ramp(4, 2)
	for bounds, want := range map[[2]int][]float64{{1, 3}: {2, 3, 4, 5}, {-5, 1}: {0, 1}, {3, 99}: {6, 7}, {3, 1}: {}, {9, 12}: {}} {
		if got := s.Slice(bounds[0], bounds[1]).Data; !slices.Equal(got, want) || cap(got) != len(got) {
			t.Errorf("%v: got %v with capacity %d, want %v", bounds, got, cap(got), want)
		}
	}
	if got := (emg.Signal{}).Slice(0, 5); got.Len() != 0 {
		t.Errorf("the zero signal has %d samples", got.Len())
	}
}

func TestChannel(t *testing.T) {
	got, err := ramp(3, 2).Channel([]float64{9}, 1)
	if err != nil || !slices.Equal(got, []float64{1, 3, 5}) {
		t.Errorf("got %v, %v", got, err)
	}
	_, err = ramp(3, 2).Channel(nil, 2)
	testkit.IsError(t, err, emg.ErrChannels, "no channel 2")
}

func TestBlocksLoseNothing(t *testing.T) {
	ragged := emg.Signal{Data: []float64{0, 1, 2, 3, 4}, Channels: 2}
	for _, s := range []emg.Signal{ramp(10, 3), ragged} {
		for _, n := range []int{-1, 0, 1, 3, 10, math.MaxInt} {
			var joined []float64
			for block := range s.Blocks(n) {
				joined = append(joined, block.Data...)
			}
			if !slices.Equal(joined, s.Data) {
				t.Errorf("blocks of %d give %v", n, joined)
			}
		}
	}
}

func TestValidate(t *testing.T) {
	for _, c := range []struct {
		s      emg.Signal
		cause  error
		phrase string
	}{
		{emg.Signal{Channels: 2, Rate: 1}, emg.ErrEmpty, "no samples"},
		{emg.Signal{Data: []float64{1}, Rate: 1}, emg.ErrChannels, "set Channels"},
		{emg.Signal{Data: []float64{1, 2, 3}, Channels: 2, Rate: 1}, emg.ErrRagged, "3 values"},
		{emg.Signal{Data: []float64{1}, Channels: 1}, emg.ErrRate, "set Rate"},
		{emg.Signal{Data: []float64{1}, Channels: 1, Rate: math.NaN()}, emg.ErrRate, "NaN"},
		{emg.Signal{Data: []float64{1}, Channels: 1, Rate: math.Inf(1)}, emg.ErrRate, "Inf"},
	} {
		testkit.IsError(t, c.s.Validate(), c.cause, c.phrase)
	}
	// Finite values whose sum is not.
	testkit.NoError(t, emg.Signal{Data: slices.Repeat([]float64{math.MaxFloat64}, 20), Channels: 2, Rate: 1}.Validate())
}

func TestNonFiniteValueIsFoundAnywhere(t *testing.T) {
	for i := range 21 {
		s := ramp(7, 3)
		s.Data[i] = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[i%3]
		testkit.IsError(t, s.Validate(), emg.ErrNonFinite, "sample "+string(rune('0'+i/3)), "channel "+string(rune('0'+i%3)))
	}
}

func TestValidateVectors(t *testing.T) {
	testkit.NoError(t, emg.ValidateVectors([][]float64{{1, 2}, {3, 4}}))
	testkit.IsError(t, emg.ValidateVectors(nil), emg.ErrEmpty)
	testkit.IsError(t, emg.ValidateVectors([][]float64{{1, 2}, {3}}), emg.ErrRagged, "vector 1")
	testkit.IsError(t, emg.ValidateVectors([][]float64{{1, 2}, {3, math.NaN()}}), emg.ErrNonFinite, "column 1 of vector 1")
	testkit.IsError(t, emg.ValidateVector([]float64{1}, 2), emg.ErrLength, "1 values, want 2")
}

func TestSpans(t *testing.T) {
	const late = 1 << 40 // beyond a 32-bit place
	a, b := emg.Span{Start: 10, End: 20}.Shift(late), emg.Span{Start: 15, End: 30}.Shift(late)
	for i, c := range [][2]emg.Span{
		{a.Intersect(b), {Start: late + 15, End: late + 20}},
		{a.Union(b), {Start: late + 10, End: late + 30}},
		{a.Intersect(a.Shift(10)), {}},
		{a.Union(emg.Span{}), a},
		{emg.Span{}.Union(a), a},
		{emg.Window{Signal: ramp(8, 2), Start: late + 12}.Cut(b).Span(), {Start: late + 15, End: late + 20}},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
	if got := (emg.Window{Signal: ramp(8, 2), Start: late + 14}).Cut(b).Data[0]; got != 2 {
		t.Errorf("the cut begins with %v, want 2", got)
	}
	if n, d := emg.Samples(125*time.Millisecond, 200), emg.Duration(25, 200); n != 25 || d != 125*time.Millisecond {
		t.Errorf("125 ms is %d samples, and 25 samples are %v", n, d)
	}
}

func TestLabelNames(t *testing.T) {
	names := emg.Classes{"relax", "fist", ""}
	for label, want := range map[emg.Label]string{emg.Unknown: "unknown", emg.Rest: "relax", 1: "fist", 2: "2", 3: "3"} {
		if got := names.Name(label); got != want || label.IsGesture() != (label > 0) {
			t.Errorf("label %d is %q, want %q", label, got, want)
		}
	}
}
