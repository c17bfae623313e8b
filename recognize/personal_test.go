package recognize_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

// An arm makes signals whose truth is known to the sample: unit noise, which a
// gesture makes ten times as strong on its own channels.
type arm struct {
	emg.Format
	rng *rand.Rand
}

func newArm() arm { return arm{emg.Format{Channels: 8, Rate: 200}, testkit.Rand(1)} }

// A move is a gesture, or rest, at a strength for a time.
type move struct {
	label    emg.Label
	strength float64
	ms       int
}

func pause(ms int) move { return move{emg.Rest, 1, ms} }

func (a arm) do(moves ...move) emg.Signal {
	out := emg.Signal{Channels: a.Channels, Rate: a.Rate}
	for _, m := range moves {
		part := testkit.Noise(a.rng, emg.Samples(time.Duration(m.ms)*time.Millisecond, a.Rate), a.Channels, a.Rate)
		for i := range part.Data {
			if m.label == []emg.Label{1, 1, 1, 2, 2, 3, 0, 3}[i%a.Channels%8] && m.label != emg.Rest {
				part.Data[i] *= 10 * m.strength
			}
		}
		out.Data = append(out.Data, part.Data...)
	}
	return out
}

func (a arm) trials(labels ...emg.Label) (trials []emg.Trial) {
	for _, label := range labels {
		for range 3 {
			trials = append(trials, emg.Trial{Signal: a.do(pause(500), move{label, 1, 1000}, pause(500)), Label: label})
		}
	}
	return trials
}

func teach(tb testing.TB, p recognize.Personal, trials []emg.Trial) *recognize.PersonalModel {
	tb.Helper()
	model, err := p.Train(tb.Context(), trials)
	testkit.NoError(tb, err)
	return model
}

func hear(tb testing.TB, model recognize.Model, s emg.Signal) (labels []emg.Label) {
	tb.Helper()
	decisions, err := emg.Collect(model.Stage(), s)
	testkit.NoError(tb, err)
	for _, d := range decisions {
		if !(d.Confidence > 0 && d.Confidence <= 1) {
			tb.Errorf("confidence of %+v", d)
		}
		labels = append(labels, d.Label)
	}
	return labels
}

func TestPersonalEmitsEachMovementOnce(t *testing.T) {
	a := newArm()
	model := teach(t, recognize.Personal{}, a.trials(1, 2))
	for name, c := range map[string]struct {
		moves []move
		want  []emg.Label
	}{
		"rest":                {[]move{pause(3000)}, nil},
		"repeated":            {[]move{{1, 1, 900}, pause(800), {1, 1, 900}, pause(800)}, []emg.Label{1, 1}},
		"weak and strong":     {[]move{{2, 0.7, 900}, pause(800), {1, 2, 900}, pause(800)}, []emg.Label{2, 1}},
		"with a dip":          {[]move{{1, 1, 600}, pause(450), {1, 1, 600}, pause(800)}, []emg.Label{1}},
		"another at once":     {[]move{{1, 1, 900}, pause(450), {2, 1, 900}, pause(800)}, []emg.Label{1, 2}},
		"a weak release":      {[]move{{1, 1, 900}, pause(450), {2, 0.7, 500}, pause(800)}, []emg.Label{1}},
		"twitch":              {[]move{{1, 0.6, 200}, pause(800)}, nil},
		"untaught":            {[]move{{3, 1, 900}, pause(800)}, []emg.Label{emg.Unknown}},
		"held for long":       {[]move{{2, 1, 12000}, pause(800), {1, 1, 900}, pause(800)}, []emg.Label{2, 1}},
		"cut off by the end":  {[]move{{2, 1, 900}}, []emg.Label{2}},
		"taught after others": {[]move{{3, 1, 900}, pause(450), {1, 1, 900}, pause(800)}, []emg.Label{emg.Unknown, 1}},
	} {
		t.Run(name, func(t *testing.T) {
			a.rng = testkit.Rand(2)
			if got := hear(t, model, a.do(append([]move{pause(1000)}, c.moves...)...)); !slices.Equal(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}

func TestPersonalTolerance(t *testing.T) {
	a := newArm()
	trials, untaught := a.trials(1, 2), a.do(pause(500), move{3, 1, 900}, pause(500))
	if got := hear(t, teach(t, recognize.Personal{Tolerance: 100}, trials), untaught); len(got) != 1 || !got[0].IsGesture() {
		t.Errorf("a wide tolerance gives %v, want a gesture", got)
	}
	lone := teach(t, recognize.Personal{}, a.trials(2))
	if got := hear(t, lone, a.do(pause(500), move{2, 1, 900}, pause(900), move{1, 1, 900})); !slices.Equal(got, []emg.Label{2, emg.Unknown}) {
		t.Errorf("a model of gesture 2 alone gives %v for 2 and 1", got)
	}
}

func TestPersonalDecidesInTime(t *testing.T) {
	a := newArm()
	trials, stream := a.trials(1, 2), a.do(pause(1000), move{2, 1, 1500}, pause(1000))
	const onset, offset = 200, 500 // samples of 5 ms
	for _, c := range []struct {
		early    time.Duration
		from, to int
	}{{0, offset, offset + 60}, {400 * time.Millisecond, onset + 75, onset + 90}} {
		stage, seen, at := teach(t, recognize.Personal{Early: c.early}, trials).Stage(), 0, []int(nil)
		for sample := range stream.Blocks(1) {
			seen++
			testkit.NoError(t, stage.Process(sample, func(d emg.Decision) error {
				if at = append(at, seen); d.Label != 2 || d.Span.Start > onset || d.Span.Start < onset-20 {
					t.Errorf("Early %v: %+v, want gesture 2 from just before sample %d", c.early, d, onset)
				}
				return nil
			}))
		}
		if len(at) != 1 || at[0] < c.from || at[0] > c.to {
			t.Errorf("Early %v: decided at samples %v, want once from %d to %d", c.early, at, c.from, c.to)
		}
	}
}

func TestPersonalStream(t *testing.T) {
	for _, format := range []emg.Format{{Channels: 8, Rate: 200}, {Channels: 4, Rate: 1111}, {Channels: 30, Rate: 100}} {
		t.Run(fmt.Sprint(format), func(t *testing.T) {
			a := arm{format, testkit.Rand(1)}
			model := teach(t, recognize.Personal{}, a.trials(1, 2))
			stream := a.do(pause(500), move{2, 1, 900}, pause(800), move{1, 1, 900}, pause(800))
			decisions := testkit.AnyBlockSize(t, model.Stage(), stream)
			if len(decisions) != 2 || decisions[0].Label != 2 || decisions[1].Label != 1 {
				t.Errorf("got %+v, want gestures 2 and 1", decisions)
			}
			testkit.NoAllocs(t, model.Stage(), slices.Collect(stream.Blocks(10))...)

			var file bytes.Buffer
			testkit.NoError(t, store.Save(&file, model))
			loaded, err := store.Load[recognize.Model](&file)
			testkit.NoError(t, err)
			if again, err := emg.Collect(loaded.Stage(), stream); err != nil || !slices.Equal(again, decisions) {
				t.Errorf("once saved: %+v, %v; want %+v", again, err, decisions)
			}
		})
	}
}

func TestPersonalSuitsAnySensor(t *testing.T) {
	for name, sense := range map[string]func(channel int, v float64) float64{
		"volts":          func(_ int, v float64) float64 { return v * 1e-6 },
		"offset counts":  func(_ int, v float64) float64 { return math.Round(2048 + 20*v) },
		"a dead channel": func(c int, v float64) float64 { return v * float64(min(c, 1)) },
		"silent at rest": func(_ int, v float64) float64 { return math.Trunc(v / 6) },
	} {
		a := newArm()
		trials := append(a.trials(1, 2), emg.Trial{Signal: a.do(pause(500), move{2, 1, 900}, pause(900), move{1, 1, 900})})
		for _, trial := range trials {
			for i, v := range trial.Data {
				trial.Data[i] = sense(i%a.Channels, v)
			}
		}
		if got := hear(t, teach(t, recognize.Personal{}, trials[:6]), trials[6].Signal); !slices.Equal(got, []emg.Label{2, 1}) {
			t.Errorf("%s: got %v, want 2 and 1", name, got)
		}
	}
}

func TestPersonalFindsTheGestureOfATrial(t *testing.T) {
	a := newArm()
	var held, marked []emg.Trial
	for _, label := range []emg.Label{1, 1, 2, 2} {
		held = append(held, emg.Trial{Signal: a.do(move{label, 1, 1000}), Label: label})
		marked = append(marked, emg.Trial{
			Signal: a.do(pause(500), move{label, 1, 1000}, pause(1000), move{3, 2, 1000}),
			Label:  label, Active: emg.Span{Start: 100, End: 300},
		})
	}
	_, err := recognize.Personal{}.Train(t.Context(), held[:2])
	testkit.IsError(t, err, emg.ErrEmpty, "add trials of rest")
	for name, trials := range map[string][]emg.Trial{"held": append(held, a.trials(emg.Rest)[0]), "marked": marked} {
		model := teach(t, recognize.Personal{}, trials)
		for want, trial := range []emg.Signal{a.do(pause(900)), a.do(move{2, 0.7, 400}, pause(900), move{1, 1, 900}), a.do(move{2, 1, 900})} {
			if d, err := model.Classify(trial); err != nil || d.Label != emg.Label(want) {
				t.Errorf("%s: %+v, %v; want label %d", name, d, err, want)
			}
		}
	}
}

func TestPersonalAdd(t *testing.T) {
	a := newArm()
	first, more, third := a.trials(1, 2), a.trials(3), a.do(pause(500), move{3, 1, 900}, pause(500))
	model, whole := teach(t, recognize.Personal{}, first), teach(t, recognize.Personal{}, slices.Concat(first, more))
	clear(first[0].Data) // the model has its own copy
	clear(model.Trials()[0].Data)
	grown, err := model.Add(t.Context(), more...)
	testkit.NoError(t, err)
	if before, after := hear(t, model, third), hear(t, grown, third); !slices.Equal(before, []emg.Label{emg.Unknown}) || !slices.Equal(after, []emg.Label{3}) {
		t.Errorf("gesture 3 is %v before and %v after", before, after)
	}
	if !reflect.DeepEqual(grown.Trials(), whole.Trials()) {
		t.Error("the trials are not those given")
	}
}

func TestPersonalRotation(t *testing.T) {
	a := newArm()
	model := teach(t, recognize.Personal{}, a.trials(1, 2, 3))
	for n := -3; n <= 4; n++ {
		turned := func(s emg.Signal) emg.Signal {
			out := s.Clone()
			for i, v := range s.Data {
				out.Data[i-i%8+(i+n+8)%8] = v
			}
			return out
		}
		found, err := model.Rotation(emg.Trial{Signal: turned(a.trials(1)[0].Signal), Label: 1})
		if err != nil || found != n {
			t.Fatalf("found %d, %v; want %d", found, err, n)
		}
		restored, err := model.Rotate(t.Context(), n-16)
		testkit.NoError(t, err)
		if got := hear(t, restored, turned(a.do(move{3, 1, 900}, pause(900), move{2, 1, 900}))); !slices.Equal(got, []emg.Label{3, 2}) {
			t.Errorf("turned by %d: got %v, want 3 and 2", n, got)
		}
	}
}

func TestPersonalErrors(t *testing.T) {
	a, ctx := newArm(), t.Context()
	trials := a.trials(1, 2)
	model := teach(t, recognize.Personal{}, trials)
	training := func(p recognize.Personal, trials ...emg.Trial) error { _, err := p.Train(ctx, trials); return err }
	streaming := func(m recognize.Model, s emg.Signal) error { _, err := emg.Collect(m.Stage(), s); return err }
	rotation := func(m *recognize.PersonalModel, trial emg.Trial) error { _, err := m.Rotation(trial); return err }
	narrow, slow := arm{emg.Format{Channels: 4, Rate: 200}, a.rng}.trials(1), arm{emg.Format{Channels: 8, Rate: 10}, a.rng}.trials(1)
	broken := trials[0].Clone()
	broken.Data[9] = math.NaN()
	_, added := model.Add(ctx, narrow...)
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	_, stopped := recognize.Personal{}.Train(cancelled, trials)
	var plain recognize.Personal
	for _, c := range []struct {
		err, cause error
		phrase     string
	}{
		{training(plain), emg.ErrEmpty, "no labelled trials"},
		{training(plain, a.trials(emg.Rest)...), emg.ErrEmpty, "are of rest"},
		{training(recognize.Personal{Wake: 3}, trials...), emg.ErrLabel, "wake gesture"},
		{training(recognize.Personal{Wake: 1}, trials[:3]...), emg.ErrLabel, "only one"},
		{training(recognize.Personal{Wake: emg.Unknown}, trials...), emg.ErrConfig, "Wake"},
		{training(recognize.Personal{Wake: 1, Awake: -1}, trials...), emg.ErrConfig, "Awake"},
		{training(recognize.Personal{Toggle: true}, trials...), emg.ErrConfig, "Toggle"},
		{training(plain, trials[0], emg.Trial{Signal: narrow[0].Signal, Label: emg.Unknown}), emg.ErrChannels, "trial 1"},
		{training(plain, trials[0], emg.Trial{Signal: trials[0].Signal, Label: -2}), emg.ErrLabel, "trial 1"},
		{training(plain, scaled(trials, 0)...), emg.ErrEmpty, "flat"},
		{training(plain, slices.Concat(trials, narrow)...), emg.ErrChannels, "trial 6"},
		{training(plain, slow...), emg.ErrRate, "10 Hz"},
		{training(plain, broken), emg.ErrNonFinite, "trial 0"},
		{training(plain, emg.Trial{Signal: a.do(pause(50)), Label: 1}), emg.ErrTooShort, "trial 0"},
		{training(recognize.Personal{Classes: emg.Classes{"rest", "fist"}}, trials...), emg.ErrLabel, "none for label 2"},
		{training(recognize.Personal{Early: time.Millisecond}, trials...), emg.ErrConfig, "Early"},
		{training(recognize.Personal{Tolerance: math.NaN()}, trials...), emg.ErrConfig, "Tolerance"},
		{stopped, context.Canceled, ""},
		{added, emg.ErrChannels, "added trial 0"},
		{streaming(model, narrow[0].Signal), emg.ErrChannels, ""},
		{streaming(model, slow[0].Signal), emg.ErrRate, ""},
		{streaming(model, broken.Signal), emg.ErrNonFinite, ""},
		{streaming(new(recognize.PersonalModel), trials[0].Signal), emg.ErrConfig, "not trained"},
		{rotation(new(recognize.PersonalModel), trials[0]), emg.ErrConfig, "not trained"},
		{rotation(model, a.trials(3)[0]), emg.ErrLabel, "was taught"},
		{rotation(model, emg.Trial{Signal: a.do(pause(900)), Label: 1}), emg.ErrEmpty, "above rest"},
	} {
		testkit.IsError(t, c.err, c.cause, c.phrase)
	}
}
