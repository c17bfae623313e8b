package segment_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

func span(start, end int64) emg.Span { return emg.Span{Start: start, End: end} }

// burst returns 3.5 s of quiet noise that is loud between two times in seconds.
func burst(channels int, rate, from, to float64) emg.Signal {
	s := testkit.Noise(testkit.Rand(1), int(3.5*rate), channels, rate)
	for i := range s.Data {
		size := 0.05
		if at := float64(i/channels) / rate; at >= from && at < to {
			size = 2
		}
		s.Data[i] *= size / float64(channels)
	}
	return s
}

func constant(value float64, n, channels int, rate float64) emg.Signal {
	return emg.Signal{Data: slices.Repeat([]float64{value}, n*channels), Channels: channels, Rate: rate}
}

func TestLevel(t *testing.T) {
	two := constant(0, 40, 2, 100)
	for i := 10; i < 20; i++ {
		two.Sample(i)[0] = 1
	}
	for i := 15; i < 30; i++ {
		two.Sample(i)[1] = 1
	}
	one := func(x ...float64) emg.Signal { return emg.Signal{Data: x, Channels: 1, Rate: 100} }
	for _, c := range []struct {
		src      emg.Signal
		channels int
		want     []emg.Span
	}{
		{one(0, 0, 1, 1), 0, []emg.Span{span(2, 4)}},
		{one(0, 0, 0, 0), 0, nil},
		{one(1, 0.5, 1, 0), 0, []emg.Span{span(0, 1), span(2, 3)}},
		{two, 0, []emg.Span{span(10, 30)}},
		{two, 2, []emg.Span{span(15, 20)}},
	} {
		got, err := segment.Level{Threshold: 0.5, MinChannels: c.channels}.Spans([]emg.Span{span(0, 2)}, c.src)
		if err != nil || !slices.Equal(got, c.want) {
			t.Errorf("got %v, %v for %v, want %v", got, err, c.src.Data, c.want)
		}
	}
}

// At 200 Hz, 700 samples have 46 frames, and frames f to l give the span
// [15f - 14, 15l + 37).
func TestLocate(t *testing.T) {
	short := segment.Spectral{MinLength: -1}
	for _, c := range []struct {
		name     string
		detector segment.Spectral
		active   []int
		want     emg.Span
	}{
		{"rest", short, nil, emg.Span{}},
		{"a pause is bridged", segment.Spectral{}, []int{10, 20}, span(136, 337)},
		{"clipped at the start", segment.Spectral{}, []int{0, 9}, span(0, 172)},
		{"the last frame is capped", segment.Spectral{}, []int{30, 45}, span(436, 697)},
		{"the last frame alone", short, []int{45}, emg.Span{}},
		{"96 samples", segment.Spectral{}, []int{10, 13}, emg.Span{}},
		{"exactly MinLength", segment.Spectral{MinLength: 480 * time.Millisecond}, []int{10, 13}, span(136, 232)},
		{"no margin", segment.Spectral{Margin: -1}, []int{10, 20}, span(161, 312)},
		{"a huge margin", segment.Spectral{Margin: math.MaxInt64}, []int{10}, span(0, 700)},
		{"below the threshold", segment.Spectral{Threshold: 10.01}, []int{10, 20}, emg.Span{}},
	} {
		energies := slices.Repeat([]float64{9.99}, 46)
		for _, i := range c.active {
			energies[i] = 10
		}
		if got, err := c.detector.Locate(energies, 700, 200); err != nil || got != c.want {
			t.Errorf("%s: got %v, %v, want %v", c.name, got, err, c.want)
		}
	}
}

func TestSpectralMeansTheSameAtAnyRate(t *testing.T) {
	// NumPy's abs(fft.rfft(w, 2*len(w)))[:26].sum() * 13 / w.sum(), for the taper w.
	steady := map[float64]float64{200: 32.640412314950126, 100: 33.2481379498368,
		512: 31.808767113186978, 1000: 31.58353158252797, 2048: 31.468711638980807}
	for rate, want := range steady {
		for _, channels := range []int{1, 7} {
			energies, err := segment.Spectral{}.Energies(nil, constant(-1/float64(channels), int(rate), channels, rate))
			testkit.NoError(t, err)
			testkit.AllNear(t, "energy of a steady envelope", energies[:11], slices.Repeat([]float64{want}, 11), 1e-9, 0)

			got, err := segment.Spectral{}.Span(burst(channels, rate, 1, 2))
			testkit.NoError(t, err)
			times := []float64{float64(got.Start) / rate, float64(got.End) / rate}
			testkit.AllNear(t, "times with margins", times, []float64{0.875, 2.125}, 0, 0.075)
		}
	}
}

func TestDecisionss(t *testing.T) {
	const start = 1 << 40
	for _, d := range []segment.Detector{segment.Spectral{}, segment.Level{Threshold: 0.05}} {
		stage, enclosed := d.Stage(), segment.Enclosed(d)
		for _, c := range []struct {
			src              emg.Signal
			active, enclosed bool
		}{
			{burst(8, 200, 1, 2), true, true},
			{burst(8, 1000, 1, 2), true, true},
			{burst(8, 200, 0, 1), true, false},
			{burst(8, 200, 0, 0), false, false},
			{constant(0, 1000, 8, 200), false, false},
			{constant(1, 1000, 8, 200), true, false},
		} {
			w := emg.Window{Signal: c.src, Start: start}
			spans, err := d.Spans(nil, c.src)
			testkit.NoError(t, err)
			parts, err := emg.Collect(stage, w)
			testkit.NoError(t, err)
			inside, err := emg.Collect(enclosed, w)
			testkit.NoError(t, err)
			if len(spans) > 0 != c.active || len(parts) == 1 != c.active || len(inside) == 1 != c.enclosed {
				t.Fatalf("%T: %d spans, %d parts, %d enclosed; want active %v, enclosed %v",
					d, len(spans), len(parts), len(inside), c.active, c.enclosed)
			}
			for _, part := range append(parts, inside...) {
				want := spans[0].Union(spans[len(spans)-1])
				if s, ok := d.(segment.Spectral); ok {
					want, err = s.Span(c.src)
					testkit.NoError(t, err)
				}
				if part.Span() != want.Shift(start) || !slices.Equal(part.Data, c.src.Slice(int(want.Start), int(want.End)).Data) {
					t.Errorf("%T emitted %v, want the raw samples of %v", d, part.Span(), want.Shift(start))
				}
			}
		}
		testkit.NoAllocs(t, enclosed, emg.Window{Signal: burst(8, 200, 1, 2)}, emg.Window{Signal: burst(8, 200, 0, 0)})
	}
}

func TestEnclosedDropsActivityAtTheEnd(t *testing.T) {
	w := emg.Window{Signal: emg.Signal{Data: []float64{0, 1, 1}, Channels: 1, Rate: 1}}
	if got, err := emg.Collect(segment.Enclosed(segment.Level{}), w); err != nil || len(got) != 0 {
		t.Errorf("got %v, %v, want nothing", got, err)
	}
}

func TestBadInput(t *testing.T) {
	good, gap := burst(2, 200, 1, 2), burst(2, 200, 1, 2)
	gap.Sample(699)[1] = math.NaN()
	check := func(d segment.Detector, src emg.Signal, cause error, phrase string) {
		t.Helper()
		_, err := d.Spans(nil, src)
		testkit.IsError(t, err, cause, phrase)
		_, err = emg.Collect(d.Stage(), emg.Window{Signal: src})
		testkit.IsError(t, err, cause, phrase)
	}
	for _, d := range detectors(t, 2, 200) {
		check(d, emg.Signal{}, emg.ErrEmpty, "no samples")
		check(d, emg.Signal{Data: good.Data, Channels: 3, Rate: 200}, emg.ErrRagged, "3 channels")
		check(d, emg.Signal{Data: good.Data, Channels: 2}, emg.ErrRate, "Rate")
		check(d, emg.Signal{Data: good.Data, Rate: 200}, emg.ErrChannels, "Channels")
		check(d, gap, emg.ErrNonFinite, "sample 699, channel 1")
	}
	check(segment.Spectral{}, good.Slice(0, 24), emg.ErrTooShort, "24 samples")
	check(segment.Spectral{}, good.Slice(0, 3), emg.ErrTooShort, "3 samples")
	check(segment.Spectral{Threshold: math.NaN()}, good, emg.ErrConfig, "NaN")
	check(segment.Spectral{Threshold: -1}, good, emg.ErrConfig, "-1")
	check(segment.Spectral{Stride: time.Millisecond}, good, emg.ErrConfig, "1ms")
	check(segment.Spectral{Frame: -time.Second}, good, emg.ErrConfig, "-1s")
	check(segment.Spectral{Frame: math.MaxInt64}, good, emg.ErrConfig, "points")
	check(segment.Spectral{Envelope: filter.Envelope{Cutoff: 150}}, good, emg.ErrConfig, "100 Hz")
	check(segment.Level{Threshold: math.NaN()}, good, emg.ErrConfig, "NaN")
	check(segment.Level{MinChannels: 3}, good, emg.ErrChannels, "MinChannels is 3")

	check(segment.Level{MinChannels: -1}, good, emg.ErrConfig, "-1")
	check(segment.DoubleThreshold{}, good.Slice(0, 40), emg.ErrTooShort, "needs 41")
	check(segment.DoubleThreshold{}, constant(1e200, 100, 1, 200), emg.ErrNonFinite, "too large")
	check(segment.DoubleThreshold{On: 2, Off: 3}, good, emg.ErrConfig, "Off 3")
	check(segment.DoubleThreshold{On: math.NaN()}, good, emg.ErrConfig, "NaN")
	check(segment.DoubleThreshold{Window: time.Millisecond}, good, emg.ErrConfig, "Window of 1ms")
	check(segment.Variance{Group: math.MaxInt64}, good, emg.ErrConfig, "Group")
	check(segment.Variance{Thresholds: []float64{1}}, good, emg.ErrChannels, "1 Thresholds")
	check(segment.Variance{Thresholds: []float64{1, math.NaN()}}, good, emg.ErrConfig, "NaN")
	check(segment.KNN{}, good, emg.ErrConfig, "Train")
	check(segment.Variance{Baseline: segment.Baseline{Follow: -time.Second}}, good, emg.ErrConfig, "-1s")
	check(segment.Variance{Baseline: segment.Baseline{Rest: []float64{1, -1}}}, good, emg.ErrConfig, "Fit")
	check(segment.Variance{Baseline: segment.Baseline{Rest: []float64{1}}}, good, emg.ErrChannels, "want 1")
	check(segment.Variance{Baseline: segment.Baseline{Rest: []float64{1, 1}, Rate: 500}}, good, emg.ErrRate, "want 500")

	_, err := segment.Spectral{}.Locate(make([]float64, 45), 700, 200)
	testkit.IsError(t, err, emg.ErrLength, "700 samples", "want 46")
	_, err = segment.Spectral{}.Locate([]float64{math.NaN()}, 25, 200)
	testkit.IsError(t, err, emg.ErrNonFinite)
	_, err = segment.Spectral{}.Locate(nil, 10, 200)
	testkit.IsError(t, err, emg.ErrTooShort)
	_, err = segment.Spectral{}.Locate(nil, 700, 0)
	testkit.IsError(t, err, emg.ErrRate)
}
