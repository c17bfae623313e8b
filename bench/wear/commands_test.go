package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/myostream"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
)

// echo emits each sample that is not 0 as a label.
type echo struct{ recognize.Model }

func (echo) Stage() emg.Stage[emg.Signal, emg.Decision] {
	return emg.Then3(emg.Sliding{Size: 1}.Stage(),
		emg.Keep(func(w emg.Window) bool { return w.Data[0] != 0 }),
		emg.Map(func(w emg.Window) (emg.Decision, error) {
			return emg.Decision{Label: emg.Label(w.Data[0]), Span: w.Span()}, nil
		}))
}

func TestOnlyTheFirstCommandOfATrialCounts(t *testing.T) {
	trial := func(label emg.Label, emitted ...float64) emg.Trial {
		return emg.Trial{Signal: emg.Signal{Data: emitted, Channels: 1, Rate: 20}, Label: label, Active: emg.Span{End: 1}}
	}
	trials := []emg.Trial{trial(0, 1, -1, 2), trial(1, -1, 0, 1, 2), trial(2, 1, 2), trial(3, 0), trial(7, -1), trial(8, 3)}
	s, err := playCommands(echo{}, trials)
	testkit.NoError(t, err)
	if s.Hits != 1 || s.Misses != 2 || s.False != 2 || s.untaught != 2 || s.ignored != 1 || s.MedianDelay().Milliseconds() != 100 {
		t.Errorf("got %+v", s)
	}
	var joined commandScore
	testkit.NoError(t, scoreBySpans(&joined.StreamScore, echo{}, trials[:4]))
	if joined.Hits != 1 || joined.Misses != 2 || joined.False != 2 || joined.Repeats != 1 {
		t.Errorf("by spans, got %+v", joined)
	}
}

func TestPersonalOnRecordings(t *testing.T) {
	data := testkit.Shared(t, "data")
	if testing.Short() {
		t.Skip("too long for -short")
	}
	r := scored(t, "-data", data, "-recogniser", "personal", "-run", "background|epn-study", "-people", "^(p01|user22)$")
	if p := r.Protocols["background"].Mean; p["day1"] < 92 || p["day2"] < 78 || p["hourly"] > 10 || p["delay"] > 300 {
		t.Errorf("with background: %v", p)
	}
	if p := r.Protocols["epn-study"].Mean; p["joined"] < 94 || p["joined"] < p["one by one"]-2 {
		t.Errorf("a wearer whose rest is higher than in training: %v", p)
	}
}

func TestPersonalHearsThroughNoise(t *testing.T) {
	sittings := storetest.Must(myostream.ReadDir(testkit.Shared(t, "data/myo-stream/10101-1"), myostream.Options{}))
	var (
		training sitting
		played   []emg.Trial
	)
	for _, recording := range sittings[0].Recordings {
		training = append(training, storetest.Must(cut(recording)))
		played = append(played, emg.Trial{Signal: recording.Signal, Label: recording.Label})
	}
	model := storetest.Must(recognize.Personal{}.Train(t.Context(), training.trials(1, sittingTrials)))
	played = storetest.Must(alter(played, synth.Faults{Noise: 4.0 / 128}.Apply))
	decisions, heard, cues, start := storetest.Must(emg.Collect(model.Stage(), signalsOf(played)...)), 0, 0, int64(0)
	for _, recording := range sittings[0].Recordings {
		for _, cue := range recording.Cues {
			cues++
			if slices.ContainsFunc(decisions, func(d emg.Decision) bool {
				return d.Label == cue.Label && !d.Span.Intersect(cue.Span.Shift(start)).Empty()
			}) {
				heard++
			}
		}
		start += int64(recording.Len())
	}
	t.Logf("heard %d of %d", heard, cues)
	if cues != 42 || heard < 40 {
		t.Errorf("heard %d of %d gestures through noise of 4 counts", heard, cues)
	}
}

func TestPersonalWarnsOfARestThatIsAGesture(t *testing.T) {
	set := storetest.Must(dataset.ReadTrials(testkit.Shared(t, "data/myo-shift/p01/before.zip"), "R_{repetition}_C_{class}.csv", dataset.TrialOptions{File: dataset.Options{Rate: 200}}))
	model, err := recognize.Personal{}.Train(t.Context(), set.Trials)
	if said := fmt.Sprint(err, model.Warnings()); !strings.Contains(said, "rest is stronger") {
		t.Errorf("training says %s", said)
	}
}
