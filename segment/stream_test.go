package segment_test

import (
	"errors"
	"maps"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

// shaped returns noise whose size, summed over the channels, follows the time in
// seconds.
func shaped(seed uint64, seconds float64, channels int, rate float64, size func(at float64) float64) emg.Signal {
	s := testkit.Noise(testkit.Rand(seed), int(seconds*rate), channels, rate)
	for i := range s.Data {
		s.Data[i] *= size(float64(i/channels)/rate) / float64(channels)
	}
	return s
}

// bursts returns the size that is loud between pairs of times.
func bursts(edges ...float64) func(float64) float64 {
	return func(at float64) float64 {
		if i, found := slices.BinarySearch(edges, at); found != (i%2 == 1) {
			return 2
		}
		return 0.05
	}
}

// record returns 7 s that are active in seconds 2 and 5.
func record(seed uint64, channels int, rate float64) emg.Signal {
	return shaped(seed, 7, channels, rate, bursts(2, 3, 5, 6))
}

// detectors returns one of each kind that suits the output of record.
func detectors(tb testing.TB, channels int, rate float64) map[string]segment.Detector {
	tb.Helper()
	const minOn, minOff = 100 * time.Millisecond, 200 * time.Millisecond
	trials := []emg.Trial{{Signal: burst(channels, rate, 1, 2), Label: 1, Active: span(int64(rate), int64(2*rate))}}
	knn, err := segment.KNN{Window: 100 * time.Millisecond, MinOn: minOn}.Train(tb.Context(), trials)
	testkit.NoError(tb, err)
	trained, err := segment.Genetic{Detector: segment.Variance{MinOn: minOn, MinOff: minOff}, Generations: 10}.Train(tb.Context(), trials)
	testkit.NoError(tb, err)
	return map[string]segment.Detector{
		"double":   segment.DoubleThreshold{},
		"teager":   segment.DoubleThreshold{TeagerKaiser: true},
		"variance": segment.Variance{MinOn: minOn, MinOff: minOff},
		"trained":  trained,
		"knn":      knn,
		"spectral": segment.Spectral{Margin: 25 * time.Millisecond},
		"level":    segment.Level{Threshold: 0.5 / float64(channels), MinOn: minOn, MinOff: minOff},
	}
}

func eachDetector(t *testing.T, channels int, rate float64, test func(t *testing.T, d segment.Detector)) {
	t.Helper()
	all := detectors(t, channels, rate)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		t.Run(name, func(t *testing.T) { test(t, all[name]) })
	}
}

// wantEvents checks that the events are onsets and offsets near some times, but
// for the kind of the last.
func wantEvents(t *testing.T, got []segment.Event, rate float64, last segment.EventKind, seconds ...float64) {
	t.Helper()
	if len(got) != len(seconds) {
		t.Fatalf("got %v, want events at %v s", got, seconds)
	}
	for i, e := range got {
		kind := [...]segment.EventKind{segment.Onset, segment.Offset}[i%2]
		if i == len(got)-1 {
			kind = last
		}
		if e.Kind != kind || math.Abs(float64(e.At)/rate-seconds[i]) > 0.11 || e.Seen < e.At {
			t.Errorf("event %d is %v after %d samples, want %v at %v s", i, e, e.Seen, kind, seconds[i])
		}
	}
}

func events(t *testing.T, d segment.Detector, src emg.Signal) []segment.Event {
	t.Helper()
	got, err := emg.Collect(d.Events(), src)
	testkit.NoError(t, err)
	return got
}

func TestEveryDetectorOnAStream(t *testing.T) {
	for _, f := range []emg.Format{{Channels: 8, Rate: 200}, {Channels: 3, Rate: 1024}} {
		in := record(2, f.Channels, f.Rate)
		eachDetector(t, f.Channels, f.Rate, func(t *testing.T, d segment.Detector) {
			got := testkit.AnyBlockSize(t, d.Events(), in)
			wantEvents(t, got, f.Rate, segment.Offset, 2, 3, 5, 6)
			want := []emg.Span{span(got[0].At, got[1].At), span(got[2].At, got[3].At)}
			if spans, err := d.Spans(nil, in); err != nil || !slices.Equal(spans, want) {
				t.Errorf("the spans are %v, %v, want %v", spans, err, want)
			}
			stage, seen := d.Events(), int64(0)
			for sample := range in.Blocks(1) {
				seen++
				testkit.NoError(t, stage.Process(sample, func(e segment.Event) error {
					if e.Seen != seen || e.Kind == segment.Offset && float64(e.Seen-e.At) > 0.3*f.Rate {
						t.Errorf("%v came after %d samples and says %d", e, seen, e.Seen)
					}
					return nil
				}))
			}

			gestures := segment.Gestures{Detector: d}.Stage(nil)
			windows := testkit.AnyBlockSize(t, gestures, in)
			if !slices.EqualFunc(windows, want, func(w emg.Window, s emg.Span) bool {
				return w.Span() == s && slices.Equal(w.Data, in.Slice(int(s.Start), int(s.End)).Data)
			}) {
				t.Errorf("the %d windows are not the samples of %v", len(windows), want)
			}
			blocks := slices.Collect(in.Blocks(20))
			testkit.NoAllocs(t, d.Events(), blocks...)
			testkit.NoAllocs(t, gestures, blocks...)
			testkit.NoAllocs(t, segment.Whole(d), emg.Window{Signal: in})
		})
	}
}

func TestTroubleIsReportedAndPasses(t *testing.T) {
	const channels, rate = 8, 200
	in := record(3, channels, rate)
	eachDetector(t, channels, rate, func(t *testing.T, d segment.Detector) {
		t.Run("ends on the last sample", func(t *testing.T) {
			got := events(t, d, in.Slice(0, 6*rate))
			if wantEvents(t, got, rate, segment.Unfinished, 2, 3, 5, 6); got[3].At != 6*rate {
				t.Errorf("got %v", got[3])
			}
		})
		t.Run("never ends", func(t *testing.T) {
			var got []segment.Event
			stage := segment.Gestures{Detector: d, MaxLength: 2 * time.Second}.Stage(func(e segment.Event) { got = append(got, e) })
			windows, err := emg.Collect(stage, shaped(4, 16, channels, rate, bursts(4, 12, 14, 15)))
			testkit.NoError(t, err)
			if len(windows) != 2 || windows[0].Len() != 2*rate || got[1].Kind != segment.Overlong {
				t.Fatalf("got %d windows and %v", len(windows), got)
			}
			wantEvents(t, got[2:], rate, segment.Offset, 14, 15)
		})
		t.Run("a rejected block", func(t *testing.T) {
			var got []segment.Event
			stage, rejected := segment.Gestures{Detector: d}.Stage(func(e segment.Event) { got = append(got, e) }), 0
			blocks := []emg.Signal{in.Slice(0, 500), constant(math.NaN(), 9, channels, rate), constant(0, 9, 1, rate), in.Slice(500, in.Len())}
			for _, err := range emg.Stream(stage, slices.Values(blocks)) {
				if errors.Is(err, emg.ErrNonFinite) || errors.Is(err, emg.ErrChannels) {
					rejected++
				}
			}
			if want := events(t, d, in); rejected != 2 || !slices.Equal(got, want) {
				t.Errorf("got %v and %d errors, want %v and 2", got, rejected, want)
			}
		})
		t.Run("a failing consumer", func(t *testing.T) {
			stage, failure := d.Events(), errors.New("full")
			testkit.IsError(t, stage.Process(in.Slice(0, 4*rate), func(segment.Event) error { return failure }), failure)
			got, err := emg.Collect(stage, in.Slice(4*rate, in.Len()))
			testkit.NoError(t, err)
			wantEvents(t, got, rate, segment.Offset, 5, 6)
		})
		t.Run("NaNs, lost packets and an unplugged channel", func(t *testing.T) {
			broken := shaped(5, 12, channels, rate, bursts(2, 3, 5, 6, 10, 11))
			for i := 4 * rate; i < 8*rate; i++ {
				broken.Sample(i)[2] = 0
			}
			packets, err := emg.Sliding{Size: 10}.Split(broken)
			testkit.NoError(t, err)
			copy(packets[50].Data, constant(math.NaN(), 4, channels, rate).Data)
			kinds := map[filter.FaultKind]bool{}
			note := func(f filter.Fault) { kinds[f.Kind] = true }
			live := emg.Then3(filter.Gaps{}.Numbered(note), filter.Quality{}.Stage(note), d.Events())
			got, err := emg.Collect(live, slices.Delete(packets, 170, 180)...)
			testkit.NoError(t, err)
			wantEvents(t, got, rate, segment.Offset, 2, 3, 5, 6, 10, 11)
			if !maps.Equal(kinds, map[filter.FaultKind]bool{filter.NonFinite: true, filter.Lost: true, filter.Flat: true}) {
				t.Errorf("the faults were %v", kinds)
			}
		})
		t.Run("constant", func(t *testing.T) {
			wantEvents(t, events(t, d, constant(0.01, 1000, channels, rate)), rate, 0)
		})
	})
}

// pattern returns one channel at 1000 Hz that is 1 at each # and else 0.
func pattern(text string) emg.Signal {
	s := constant(0, len(text), 1, 1000)
	for i, c := range text {
		if c == '#' {
			s.Data[i] = 1
		}
	}
	return s
}

func TestPausesAreBridgedAndThenShortBurstsDropped(t *testing.T) {
	rng := testkit.Rand(1)
	for range 300 {
		in, minOn, minOff := constant(0, 1+rng.IntN(40), 1, 1000), rng.Int64N(6), rng.Int64N(5)
		var want []emg.Span
		for i := range int64(in.Len()) {
			if rng.IntN(5) > 1 {
				continue
			}
			if in.Data[i] = 1; len(want) == 0 || i-want[len(want)-1].End >= max(minOff, 1) {
				want = append(want, span(i, i))
			}
			want[len(want)-1].End = i + 1
		}
		want = slices.DeleteFunc(want, func(s emg.Span) bool { return s.Len() < minOn })
		d := segment.Level{MinOn: emg.Duration(minOn, 1000), MinOff: emg.Duration(minOff, 1000)}
		if got, err := d.Spans(nil, in); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%+v on %v: got %v, %v, want %v", d, in.Data, got, err, want)
		}
	}
}

func TestSpectralStreamAgreesWithThePapersRule(t *testing.T) {
	for _, rate := range []float64{200, 1000} {
		in := burst(8, rate, 1, 2)
		want, err := segment.Spectral{}.Span(in)
		testkit.NoError(t, err)
		got := events(t, segment.Spectral{}, in)
		if hop := 0.075 * rate; len(got) != 2 || math.Abs(float64(got[0].At-want.Start)) > hop || math.Abs(float64(got[1].At-want.End)) > hop {
			t.Errorf("got %v, want within a hop of %v", got, want)
		}
	}
}
