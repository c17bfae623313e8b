package eval_test

import (
	"context"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// script gives each label once that many samples have arrived, with a span that
// says nothing of the time.
type script map[int64]emg.Label

func (s script) stage() emg.Stage[emg.Signal, emg.Decision] {
	return emg.Then(emg.Sliding{Size: 1}.Stage(), emg.Map(func(w emg.Window) (emg.Decision, error) {
		return emg.Decision{Label: s[w.Start+1]}, nil
	}))
}

func made(label emg.Label, start, end int64) emg.Decision {
	return emg.Decision{Label: label, Span: emg.Span{Start: start, End: end}}
}

func TestStreamScores(t *testing.T) {
	const tick = 10 * time.Millisecond // a sample
	// With their grace these own [100,300), [500,700) and [650,850) of 1000 samples.
	truth := []emg.Decision{made(0, 0, 100), made(1, 100, 200), made(2, 500, 600), made(1, 650, 750), made(-1, 900, 950)}
	delays := func(d ...time.Duration) []time.Duration { return d }
	for name, c := range map[string]struct {
		test     eval.StreamTest
		commands script
		want     eval.StreamScore
	}{
		"nothing": {eval.StreamTest{}, script{150: emg.Unknown}, eval.StreamScore{Misses: 3, Idle: 450 * tick}},
		"each kind": {eval.StreamTest{}, script{50: 1, 130: 1, 140: 1, 550: 1, 920: 2},
			eval.StreamScore{Hits: 1, Misses: 2, Repeats: 1, Wrong: 1, False: 2, Idle: 450 * tick, Delays: delays(30 * tick)}},
		"the edges": {eval.StreamTest{}, script{100: 1, 101: 1, 300: 1, 301: 1},
			eval.StreamScore{Hits: 1, Misses: 2, Repeats: 1, False: 2, Idle: 450 * tick, Delays: delays(tick)}},
		"two owners": {eval.StreamTest{}, script{660: 2, 670: 1, 680: 3, 701: 2},
			eval.StreamScore{Hits: 2, Misses: 1, Wrong: 2, Idle: 450 * tick, Delays: delays(160*tick, 20*tick)}},
		"no grace": {eval.StreamTest{Grace: -1}, script{201: 1}, eval.StreamScore{Misses: 3, False: 1, Idle: 700 * tick}},
		"endless grace": {eval.StreamTest{Grace: math.MaxInt64}, script{1000: 2},
			eval.StreamScore{Hits: 1, Misses: 2, Idle: 100 * tick, Delays: delays(500 * tick)}},
		"packets": {eval.StreamTest{Block: 40}, script{121: 1},
			eval.StreamScore{Hits: 1, Misses: 2, Idle: 450 * tick, Delays: delays(60 * tick)}},
	} {
		got, err := c.test.Run(t.Context(), c.commands.stage(), silence(1000), truth)
		if err != nil || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %#v, %v; want %#v", name, got, err, c.want)
		}
	}
}

// atTheEnd holds its command back until Flush.
type atTheEnd struct{}

func (atTheEnd) Process(emg.Signal, func(emg.Decision) error) error { return nil }
func (atTheEnd) Flush(emit func(emg.Decision) error) error          { return emit(made(1, 60, 70)) }

func TestACommandOnFlushIsTimedAtTheEnd(t *testing.T) {
	got, err := eval.StreamTest{Block: 30}.Run(t.Context(), atTheEnd{}, silence(100), []emg.Decision{made(1, 60, 100)})
	if err != nil || got.Hits != 1 || got.MedianDelay() != 400*time.Millisecond {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestStreamScoreSummaries(t *testing.T) {
	var s eval.StreamScore
	if s.HitRate() != 0 || s.FalsePerMinute() != 0 || s.MedianDelay() != 0 {
		t.Errorf("the empty score gives %v", s)
	}
	s.Merge(eval.StreamScore{Hits: 3, Misses: 1, Repeats: 2, Wrong: 1, False: 1, Idle: time.Minute, Delays: []time.Duration{90, 10, 20}})
	if s.HitRate() != 0.75 || s.MedianDelay() != 20 || s.Delays[0] != 90 {
		t.Errorf("got %v with %v", s, s.Delays)
	}
	s.Merge(eval.StreamScore{Hits: 1, Misses: 3, Repeats: 5, Wrong: 2, False: 2, Idle: time.Minute, Delays: []time.Duration{40}})
	if want := "4 of 8 hit, 7 repeated, 3 wrong, 3 false (1.50 a minute), median delay 30ns"; s.String() != want {
		t.Errorf("got %v, want %s", s, want)
	}
}

func TestStreamTestErrors(t *testing.T) {
	stage, quiet := script{}.stage(), silence(10)
	_, err := eval.StreamTest{Block: -1}.Run(t.Context(), stage, quiet, nil)
	testkit.IsError(t, err, emg.ErrConfig, "-1")
	_, err = eval.StreamTest{}.Run(t.Context(), nil, quiet, nil)
	testkit.IsError(t, err, emg.ErrConfig, "nil")
	_, err = eval.StreamTest{}.Run(t.Context(), stage, silence(0), nil)
	testkit.IsError(t, err, emg.ErrEmpty)
	_, err = eval.StreamTest{}.Run(t.Context(), stage, emg.Signal{Data: quiet.Data, Channels: 1}, nil)
	testkit.IsError(t, err, emg.ErrRate)
	for _, second := range []emg.Decision{made(1, 4, 6), made(1, 6, 6), made(1, 6, 11)} {
		_, err = eval.StreamTest{}.Run(t.Context(), stage, quiet, []emg.Decision{made(1, 0, 5), second})
		testkit.IsError(t, err, emg.ErrConfig, "true gesture 1")
	}

	ctx, cancel := context.WithCancel(t.Context())
	blocks := 0
	_, err = eval.StreamTest{}.Run(ctx, emg.Then(emg.Tap(func(emg.Signal) { blocks++; cancel() }), stage), quiet, nil)
	if testkit.IsError(t, err, context.Canceled); blocks != 1 {
		t.Errorf("%d blocks were fed, want 1", blocks)
	}

	quiet.Data[6] = math.NaN()
	_, err = eval.StreamTest{}.Run(t.Context(), stage, quiet, nil)
	testkit.IsError(t, err, emg.ErrNonFinite, "after 7 samples")
}
