package emg_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestFormatStage(t *testing.T) {
	format := emg.Format{Channels: 2, Rate: 200}
	block := func(channels int, rate float64, data ...float64) emg.Signal {
		return emg.Signal{Data: data, Channels: channels, Rate: rate}
	}
	for _, c := range []struct {
		in     emg.Signal
		cause  error
		phrase string
	}{
		{block(2, 1000, 1, 2), emg.ErrRate, "1000"},
		{block(1, 200, 1, 2), emg.ErrChannels, "want 2"},
		{block(2, 200, 1, 2, 3), emg.ErrRagged, "3 values"},
		{block(2, 200, 1, 2, 3, -1e200), emg.ErrNonFinite, "sample 1, channel 1"},
	} {
		_, err := emg.Collect(format.Stage(), c.in)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err := emg.Collect(emg.Format{}.Stage(), emg.Signal{})
	testkit.IsError(t, err, emg.ErrChannels)

	outs, err := emg.Collect(format.Stage(), block(2, 200, math.NaN(), math.Inf(1), 1e30, 0), block(2, 200))
	if err != nil || len(outs) != 2 || outs[0].Data[2] != 1e30 {
		t.Errorf("got %v and %v, want both blocks", outs, err)
	}
	testkit.NoAllocs(t, format.Stage(), block(2, 200, 1, 2))
}

func TestSplitTrials(t *testing.T) {
	series := func(x ...float64) emg.Signal { return emg.Signal{Data: x, Channels: 1, Rate: 10} }
	trials := []emg.Trial{
		{Signal: series(0, 1, 2, 3, 4, 5), Label: 2, Active: emg.Span{Start: 1, End: 5}},
		{Signal: series(9), Label: 1},
		{Signal: series(6, 7, 8)},
	}
	sliding := emg.Sliding{Size: 3, Stride: 1}
	windows, origins, err := sliding.SplitTrials(trials)
	testkit.NoError(t, err)
	want := []emg.Trial{{Signal: series(1, 2, 3), Label: 2}, {Signal: series(2, 3, 4), Label: 2}, {Signal: series(6, 7, 8)}}
	if !reflect.DeepEqual(windows, want) || !reflect.DeepEqual(origins, []int{0, 0, 2}) {
		t.Errorf("got %v from trials %v", windows, origins)
	}

	trials[2].Active.End = 4
	_, _, err = sliding.SplitTrials(trials)
	testkit.IsError(t, err, emg.ErrLength, "trial 2")
	trials[1].Rate = 20
	_, _, err = sliding.SplitTrials(trials)
	testkit.IsError(t, err, emg.ErrRate, "trial 1")
	_, _, err = emg.Sliding{}.SplitTrials(nil)
	testkit.IsError(t, err, emg.ErrConfig)
}
