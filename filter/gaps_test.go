package filter_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
)

// faultLog keeps the text of what a stage reports.
type faultLog []string

func (l *faultLog) add(f filter.Fault) { *l = append(*l, f.String()) }

func (l *faultLog) want(t *testing.T, want ...string) {
	t.Helper()
	if !slices.Equal(*l, want) {
		t.Errorf("reported %q, want %q", *l, want)
	}
	*l = nil
}

func TestFills(t *testing.T) {
	nan := math.NaN()
	in := signal(1, nan, 1, nan, math.Inf(1), 4, nan, nan, nan, 8, nan)
	for fill, want := range map[filter.Fill][]float64{
		filter.Hold:        {0, 1, 1, 1, 4, 4, 4, 4, 8, 8},
		filter.Zero:        {0, 1, 0, 0, 4, 0, 0, 0, 8, 0},
		filter.Interpolate: {0, 1, 2, 3, 4, 4, 4, 4, 8, 8},
	} {
		gaps := filter.Gaps{Fill: fill, MaxInterpolated: 20 * time.Millisecond}
		testkit.AllNear(t, "stream", testkit.AnyBlockSizeJoined(t, gaps.Stage(nil), in), want, 1e-15, 0)
		over := in.Clone()
		out, faults, err := gaps.Apply(over, over)
		testkit.NoError(t, err)
		testkit.AllNear(t, "recording", out.Data, want, 1e-15, 0)
		const spans = "[channel 0: non-finite on [0,1) channel 0: non-finite on [2,4) " +
			"channel 0: non-finite on [5,8) channel 0: non-finite on [9,10)]"
		if fmt.Sprint(faults) != spans {
			t.Errorf("the faults are %v", faults)
		}
	}
}

func TestGapsInAnyBlocks(t *testing.T) {
	rng := testkit.Rand(1)
	clean := testkit.Noise(rng, 900, 3, 100)
	in := clean.Clone()
	for range 40 {
		for i, c, n := rng.IntN(600), rng.IntN(3), rng.IntN(10); n >= 0; n-- {
			in.Sample(i + n)[c] = math.NaN()
		}
	}
	for _, fill := range []filter.Fill{filter.Hold, filter.Zero, filter.Interpolate} {
		var log faultLog
		stage := filter.Gaps{Fill: fill}.Stage(log.add)
		_, err := emg.Collect(stage, in)
		testkit.NoError(t, err)
		whole := slices.Clone(log)
		_, err = emg.Collect(stage, slices.Collect(in.Blocks(3))...)
		testkit.NoError(t, err)
		log.want(t, slices.Concat(whole, whole)...)

		for i, x := range testkit.AnyBlockSizeJoined(t, stage, in) {
			if math.IsNaN(x) || !math.IsNaN(in.Data[i]) && x != clean.Data[i] {
				t.Fatalf("value %d went from %v to %v", i, in.Data[i], x)
			}
		}
		testkit.NoAllocs(t, filter.Gaps{Fill: fill}.Stage(func(filter.Fault) {}), slices.Collect(in.Blocks(7))...)
	}
}

func TestAnEndlessGapIsReportedAndHoldsNothingUp(t *testing.T) {
	var log faultLog
	stage, emitted := filter.Gaps{Fill: filter.Interpolate}.Stage(log.add), 0
	count := func(s emg.Signal) error {
		emitted += s.Len()
		return nil
	}
	testkit.NoError(t, stage.Process(signal(2, 1, 1), count))
	for range 6 { // one more than the 50 ms that may be interpolated
		testkit.NoError(t, stage.Process(signal(2, 1, math.NaN()), count))
	}
	log.want(t, "channel 1: non-finite from 1")
	if emitted != 7 {
		t.Errorf("%d of 7 samples were emitted", emitted)
	}
	testkit.NoError(t, stage.Flush(count))
	log.want(t, "channel 1: non-finite on [1,7)")
}

func TestNumberedPackets(t *testing.T) {
	const first = 1 << 40
	packet := func(start int64, data ...float64) emg.Window {
		return emg.Window{Signal: signal(1, data...), Start: start}
	}
	packets := []emg.Window{
		packet(first, 0, 1),
		packet(first+4, 4, 5), // two are lost
		packet(first+5, 5, 6), // one is repeated
		packet(first, 0),      // late
		packet(math.MinInt64, -1),
		packet(first+7, 7),
		packet(0, -1), // the counter restarts
		packet(1, 8, 9),
	}
	var log faultLog
	stage := filter.Gaps{Fill: filter.Interpolate}.Numbered(log.add)
	for range 2 {
		var got []float64
		rejected := 0
		for out, err := range emg.Stream(stage, slices.Values(packets)) {
			if got = append(got, out.Data...); err != nil {
				testkit.IsError(t, err, emg.ErrLength, "MaxJump")
				rejected++
			}
		}
		testkit.AllNear(t, "samples", got, []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, 1e-15, 0)
		log.want(t, "all channels: lost from 2", "all channels: lost on [2,4)")
		if rejected != 2 {
			t.Errorf("%d packets were rejected, want 2", rejected)
		}
	}

	stage, next := filter.Gaps{}.Numbered(nil), packet(0, 1, 2)
	lossy := emg.Then(emg.Map(func(skip int64) (emg.Window, error) {
		next.Start += 2 + skip
		return next, nil
	}), stage)
	testkit.NoAllocs(t, lossy, 0, 30, 0)
}

func TestGapsErrors(t *testing.T) {
	for _, g := range []filter.Gaps{{Fill: 3}, {MaxJump: -1}, {MaxInterpolated: -1}} {
		_, _, err := g.Apply(emg.Signal{}, signal(1, 1))
		testkit.IsError(t, err, emg.ErrConfig, "Hold")
	}
	badSignals(func(src emg.Signal, cause error, phrase string) {
		if _, _, err := (filter.Gaps{}).Apply(emg.Signal{}, src); errors.Is(cause, emg.ErrNonFinite) {
			testkit.NoError(t, err)
		} else {
			testkit.IsError(t, err, cause, phrase)
		}
	})
}
