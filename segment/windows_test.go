package segment_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

const ms = time.Millisecond

// places returns the spans of windows, which must hold those samples of src.
func places(t *testing.T, windows []emg.Window, src emg.Signal) string {
	t.Helper()
	var spans []emg.Span
	for _, w := range windows {
		testkit.AllNear(t, "window", w.Data, emg.Window{Signal: src}.Cut(w.Span()).Data, 0, 0)
		spans = append(spans, w.Span())
	}
	return fmt.Sprint(spans)
}

func TestGestures(t *testing.T) {
	patient := segment.Level{MinOff: 3 * ms}
	for _, c := range []struct {
		gestures            segment.Gestures
		in, windows, events string
	}{
		{segment.Gestures{Detector: patient, Margin: 2 * ms}, ".##.....##.",
			"[[0,5) [6,11)]", "[onset at 1 offset at 3 onset at 8 offset at 10]"},
		{segment.Gestures{Detector: patient, Margin: 5 * ms}, "......#......", "[[1,10)]", "[onset at 6 offset at 7]"},
		{segment.Gestures{Detector: patient, MaxLength: 5 * ms}, ".##....#########...##",
			"[[1,3) [7,12) [19,21)]", "[onset at 1 offset at 3 onset at 7 overlong at 12 onset at 19 unfinished at 21]"},
		{segment.Gestures{Detector: segment.Level{MinOn: 4 * ms}, MaxLength: 2 * ms}, ".####.", "[[1,3)]", "[onset at 1 overlong at 3]"},
	} {
		var got []segment.Event
		in, stage := pattern(c.in), c.gestures.Stage(func(e segment.Event) { got = append(got, e) })
		if windows := places(t, testkit.AnyBlockSize(t, stage, in), in); windows != c.windows {
			t.Errorf("%s: the windows are %s, want %s", c.in, windows, c.windows)
		}
		// Every run must have reported the same.
		if first := got[:strings.Count(c.events, " at ")]; fmt.Sprint(first) != c.events || !slices.Equal(got, slices.Repeat(first, len(got)/len(first))) {
			t.Errorf("%s: the events are %v, want %s each time", c.in, got, c.events)
		}
	}
}

func TestGesturesErrors(t *testing.T) {
	long := pattern(strings.Repeat("#", 7000))
	for phrase, g := range map[string]segment.Gestures{
		"MaxLength of -1ms": {MaxLength: -ms},
		"Margin of 5s":      {Margin: 5 * time.Second},
		"Off 9":             {Detector: segment.DoubleThreshold{Off: 9}},
		"raise MaxLength":   {Detector: segment.Level{MinOn: 6 * time.Second}},
	} {
		_, err := emg.Collect(g.Stage(nil), long)
		testkit.IsError(t, err, emg.ErrConfig, phrase)
	}
}

func TestCarryOver(t *testing.T) {
	stage := segment.CarryOver{Detector: segment.Level{}, Window: 20 * ms}.Stage()
	for first, want := range map[string]string{
		// The three cases of Mendes, Simão and Neto (2019): six groups, none and two.
		".######.......###...": "[[0,20) [14,34)]",
		".#####...########...": "[[0,20) [20,40)]",
		".#####........###.##": "[[0,20) [18,38)]",
		"..........#.........": "[[0,20) [10,30)]",
		"....................": "[[0,20) [20,40)]",
	} {
		in := pattern(first + strings.Repeat(".", 21))
		if got := places(t, testkit.AnyBlockSize(t, stage, in), in); got != want {
			t.Errorf("%s: got %s, want %s", first, got, want)
		}
	}
	in := pattern(strings.Repeat(".", 45) + "##")
	if got, want := places(t, testkit.AnyBlockSize(t, stage, in), in), "[[0,20) [20,40) [27,47)]"; got != want {
		t.Errorf("a burst at the end: got %s, want %s", got, want)
	}
	testkit.NoAllocs(t, stage, slices.Collect(in.Blocks(3))...)

	_, err := emg.Collect(segment.CarryOver{}.Stage(), in)
	testkit.IsError(t, err, emg.ErrConfig, "nil")
	_, err = emg.Collect(segment.CarryOver{Detector: segment.Level{MinChannels: 2}}.Stage(), in)
	testkit.IsError(t, err, emg.ErrChannels, "MinChannels")
}

func TestWhole(t *testing.T) {
	in := pattern(".....#......")
	got, err := emg.Collect(emg.Then(emg.Sliding{Size: 4}.Stage(), segment.Whole(segment.Level{})), in)
	if err != nil || places(t, got, in) != "[[4,8)]" {
		t.Errorf("got %v, %v, want the middle window", got, err)
	}
	_, err = emg.Collect(segment.Whole(nil), emg.Window{Signal: in})
	testkit.IsError(t, err, emg.ErrConfig, "nil")
}
