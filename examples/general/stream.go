package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// streamScores is for each person's testing trials, shuffled and joined into one
// stream. A command is a change to a gesture. Percentages are means over people.
type streamScores struct {
	Hits   float64 `json:"hits"`          // gestures that get their command within a second of their end
	Prompt float64 `json:"within_400_ms"` // the same within 400 ms
	Extra  float64 `json:"extra"`         // wrong, repeated and false commands, for 100 gestures
	Pairs  float64 `json:"pairs"`         // pairs of gestures 0.6 s apart in which both are hit
	people float64

	Everyday *hourly `json:"everyday,omitempty"`
}

// hourly is the false commands in everyday activity.
type hourly struct {
	Count   int     `json:"count"`
	PerHour float64 `json:"per_hour"`
	Bound   float64 `json:"bound"` // with 95% confidence
}

func (s streamScores) String() string {
	text := fmt.Sprintf("\nAs one stream: %.1f%% hit, %.1f%% within 400 ms of their end, and %.1f extra commands for 100 gestures.\n"+
		"Of two gestures 0.6 s apart, both are hit in %.1f%%.\n", s.Hits, s.Prompt, s.Extra, s.Pairs)
	if e := s.Everyday; e != nil {
		text += fmt.Sprintf("Everyday activity gives %d false commands: %.0f an hour, and under %.0f with 95%% confidence.\n", e.Count, e.PerHour, e.Bound)
	}
	return text
}

// add scores one more person, unless no gesture of theirs has a label.
func (s *streamScores) add(ctx context.Context, model *recognize.GeneralModel, trials []emg.Trial) error {
	trials = slices.DeleteFunc(slices.Clone(trials), func(t emg.Trial) bool { return t.Label == emg.Unknown })
	if !slices.ContainsFunc(trials, func(t emg.Trial) bool { return t.Label.IsGesture() }) {
		return nil
	}
	rand.New(rand.NewPCG(1, 0)).Shuffle(len(trials), func(i, j int) { trials[i], trials[j] = trials[j], trials[i] })
	whole, errWhole := play(ctx, model, time.Second, trials...)
	prompt, errPrompt := play(ctx, model, 400*time.Millisecond, trials...)
	pairs, errPairs := playPairs(ctx, model, trials)
	s.people++
	mean := func(of *float64, fraction float64) { *of += (100*fraction - *of) / s.people }
	mean(&s.Hits, whole.HitRate())
	mean(&s.Prompt, prompt.HitRate())
	mean(&s.Extra, float64(whole.Wrong+whole.Repeats+whole.False)/float64(max(whole.Hits+whole.Misses, 1)))
	mean(&s.Pairs, pairs)
	return cmp.Or(errWhole, errPrompt, errPairs)
}

func (s *streamScores) addEveryday(ctx context.Context, model *recognize.GeneralModel, trials []emg.Trial) error {
	if len(trials) == 0 {
		return nil
	}
	score, err := play(ctx, model, 0, trials...)
	if err != nil {
		return err
	}
	s.Everyday = &hourly{Count: score.False, PerHour: score.FalsePerHour()}
	s.Everyday.Bound, err = score.FalsePerHourBound(0.95)
	return err
}

// playPairs cuts one trial 0.3 s after its gesture and the next 0.3 s before its own,
// and returns the share of such pairs in which both are hit.
func playPairs(ctx context.Context, model *recognize.GeneralModel, trials []emg.Trial) (float64, error) {
	half, both := emg.Samples(300*time.Millisecond, trials[0].Rate), 0.0
	trials = slices.DeleteFunc(slices.Clone(trials), func(t emg.Trial) bool {
		return !t.Label.IsGesture() || int(t.Active.Start) < half || int(t.Active.End)+half > t.Len()
	})
	for i := 1; i < len(trials); i += 2 {
		a, b, from := trials[i-1], trials[i], int(trials[i].Active.Start)-half
		a.Signal, b.Signal, b.Active = a.Slice(0, int(a.Active.End)+half), b.Slice(from, b.Len()), b.Active.Shift(-int64(from))
		score, err := play(ctx, model, time.Second, a, b)
		if err != nil {
			return 0, err
		}
		if score.Misses == 0 {
			both++
		}
	}
	return both / float64(max(len(trials)/2, 1)), nil
}

// play joins trials, and feeds them in blocks of 50 ms.
func play(ctx context.Context, model *recognize.GeneralModel, grace time.Duration, trials ...emg.Trial) (eval.StreamScore, error) {
	stream := emg.Signal{Channels: trials[0].Channels, Rate: trials[0].Rate}
	var truth []emg.Decision
	for _, t := range trials {
		truth = append(truth, emg.Decision{Label: t.Label, Span: t.ActivePart().Span().Shift(int64(stream.Len()))})
		stream.Data = append(stream.Data, t.Data...)
	}
	var state emg.Label
	changes := emg.Keep(func(d emg.Decision) (changed bool) {
		changed, state = d.Label != state, d.Label
		return changed
	})
	test := eval.StreamTest{Block: emg.Samples(50*time.Millisecond, stream.Rate), Grace: grace}
	return test.Run(ctx, emg.Then(model.Stage(), changes), stream, truth)
}

// readEveryday returns the files that match a pattern as background, in the units of
// package epn.
func readEveryday(pattern string) (trials []emg.Trial, _ error) {
	if pattern == "" {
		return nil, nil
	}
	paths, err := filepath.Glob(pattern)
	if len(paths) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("no file matches %s", pattern))
	}
	const rate, fullScale = 200, 128
	for _, path := range paths {
		recording, err := dataset.ReadFile(path, dataset.Options{Rate: rate})
		if err != nil {
			return nil, err
		}
		for i := range recording.Signal.Data {
			recording.Signal.Data[i] /= fullScale
		}
		trials = append(trials, emg.Trial{Signal: recording.Signal, Label: emg.Unknown})
		if err := trials[0].Format().Match(recording.Signal.Format()); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return trials, nil
}
