package postproc_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

// scripted decides on each sample: its value is the label, and 9 gives no decision.
func scripted() emg.Stage[emg.Signal, emg.Decision] {
	return emg.Then3(emg.Sliding{Size: 1}.Stage(), emg.Keep(func(w emg.Window) bool { return w.Data[0] != 9 }),
		emg.Map(func(w emg.Window) (emg.Decision, error) {
			return emg.Decision{Label: emg.Label(w.Data[0]), Confidence: 1, Span: w.Span()}, nil
		}))
}

// script has a sample for each letter: a digit, ? for unknown, or a dot for silence.
func script(text string) emg.Signal {
	s := emg.Signal{Channels: 1, Rate: 1}
	for _, letter := range text {
		v, special := map[rune]float64{'.': 9, '?': -1}[letter]
		if !special {
			v = float64(letter - '0')
		}
		s.Data = append(s.Data, v)
	}
	return s
}

func TestWakeGatesCommands(t *testing.T) {
	timed, toggled := postproc.Wake{Gesture: 7, Samples: 4}, postproc.Wake{Gesture: 7, Toggle: true}
	for name, c := range map[string]struct {
		gate             postproc.Wake
		in, out, changes string
	}{
		"no gate":             {postproc.Wake{}, "17?0", "17?0", "[]"},
		"starts asleep":       {timed, "1.2?0", "0.0?0", "[]"},
		"just in time":        {timed, "7...1...", "0...1...", "[{true 1} {false 5}]"},
		"just too late":       {timed, "7....1", "0....0", "[{true 1} {false 5}]"},
		"commands add none":   {timed, "7.1.2.1", "0.1.2.0", "[{true 1} {false 5}]"},
		"from the wake's end": {timed, "777000101", "000000100", "[{true 1} {false 7}]"},
		"woken afresh":        {timed, "7..7...1.1", "0..0...1.0", "[{true 1} {false 8}]"},
		"held past the end":   {timed, "70111112201", "00111110000", "[{true 1} {false 5}]"},
		"ends awake":          {timed, "7.", "0.", "[{true 1} {false 2}]"},
		"toggled":             {toggled, "1.7......1.7.1.7.2", "0.0......1.0.0.0.2", "[{true 3} {false 12} {true 16} {false 18}]"},
		"toggled by runs":     {toggled, "7777011077770110", "0000011000000000", "[{true 1} {false 9}]"},
		"toggled and timed":   {postproc.Wake{Gesture: 7, Samples: 4, Toggle: true}, "7.7.1.7.....1.7.1", "0.0.0.0.....0.0.1", "[{true 1} {false 3} {true 7} {false 11} {true 15} {false 17}]"},
		"the longest time":    {postproc.Wake{Gesture: 7, Samples: math.MaxInt}, "07.1", "00.1", "[{true 2} {false 4}]"},
	} {
		want := storetest.Must(emg.Collect(scripted(), script(c.out)))
		var changes []postproc.WakeEvent
		watched := c.gate.Watch(scripted(), func(e postproc.WakeEvent) { changes = append(changes, e) })
		for _, stage := range []emg.Stage[emg.Signal, emg.Decision]{emg.Then(scripted(), c.gate.Stage()), c.gate.Watch(scripted(), nil), watched} {
			if got := testkit.AnyBlockSize(t, stage, script(c.in)); !slices.Equal(got, want) {
				t.Errorf("%s: %s gives %v, want %s", name, c.in, got, c.out)
			}
		}
		changes = nil
		storetest.Must(emg.Collect(watched, slices.Collect(script(c.in).Blocks(1))...))
		if fmt.Sprint(changes) != c.changes {
			t.Errorf("%s: the changes are %v, want %s", name, changes, c.changes)
		}
	}
}

func TestWakeKeepsTimeThroughSilenceAndErrors(t *testing.T) {
	awake, full := false, errors.New("full")
	stage := postproc.Wake{Gesture: 7, Samples: 4}.Watch(scripted(), func(e postproc.WakeEvent) { awake = e.Awake })
	refuse := func(emg.Decision) error { return full }
	testkit.IsError(t, stage.Process(script("7"), refuse), full)
	testkit.IsError(t, stage.Process(emg.Signal{Data: []float64{9, math.NaN()}, Channels: 1, Rate: 1}, refuse), emg.ErrNonFinite)
	for i, want := range []bool{true, true, true, true, false} {
		if testkit.NoError(t, stage.Process(script("."), refuse)); awake != want {
			t.Errorf("%d samples after the wake gesture, awake is %v", i+1, awake)
		}
	}
	testkit.NoAllocs(t, stage, script("7.1......1"))
}

func TestWakeRejects(t *testing.T) {
	for phrase, w := range map[string]postproc.Wake{"count from 1": {Gesture: emg.Unknown}, "-1 samples": {Samples: -1}, "Samples or Toggle": {Gesture: 1}} {
		_, err := emg.Collect(w.Stage(), emg.Decision{})
		testkit.IsError(t, err, emg.ErrConfig, phrase)
		_, err = emg.Collect(w.Watch(scripted(), nil), script("."))
		testkit.IsError(t, err, emg.ErrConfig, phrase)
	}
	_, err := emg.Collect(postproc.Wake{}.Watch(nil, nil), script("."))
	testkit.IsError(t, err, emg.ErrConfig, "nil")
	_, err = emg.Collect(postproc.Wake{Gesture: 1, Toggle: true}.Stage(), emg.Decision{Label: 1})
	testkit.IsError(t, err, emg.ErrEmpty, "span")
}

func TestSavedWakeOpens(t *testing.T) {
	storetest.Check(t, "wake", postproc.Wake{Gesture: 7, Samples: 4, Toggle: true}, func(w postproc.Wake) ([]float64, error) {
		return storetest.Decisions(w.Watch(scripted(), nil), script("7.1.7.1.7...1.1"))
	})
}
