package segment_test

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

// tone returns a sine at a tenth of the rate of 1000 Hz, with one amplitude for
// each half second.
func tone(amplitudes ...float64) emg.Signal {
	s := constant(0, 500*len(amplitudes), 1, 1000)
	for i := range s.Data {
		s.Data[i] = amplitudes[i/500] * math.Sin(2*math.Pi*float64(i)/10)
	}
	return s
}

// A sine of amplitude A has the variance A²/2 and the Teager-Kaiser energy
// A² sin² ω.
func TestFitMeasuresTheEnergy(t *testing.T) {
	for teager, want := range map[bool]float64{false: 9.0 / 2, true: 9 * math.Pow(math.Sin(2*math.Pi/10), 2)} {
		d, err := segment.DoubleThreshold{TeagerKaiser: teager}.Fit(tone(3, 3, 3, 3), tone(0, 0), tone(40, 40, 40, 40))
		testkit.NoError(t, err)
		testkit.AllNear(t, "rest", d.Baseline.Rest, []float64{want}, 1e-9, 0)

		text, err := json.Marshal(d)
		testkit.NoError(t, err)
		var loaded segment.DoubleThreshold
		if err := json.Unmarshal(text, &loaded); err != nil || !reflect.DeepEqual(loaded, d) || d.Baseline.Rate != 1000 {
			t.Errorf("%+v came back as %+v, %v", d, loaded, err)
		}
	}
}

func TestFitErrors(t *testing.T) {
	check := func(cause error, phrase string, rest ...emg.Signal) {
		t.Helper()
		_, err := segment.DoubleThreshold{}.Fit(rest...)
		testkit.IsError(t, err, cause, phrase)
	}
	check(emg.ErrEmpty, "no recording")
	check(emg.ErrEmpty, "recording 1", tone(1), emg.Signal{})
	check(emg.ErrEmpty, "flat", constant(7, 999, 2, 1000))
	check(emg.ErrTooShort, "100 samples", tone(1).Slice(0, 100))
	check(emg.ErrRate, "recording 1", tone(1), constant(1, 999, 1, 200))
	check(emg.ErrNonFinite, "NaN", constant(math.NaN(), 999, 1, 200))
}

func TestHysteresis(t *testing.T) {
	// Between the thresholds, 2.5 neither starts a burst nor ends one.
	in := tone(1, 2.5, 1, 4, 2.5, 2.5, 1.5, 1)
	for _, teager := range []bool{false, true} {
		d, err := segment.DoubleThreshold{TeagerKaiser: teager}.Fit(tone(1, 1, 1, 1))
		testkit.NoError(t, err)
		wantEvents(t, events(t, d, in), 1000, segment.Offset, 1.5, 3)
		d.Off = 3
		wantEvents(t, events(t, d, in), 1000, segment.Offset, 1.5, 2)
	}
}

func TestAnAbruptBurstIsPlacedExactlyAndASpikeIgnored(t *testing.T) {
	in := tone(1, 1, 1, 1, 1, 1)
	in.Data[700] = 1000
	for i := 1501; i < 2002; i++ {
		in.Data[i] = 100 * math.Cos(2*math.Pi*float64(i)/7)
	}
	// The operator at sample 2002 holds a product with the last loud one.
	for teager, want := range map[bool]emg.Span{false: span(1501, 2002), true: span(1501, 2003)} {
		got, err := segment.DoubleThreshold{TeagerKaiser: teager}.Spans(nil, in)
		if err != nil || !slices.Equal(got, []emg.Span{want}) {
			t.Errorf("Teager-Kaiser %v: got %v, %v, want %v", teager, got, err, want)
		}
	}
}

func TestUnitsAndOffsetsDoNotMatter(t *testing.T) {
	in := record(1, 3, 200)
	other := in.Clone()
	for i, x := range other.Data {
		other.Data[i] = x*[]float64{1e-6, 1, 1e4}[i%3] + []float64{0, 512, -8e6}[i%3]
	}
	for _, d := range []segment.Detector{segment.DoubleThreshold{}, segment.Variance{}} {
		if got, want := events(t, d, other), events(t, d, in); len(want) < 4 || !slices.Equal(got, want) {
			t.Errorf("%T: got %v, want %v", d, got, want)
		}
	}
}

func TestBaselineFollowsDrift(t *testing.T) {
	loud := bursts(10, 11, 110, 111)
	for _, octaves := range []float64{4, -4} { // in two minutes
		in := shaped(1, 120, 4, 200, func(at float64) float64 { return loud(at) * math.Exp2(octaves*at/120) })
		wantEvents(t, events(t, segment.DoubleThreshold{}, in), 200, segment.Offset, 10, 11, 110, 111)

		d, err := segment.DoubleThreshold{}.Fit(in.Slice(0, 600))
		testkit.NoError(t, err)
		if got := events(t, d, in); len(got) == 4 && got[2].At > 109*200 && got[3].At-got[2].At > 190 {
			t.Errorf("%v octaves: a fixed baseline followed too: %v", octaves, got)
		}
		d.Baseline.Follow = 10_000 * ms
		wantEvents(t, events(t, d, in), 200, segment.Offset, 10, 11, 110, 111)
	}
}

func TestBaselineRecovers(t *testing.T) {
	d := segment.DoubleThreshold{}
	t.Run("from a lasting step", func(t *testing.T) {
		step, loud := bursts(25, 99), bursts(50, 51)
		got := events(t, d, shaped(1, 53, 4, 200, func(at float64) float64 { return step(at) * loud(at) }))
		wantEvents(t, got, 200, segment.Offset, 25, 41.2, 50, 51) // four fifths of 20 s, and one frame
	})
	t.Run("from a start within a gesture", func(t *testing.T) {
		wantEvents(t, events(t, d, shaped(1, 5, 4, 200, bursts(0, 2, 3, 4))), 200, segment.Offset, 3, 4)
	})
	t.Run("from a silent start", func(t *testing.T) {
		in := record(1, 4, 200)
		clear(in.Slice(0, 199).Data)
		wantEvents(t, events(t, d, in), 200, segment.Offset, 2, 3, 5, 6)
	})
	t.Run("from a sensor unplugged behind a filter", func(t *testing.T) {
		in := shaped(1, 65, 1, 1000, bursts(62, 63))
		clear(in.Slice(25_000, 60_000).Data)
		got, err := emg.Collect(emg.Then(filter.Causal{Spec: filter.Standard{}}.Stage(), d.Events()), in)
		testkit.NoError(t, err)
		wantEvents(t, got, 1000, segment.Offset, 62, 63)
	})
}

func TestVarianceMatchesItsDefinition(t *testing.T) {
	const group, groups = 25, 80
	in, rest, thresholds := testkit.Noise(testkit.Rand(1), group*groups+9, 3, 1000), []float64{1, 2, 0.5}, []float64{1.4, 0.6, 2.6}
	testkit.EachLevel(t, func(t *testing.T) {
		for minChannels := 1; minChannels <= 3; minChannels++ {
			verdicts := constant(0, in.Len(), 1, 1000)
			for g := range groups {
				on := 0
				for c := range in.Channels {
					x, err := in.Channel(nil, c)
					testkit.NoError(t, err)
					peak := 0.0
					for end := max(group, g*group+1); end <= (g+1)*group; end++ {
						peak = max(peak, stat.PopVariance(x[end-group:end], nil))
					}
					if peak > thresholds[c]*rest[c] {
						on++
					}
				}
				for i := g * group; on >= minChannels && i < in.Len() && min(i/group, groups-1) == g; i++ {
					verdicts.Data[i] = 1
				}
			}
			want, err := segment.Level{}.Spans(nil, verdicts)
			testkit.NoError(t, err)
			got, err := segment.Variance{Baseline: segment.Baseline{Rest: rest}, Thresholds: thresholds, MinChannels: minChannels}.Spans(nil, in)
			if err != nil || len(want) < 2 || !slices.Equal(got, want) {
				t.Errorf("%d channels: got %v, %v, want %v", minChannels, got, err, want)
			}
		}
	})
}
