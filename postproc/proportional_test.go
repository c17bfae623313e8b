package postproc_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

// swinging returns a sample of two channels for each mean absolute value.
func swinging(amplitudes ...float64) emg.Signal {
	s := emg.Signal{Channels: 2, Rate: 100}
	for _, a := range amplitudes {
		s.Data = append(s.Data, a/2, -3*a/2)
	}
	return s
}

func TestStrength(t *testing.T) {
	p := postproc.Proportional{Rest: 1, Full: 5, ByGesture: map[emg.Label]float64{2: 3}}
	for _, c := range []struct {
		p               postproc.Proportional
		label           emg.Label
		amplitude, want float64
	}{
		{p, 1, 0.5, 0}, {p, 1, 2, 0.25}, {p, 1, 9, 1}, {p, 2, 2, 0.5},
		{p, emg.Rest, 9, 0}, {p, emg.Unknown, 9, 0},
		{p, 1, math.MaxFloat64 / 4, 1},
		{postproc.Proportional{}, 1, 0.25, 0.25},
	} {
		if got, err := c.p.Strength(c.label, swinging(c.amplitude, c.amplitude, c.amplitude)); err != nil || got != c.want {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}

func TestTrainProportional(t *testing.T) {
	got, err := postproc.TrainProportional([]emg.Trial{
		{Signal: swinging(0, 2)},
		{Signal: swinging(1, 8, 8, 1), Label: 1, Active: emg.Span{Start: 1, End: 3}},
		{Signal: swinging(4), Label: 1},
		{Signal: swinging(2), Label: 7},
		{Signal: swinging(99), Label: emg.Unknown},
	})
	want := postproc.Proportional{Rest: 1, Full: 4, ByGesture: map[emg.Label]float64{1: 6, 7: 2}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}

	rest := emg.Trial{Signal: swinging(1)}
	for _, c := range []struct {
		trial  emg.Trial
		cause  error
		phrase string
	}{
		{rest, emg.ErrEmpty, "no trial of a gesture"},
		{emg.Trial{Signal: swinging(1), Label: 3}, emg.ErrConfig, "gesture 3"},
		{emg.Trial{Signal: swinging(math.NaN()), Label: 3}, emg.ErrNonFinite, "trial 1"},
		{emg.Trial{Signal: swinging(2), Label: 3, Active: emg.Span{Start: 5, End: 9}}, emg.ErrEmpty, "trial 1"},
		{emg.Trial{Signal: emg.Signal{Data: []float64{2}, Channels: 1, Rate: 100}, Label: 3}, emg.ErrChannels, "trial 1"},
		{emg.Trial{Signal: emg.Signal{Data: []float64{2}, Channels: -1}, Active: emg.Span{End: 1}}, emg.ErrChannels, "trial 1"},
	} {
		_, err := postproc.TrainProportional([]emg.Trial{rest, c.trial})
		testkit.IsError(t, err, c.cause, c.phrase)
	}
}

func TestProportionalStage(t *testing.T) {
	always := emg.Map(func(w emg.Window) (emg.Decision, error) { return emg.Decision{Label: 1, Span: w.Span()}, nil })
	p := postproc.Proportional{Full: 8}
	stage := emg.Then(emg.Sliding{Size: 1}.Stage(), p.Stage(emg.Then(always, postproc.Confirmation{K: 2}.Stage())))
	got := testkit.AnyBlockSize(t, stage, swinging(1, 2, 3, 4))
	want := []postproc.Command{
		{Decision: emg.Decision{Label: 1, Span: emg.Span{End: 2}}, Strength: 0.25},
		{Decision: emg.Decision{Label: 1, Span: emg.Span{Start: 2, End: 4}}, Strength: 0.5},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	testkit.NoAllocs(t, stage, swinging(1, 2))

	window := emg.Window{Signal: swinging(1)}
	for _, bad := range []postproc.Proportional{{Rest: 1}, {Rest: -1}, {Full: math.Inf(1)}, {Rest: math.NaN()}} {
		_, err := emg.Collect(bad.Stage(always), window)
		testkit.IsError(t, err, emg.ErrConfig, "must rise")
		_, err = bad.Strength(1, window.Signal)
		testkit.IsError(t, err, emg.ErrConfig, "must rise")
	}
	_, err := emg.Collect(p.Stage(nil), window)
	testkit.IsError(t, err, emg.ErrConfig, "nil")
	_, err = emg.Collect(p.Stage(always), emg.Window{Signal: swinging(math.NaN())})
	testkit.IsError(t, err, emg.ErrNonFinite)
}
