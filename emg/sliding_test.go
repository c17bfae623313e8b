package emg_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func starts(windows []emg.Window) (places []int64) {
	for _, w := range windows {
		places = append(places, w.Start)
	}
	return places
}

func TestSplitDoesNotCopy(t *testing.T) {
	s := ramp(13, 2)
	windows, err := emg.Sliding{Size: 7, Stride: 3}.Split(s)
	if err != nil || !slices.Equal(starts(windows), []int64{0, 3, 6}) {
		t.Fatalf("got windows at %v, %v", starts(windows), err)
	}
	for _, w := range windows {
		if w.Len() != 7 || &w.Data[0] != &s.Data[2*w.Start] {
			t.Errorf("the window at %d is not 7 samples of the recording's memory", w.Start)
		}
	}
	if windows, err = (emg.Sliding{Size: 7, Stride: 3}).Split(ramp(6, 2)); err != nil || len(windows) != 0 {
		t.Errorf("6 samples give %d windows, %v", len(windows), err)
	}
}

func TestWindowsOfAnyBlocks(t *testing.T) {
	rng := testkit.Rand(1)
	for range 500 {
		sliding := emg.Sliding{Size: 1 + rng.IntN(20), Stride: 1 + rng.IntN(30)}
		s := ramp(rng.IntN(300), 1+rng.IntN(3))
		stage, next, arrived := sliding.Stage(), 0, 0
		for longest := 2 + rng.IntN(60); arrived < s.Len(); {
			block := s.Slice(arrived, arrived+rng.IntN(longest)).Clone()
			arrived += block.Len()
			testkit.NoError(t, stage.Process(block, func(w emg.Window) error {
				if want := s.Slice(next, next+sliding.Size); w.Start != int64(next) || w.Format() != s.Format() || !slices.Equal(w.Data, want.Data) {
					t.Fatalf("%+v: got %+v, want %v at %d", sliding, w, want.Data, next)
				}
				next += sliding.Stride
				return nil
			}))
			clear(block.Data) // a sensor reuses its buffer
			if next+sliding.Size <= arrived {
				t.Fatalf("%+v: the window at %d is late", sliding, next)
			}
		}
	}
}

func TestWindowerRestartsAndDoesNotAllocate(t *testing.T) {
	stage := emg.Sliding{Size: 50, Stride: 7}.Stage()
	if got := testkit.AnyBlockSize(t, stage, ramp(400, 3)); len(got) != 51 {
		t.Errorf("%d windows, want 51", len(got))
	}
	testkit.NoAllocs(t, stage, slices.Collect(ramp(400, 2).Blocks(9))...)
}

func TestExtremeSizes(t *testing.T) {
	blocks := slices.Collect(ramp(10, 1).Blocks(3))
	for sliding, want := range map[emg.Sliding][]int64{
		{Size: 4}: {0, 4}, {Size: math.MaxInt}: nil, {Size: 2, Stride: math.MaxInt}: {0},
	} {
		if got, err := emg.Collect(sliding.Stage(), blocks...); err != nil || !slices.Equal(starts(got), want) {
			t.Errorf("%+v: got %v, %v; want %v", sliding, starts(got), err, want)
		}
	}
	for _, bad := range []emg.Sliding{{}, {Size: 3, Stride: -1}} {
		_, err := bad.Split(ramp(10, 1))
		testkit.IsError(t, err, emg.ErrConfig, "size")
	}
}

func TestWindowerSurvivesErrors(t *testing.T) {
	s, stage := ramp(20, 2), emg.Sliding{Size: 4, Stride: 2}.Stage()
	var got []emg.Window
	keep := func(w emg.Window) error {
		got = append(got, w.Clone())
		return nil
	}
	testkit.NoError(t, stage.Process(s.Slice(0, 5), keep))

	testkit.IsError(t, stage.Process(ramp(5, 3), keep), emg.ErrChannels, "got 3 channels, want 2")
	testkit.IsError(t, stage.Process(emg.Signal{Data: s.Data, Channels: 2, Rate: 50}, keep), emg.ErrRate, "50 Hz")
	testkit.IsError(t, stage.Process(emg.Signal{Data: []float64{0, math.NaN()}, Channels: 2, Rate: 100}, keep), emg.ErrNonFinite)
	full := errors.New("full")
	testkit.IsError(t, stage.Process(s.Slice(5, 11), func(emg.Window) error { return full }), full)

	testkit.NoError(t, stage.Process(s.Slice(11, 15), keep))
	if !slices.Equal(starts(got), []int64{0, 8, 10}) || !slices.Equal(got[1].Data, s.Slice(8, 12).Data) {
		t.Errorf("got %+v", got)
	}
}
