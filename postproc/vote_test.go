package postproc_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

// decisions gives label i the span [10i, 10i+10) and a confidence of 1.
func decisions(labels ...emg.Label) []emg.Decision {
	ds := make([]emg.Decision, len(labels))
	for i, label := range labels {
		ds[i] = emg.Decision{Label: label, Confidence: 1, Span: emg.Span{End: 10}.Shift(10 * int64(i))}
	}
	return ds
}

func TestDecide(t *testing.T) {
	for _, c := range []struct {
		labels      []emg.Label
		first, poll emg.Label
	}{
		// Figures 8 and 9 of Chaves, Vieira and Lima (2024), counting from 0.
		{[]emg.Label{0, 0, 2, 2, 2, 2, 0, 0, 0}, 2, 2},
		{[]emg.Label{0, 0, 0, 3, 2, 3, 3, 3, 0}, 2, 3},
		{[]emg.Label{0, 0, 1, 4, 4, 5, 4, 4, 0}, 1, 4},

		{[]emg.Label{5, 5, 2, 2}, 2, 2},
		{[]emg.Label{0, 0}, emg.Rest, emg.Rest},
		{[]emg.Label{0, -1, 0}, emg.Unknown, emg.Unknown},
		{[]emg.Label{-1, -1, 3}, 3, 3},
	} {
		for vote, want := range map[postproc.Vote]emg.Label{postproc.FirstLabel: c.first, postproc.Poll: c.poll} {
			if got, err := vote.Decide(decisions(c.labels...)); err != nil || got.Label != want {
				t.Errorf("%v of %v: got %v, %v; want %v", vote, c.labels, got.Label, err, want)
			}
		}
	}
}

func TestDecideConfidenceAndSpan(t *testing.T) {
	ds := decisions(0, 1, 2, 0, 2, 2, 0)
	ds[2].Confidence = 0.5
	got, err := postproc.Poll.Decide(ds)
	if want := (emg.Decision{Label: 2, Confidence: 2.5 / 4, Span: emg.Span{Start: 20, End: 60}}); err != nil || got != want {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestStageEmitsEachGestureOnceAfterTheGap(t *testing.T) {
	in := decisions(0, 0, 0, 1, 0, 2, 0, 2, 0, 0, 0, 0, 3, 0)
	type event struct {
		at    int // the input that set it off
		label emg.Label
	}
	for gap, want := range map[int][]event{
		0: {{4, 1}, {6, 2}, {8, 2}, {13, 3}},
		2: {{9, 2}, {14, 3}},
		5: {{14, 2}},
	} {
		stage := postproc.Poll.Stage(gap)
		for range 2 { // Flush starts afresh
			var got []event
			at := 0
			emit := func(d emg.Decision) error {
				got = append(got, event{at, d.Label})
				return nil
			}
			for ; at < len(in); at++ {
				testkit.NoError(t, stage.Process(in[at], emit))
			}
			testkit.NoError(t, stage.Flush(emit))
			if !slices.Equal(got, want) {
				t.Errorf("gap %d: got %v, want %v", gap, got, want)
			}
		}
	}
}

func TestStageAgreesWithDecide(t *testing.T) {
	rng := testkit.Rand(1)
	for i := range 200 {
		labels := []emg.Label{emg.Unknown}
		for range rng.IntN(12) {
			labels = append(labels, emg.Label(rng.IntN(5)-1))
		}
		vote := postproc.Vote(i % 2)
		want, err := vote.Decide(decisions(labels...))
		testkit.NoError(t, err)
		got, err := emg.Collect(vote.Stage(len(labels)), decisions(labels...)...)
		if err != nil || !slices.Equal(got, []emg.Decision{want}) {
			t.Fatalf("%v of %v: got %v, %v; want %v", vote, labels, got, err, want)
		}
	}
}

func TestStageAllocatesNothing(t *testing.T) {
	testkit.NoAllocs(t, postproc.Poll.Stage(2), decisions(3, 1, 2, 2, 0, 0)...)
}

func TestStageGoesOnAfterAnEmitError(t *testing.T) {
	stage, full := postproc.Poll.Stage(1), errors.New("full")
	refuse := func(emg.Decision) error { return full }
	ds := decisions(1, 0, 2)
	testkit.NoError(t, stage.Process(ds[0], refuse))
	testkit.IsError(t, stage.Process(ds[1], refuse), full)
	if got, err := emg.Collect(stage, ds[2]); err != nil || !slices.Equal(got, ds[2:]) {
		t.Errorf("got %v, %v; want %v", got, err, ds[2:])
	}
}

func TestVoteErrors(t *testing.T) {
	for _, c := range []struct {
		vote   postproc.Vote
		in     emg.Decision
		cause  error
		phrase string
	}{
		{7, emg.Decision{}, emg.ErrConfig, "vote 7"},
		{postproc.Poll, emg.Decision{Label: -2}, emg.ErrLabel, "-2"},
		{postproc.Poll, emg.Decision{Confidence: math.NaN()}, emg.ErrNonFinite, "NaN"},
	} {
		_, err := c.vote.Decide([]emg.Decision{c.in})
		testkit.IsError(t, err, c.cause, c.phrase)
		_, err = emg.Collect(c.vote.Stage(1), c.in)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err := postproc.Poll.Decide(nil)
	testkit.IsError(t, err, emg.ErrEmpty, "no decisions")
	_, err = emg.Collect(postproc.Poll.Stage(-1), emg.Decision{})
	testkit.IsError(t, err, emg.ErrConfig, "gap of -1")
}

func TestVoteText(t *testing.T) {
	var got postproc.Vote
	for name, want := range map[string]postproc.Vote{"first": postproc.FirstLabel, "poll": postproc.Poll} {
		testkit.NoError(t, got.UnmarshalText([]byte(name)))
		if text, err := got.MarshalText(); err != nil || got != want || string(text) != name {
			t.Errorf("%q reads as %d and writes as %q, %v", name, got, text, err)
		}
	}
	testkit.IsError(t, got.UnmarshalText([]byte("last")), emg.ErrConfig, `"last"`, "poll or first")
	_, err := postproc.Vote(-1).MarshalText()
	testkit.IsError(t, err, emg.ErrConfig)
}
