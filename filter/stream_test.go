package filter_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
)

// streamer is any of the filters for a live stream.
type streamer interface {
	applier
	Stage() emg.Stage[emg.Signal, emg.Signal]
}

var streamers = map[string]streamer{
	"causal":    filter.Causal{Spec: filter.BandPass{Order: 5, Low: 20, High: 450}},
	"settled":   filter.Causal{Spec: filter.HighPass{Cutoff: 20}, Settled: true},
	"envelope":  filter.Envelope{}.Causal(),
	"average":   filter.MovingAverage{},
	"rms":       filter.MovingRMS{Window: 25 * time.Millisecond},
	"rectifier": filter.Rectifier{},
	"standard":  filter.Causal{Spec: filter.Standard{}},
}

// appliers returns the streamers and a zero-phase filter.
func appliers() map[string]applier {
	all := map[string]applier{"zero-phase": filter.Envelope{}.ZeroPhase()}
	for name, f := range streamers {
		all[name] = f
	}
	return all
}

func TestStreamsEqualWholeRecordings(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		for name, f := range streamers {
			stage := f.Stage() // Flush must free it for another format
			for _, channels := range []int{1, 15} {
				in := testkit.Noise(testkit.Rand(1), 600, channels, float64(1000+channels))
				testkit.AllNear(t, name, testkit.AnyBlockSizeJoined(t, stage, in), apply(t, f, in), 0, 0)
			}
			testkit.NoAllocs(t, stage, slices.Collect(testkit.Noise(testkit.Rand(2), 300, 3, 1000).Blocks(70))...)
		}
	})
}

func TestRejectedBlocksLeaveNoTrace(t *testing.T) {
	in := testkit.Noise(testkit.Rand(1), 1000, 3, 1000)
	gap := in.Clone()
	gap.Data[3*700+1] = math.NaN()
	for name, f := range streamers {
		var got []float64
		stage := f.Stage()
		feed := func(block emg.Signal) error {
			return stage.Process(block, func(out emg.Signal) error {
				got = append(got, out.Data...)
				return nil
			})
		}
		testkit.IsError(t, feed(emg.Signal{Data: []float64{math.Inf(1)}, Channels: 1, Rate: 2000}), emg.ErrNonFinite)
		testkit.NoError(t, feed(in.Slice(0, 0)))
		testkit.NoError(t, feed(in.Slice(0, 130)))
		testkit.IsError(t, feed(gap), emg.ErrNonFinite, "sample 700, channel 1")
		testkit.IsError(t, feed(emg.Signal{Data: in.Data, Channels: 2, Rate: 1000}), emg.ErrChannels, "got 2", "want 3")
		testkit.IsError(t, feed(emg.Signal{Data: in.Data, Channels: 3, Rate: 999}), emg.ErrRate, "999")
		testkit.IsError(t, feed(emg.Signal{Data: in.Data[:4], Channels: 3, Rate: 1000}), emg.ErrRagged)
		testkit.NoError(t, feed(in.Slice(130, 1000)))
		testkit.AllNear(t, name, got, apply(t, f, in), 0, 0)
	}
}

// badSignals calls check with each kind of unusable recording and its cause.
func badSignals(check func(src emg.Signal, cause error, phrase string)) {
	x := testkit.Noise(testkit.Rand(1), 600, 1, 1000).Data
	check(emg.Signal{}, emg.ErrEmpty, "no samples")
	check(emg.Signal{Data: x, Rate: 1000}, emg.ErrChannels, "Channels")
	check(emg.Signal{Data: x, Channels: 7, Rate: 1000}, emg.ErrRagged, "7 channels")
	check(emg.Signal{Data: x, Channels: 2}, emg.ErrRate, "Rate")
	for _, at := range []int{0, 301, 599} {
		y := slices.Clone(x)
		y[at] = math.Inf(-1)
		check(emg.Signal{Data: y, Channels: 2, Rate: 1000}, emg.ErrNonFinite, fmt.Sprintf("-Inf at sample %d, channel %d", at/2, at%2))
	}
}

func TestBadRecordings(t *testing.T) {
	for _, f := range appliers() {
		badSignals(func(src emg.Signal, cause error, phrase string) {
			for _, dst := range []emg.Signal{{}, src} {
				_, err := f.Apply(dst, src)
				testkit.IsError(t, err, cause, phrase)
			}
		})
	}
	in := testkit.Noise(testkit.Rand(1), 19, 2, 200)
	apply(t, filter.Envelope{}.ZeroPhase(), in)
	_, err := filter.Envelope{}.ZeroPhase().Apply(emg.Signal{}, in.Slice(0, 18))
	testkit.IsError(t, err, emg.ErrTooShort, "18 samples", "Pad of 18")
	_, err = filter.Causal{}.Apply(emg.Signal{}, in)
	testkit.IsError(t, err, emg.ErrConfig, "nil")
	for _, window := range []time.Duration{-time.Second, time.Millisecond, math.MaxInt64} {
		_, err = filter.MovingRMS{Window: window}.Apply(emg.Signal{}, in)
		testkit.IsError(t, err, emg.ErrConfig, window.String(), "200 Hz")
	}
}

func TestOverflowIsAnError(t *testing.T) {
	spec := filter.HighPass{Cutoff: 20}
	for _, f := range []applier{filter.Causal{Spec: spec}, filter.ZeroPhase{Spec: spec}, filter.MovingRMS{}} {
		huge := emg.Signal{Data: slices.Repeat([]float64{math.MaxFloat64}, 100), Channels: 1, Rate: 1000}
		for _, dst := range []emg.Signal{{}, huge} {
			_, err := f.Apply(dst, huge)
			testkit.IsError(t, err, emg.ErrNonFinite, "too large")
		}
	}
}

func TestApplyOverItsInput(t *testing.T) {
	in := testkit.Noise(testkit.Rand(1), 300, 5, 1000)
	for name, f := range appliers() {
		for _, shift := range []int{0, -7, 7} {
			memory := slices.Concat(make([]float64, 7), in.Data, make([]float64, 7))
			src := emg.Signal{Data: memory[7:][:len(in.Data)], Channels: in.Channels, Rate: in.Rate}
			out, err := f.Apply(emg.Signal{Data: memory[7+shift:]}, src)
			testkit.NoError(t, err)
			testkit.AllNear(t, name, out.Data, apply(t, f, in), 0, 0)
			if &out.Data[0] != &memory[7+shift] {
				t.Errorf("%s did not use dst", name)
			}
		}
	}
}

// Left alone, this filter would reach the denormal numbers within 8,000 samples.
func TestDecayEndsInZeroWithoutDenormals(t *testing.T) {
	in := emg.Signal{Data: make([]float64, 12000), Channels: 1, Rate: 200}
	in.Data[0] = 1
	testkit.EachLevel(t, func(t *testing.T) {
		out := testkit.AnyBlockSizeJoined(t, filter.Envelope{}.Causal().Stage(), in)
		if i := slices.IndexFunc(out, func(y float64) bool { return y != 0 && math.Abs(y) < 0x1p-1022 }); i >= 0 {
			t.Errorf("sample %d is the denormal %v", i, out[i])
		}
		if out[2000] == 0 || out[len(out)-1] != 0 {
			t.Errorf("the response is %v at sample 2000 and %v at the end, want tiny and then 0", out[2000], out[len(out)-1])
		}
	})
}

func TestMovingEnvelopeForgetsASpike(t *testing.T) {
	in := emg.Signal{Data: slices.Repeat([]float64{-1e-6}, 300), Channels: 1, Rate: 1000}
	in.Data[50] = 1e12
	for _, f := range []applier{filter.MovingAverage{}, filter.MovingRMS{}} {
		testkit.AllNear(t, "after the spike", apply(t, f, in)[150:], slices.Repeat([]float64{1e-6}, 150), 1e-13, 0)
	}
}

func TestRectifier(t *testing.T) {
	in := emg.Signal{Data: []float64{-2, 0, 3}, Channels: 1, Rate: 1}
	testkit.AllNear(t, "full wave", apply(t, filter.Rectifier{}, in), []float64{2, 0, 3}, 0, 0)
	testkit.AllNear(t, "half wave", apply(t, filter.Rectifier{HalfWave: true}, in), []float64{0, 0, 3}, 0, 0)
}

func TestZeroPhaseStage(t *testing.T) {
	f := filter.Envelope{}.ZeroPhase()
	windows := []emg.Window{
		{Signal: testkit.Noise(testkit.Rand(1), 700, 8, 200), Start: 1 << 40},
		{Signal: testkit.Noise(testkit.Rand(2), 90, 3, 500), Start: 7},
	}
	outs, err := emg.Collect(f.Stage(), windows...)
	testkit.NoError(t, err)
	for i, w := range windows {
		testkit.AllNear(t, "window", outs[i].Data, apply(t, f, w.Signal), 0, 0)
		if outs[i].Span() != w.Span() {
			t.Errorf("the span changed from %v to %v", w.Span(), outs[i].Span())
		}
	}
	testkit.NoAllocs(t, f.Stage(), windows[0], emg.Window{Signal: windows[0].Slice(0, 200)})
}

func TestConstantInputHasNoTransient(t *testing.T) {
	in := emg.Signal{Data: slices.Repeat([]float64{-3}, 1000), Channels: 1, Rate: 1000}
	testkit.AllNear(t, "envelope", apply(t, filter.Envelope{}.ZeroPhase(), in), slices.Repeat([]float64{3}, 1000), 1e-9, 0)
	testkit.AllNear(t, "high-pass", apply(t, streamers["settled"], in), make([]float64, 1000), 0, 1e-12)
}
