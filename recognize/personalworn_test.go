package recognize_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

// perform returns the gestures, each of 900 ms and after 2 s of rest.
func (a arm) perform(labels ...emg.Label) emg.Signal {
	var moves []move
	for _, label := range labels {
		moves = append(moves, pause(2000), move{label, 1, 900})
	}
	return a.do(append(moves, pause(1000))...)
}

// shape returns noise that has a gain on each channel, over the rest.
func (a arm) shape(ms int, gains ...float64) emg.Signal {
	s := a.do(pause(ms))
	for i := range s.Data {
		s.Data[i] *= max(1, gains[i%len(gains)])
	}
	return s
}

func (a arm) trial(label emg.Label, parts ...emg.Signal) emg.Trial {
	return emg.Trial{Signal: joined(a.do(pause(600)), joined(parts...), a.do(pause(600))), Label: label}
}

func joined(parts ...emg.Signal) emg.Signal {
	out := parts[0].Clone()
	for _, part := range parts[1:] {
		out.Data = append(out.Data, part.Data...)
	}
	return out
}

func commands(tb testing.TB, m recognize.Model, s emg.Signal) []emg.Label {
	tb.Helper()
	return slices.DeleteFunc(hear(tb, m, s), func(l emg.Label) bool { return !l.IsGesture() })
}

func wantHeard(tb testing.TB, name string, got []emg.Label, want ...emg.Label) {
	tb.Helper()
	if !slices.Equal(got, want) {
		tb.Errorf("%s: got %v, want %v", name, got, want)
	}
}

func TestPersonalCopesWithFaultsAndReportsThem(t *testing.T) {
	a, want := newArm(), []emg.Label{1, 2, 3, 3, 2, 1}
	model, sound := teach(t, recognize.Personal{}, a.trials(1, 2, 3)), a.perform(want...)
	for name, c := range map[string]struct {
		faults      synth.Faults
		gain, noise float64
		reported    int
	}{
		"sound": {gain: 1},
		"loud":  {faults: synth.Faults{Gain: 4}, gain: 4},
		"quiet": {faults: synth.Faults{Gain: 0.2}, gain: 0.2},
		"noisy": {faults: synth.Faults{Noise: 3}, gain: 1, noise: 3},
		"hum":   {faults: synth.Faults{Hum: 6}, gain: 1, reported: 8},
		"dead":  {faults: synth.Faults{Dead: []int{3}}, gain: 1, reported: 1},
	} {
		t.Run(name, func(t *testing.T) {
			faulty, stream := storetest.Must(c.faults.Apply(emg.Signal{}, sound)), model.Start(nil)
			wantHeard(t, "commands", commands(t, model, faulty), want...)
			testkit.AnyBlockSize(t, stream, faulty)
			testkit.NoError(t, stream.Process(faulty, func(emg.Decision) error { return nil }))
			status, faults := stream.Status(), stream.Faults(nil)
			if math.Abs(math.Log(status.Gain/c.gain)) > 0.35 || math.Abs(status.Noise-c.noise) > 0.6*c.gain || len(faults) != c.reported {
				t.Errorf("reports %+v and %v", status, faults)
			}
			testkit.NoAllocs(t, model.Stage(), slices.Collect(faulty.Blocks(10))...)
		})
	}
}

func TestPersonalIsNotSilencedByALevelThatStays(t *testing.T) {
	a := newArm()
	model := teach(t, recognize.Personal{}, a.trials(1, 2))
	for name, faults := range map[string]synth.Faults{"noise": {Noise: 2.5}, "hum": {Hum: 8}} {
		later := storetest.Must(faults.Apply(emg.Signal{}, joined(a.do(pause(9000)), a.perform(2, 1, 2))))
		wantHeard(t, name, commands(t, model, joined(a.perform(1), later)), 1, 2, 1, 2)
	}
	posture := joined(a.do(pause(5000)), a.perform(1, 2, 1))
	for i := 6; i < len(posture.Data); i += 8 {
		posture.Data[i] *= 5
	}
	wantHeard(t, "posture", commands(t, model, joined(a.do(pause(2000)), posture)), 1, 2, 1)
}

func TestPersonalRecoversFromAFallInGain(t *testing.T) {
	a, order := newArm(), slices.Repeat([]emg.Label{1, 2}, 5)
	loud := storetest.Must(synth.Faults{Gain: 5}.Apply(emg.Signal{}, a.perform(order...)))
	got := commands(t, teach(t, recognize.Personal{}, a.trials(1, 2)), joined(loud, a.perform(order...)))
	wantHeard(t, "after the fall", got[min(len(got), len(order)):], order[3:]...)
}

func TestPersonalLearnsFromTrialsWithHum(t *testing.T) {
	a := newArm()
	trials := a.trials(1, 2)
	for i := range trials {
		trials[i].Signal = storetest.Must(synth.Faults{Hum: 8}.Apply(emg.Signal{}, trials[i].Signal))
	}
	wantHeard(t, "without hum", hear(t, teach(t, recognize.Personal{}, trials), a.perform(2, 1)), 2, 1)
}

func TestPersonalFindsATurnedBand(t *testing.T) {
	a, order := newArm(), slices.Repeat([]emg.Label{1, 2, 3}, 4)
	trials := a.trials(1, 2, 3)
	model, fixed := teach(t, recognize.Personal{}, trials), teach(t, recognize.Personal{NoRing: true}, trials)
	for _, band := range []filter.Placement{{Turn: 2}, {Turn: -3}, {Turn: 1, Flip: true}} {
		turned, stream := storetest.Must(band.Apply(emg.Signal{}, a.perform(order...))), model.Start(nil)
		var got []emg.Label
		testkit.NoError(t, stream.Process(turned, func(d emg.Decision) error {
			got = append(got, d.Label)
			return nil
		}))
		if len(got) != len(order) || !slices.Equal(got[4:], order[4:]) || stream.Status().Placement != band {
			t.Errorf("%+v: got %v and %+v", band, got, stream.Status())
		}
		if got := hear(t, fixed, turned); slices.Equal(got[4:], order[4:]) {
			t.Errorf("%+v with NoRing: got %v", band, got)
		}
		testkit.NoAllocs(t, stream, turned)
	}

	// One untaught movement is no evidence, however like a turned gesture it is.
	lookalike := storetest.Must(filter.Placement{Turn: 3}.Apply(emg.Signal{}, a.perform(slices.Repeat([]emg.Label{2}, 10)...)))
	stream := model.Start(nil)
	testkit.NoError(t, stream.Process(lookalike, func(d emg.Decision) error {
		if d.Label.IsGesture() {
			t.Errorf("an untaught movement gives %+v", d)
		}
		return nil
	}))
	if !stream.Status().Unsure {
		t.Error("the stream is sure after ten unknown movements")
	}
}

func TestPersonalIsQuickToDropAPlacement(t *testing.T) {
	a, order := newArm(), slices.Repeat([]emg.Label{1, 2, 3}, 2)
	model := teach(t, recognize.Personal{}, a.trials(1, 2, 3))
	turned := storetest.Must(filter.Placement{Turn: 3}.Apply(emg.Signal{}, a.perform(slices.Repeat(order, 8)...)))
	got := hear(t, model, joined(turned, a.perform(order...)))
	wantHeard(t, "from the second gesture after the band is turned back", got[len(got)-5:], order[1:]...)
}

func TestPersonalIsUnharmedByRepeatedTrials(t *testing.T) {
	a := newArm()
	trials, stream := a.trials(1, 2), a.perform(1, 2, 3)
	once := storetest.Must(emg.Collect(teach(t, recognize.Personal{}, trials).Stage(), stream))
	thrice := storetest.Must(emg.Collect(teach(t, recognize.Personal{}, slices.Repeat(trials, 3)).Stage(), stream))
	if !slices.Equal(once, thrice) {
		t.Errorf("three copies give %v, and one %v", thrice, once)
	}
	wantHeard(t, "near copies", hear(t, teach(t, recognize.Personal{}, slices.Concat(trials, scaled(trials, 1.01), scaled(trials, 0.99))), stream), 1, 2, emg.Unknown)
}

func TestPersonalWarnings(t *testing.T) {
	a := newArm()
	flat := a.trials(1, 2)
	for _, trial := range flat {
		for i := 6; i < len(trial.Data); i += 8 {
			trial.Data[i] = 0
		}
	}
	single := []emg.Trial{a.trials(1)[0], a.trials(2)[0]}
	for phrase, trials := range map[string][]emg.Trial{
		"channel 6 is flat":                 flat,
		"rest is stronger":                  append(a.trials(1, 2), emg.Trial{Signal: a.do(move{3, 2, 2000})}),
		"1 of the 4 trials of class":        append(a.trials(1, 2), emg.Trial{Signal: a.do(pause(2000)), Label: 2}),
		"learnt from one trial; five would": single,
	} {
		if got := strings.Join(teach(t, recognize.Personal{}, trials).Warnings(), "\n"); !strings.Contains(got, phrase) {
			t.Errorf("the warnings %q lack %q", got, phrase)
		}
	}
	if got := teach(t, recognize.Personal{}, a.trials(1, 2)).Warnings(); got != nil {
		t.Errorf("sound trials give %q", got)
	}
	wantHeard(t, "one trial each", hear(t, teach(t, recognize.Personal{}, single), a.perform(2, 3, 1)), 2, emg.Unknown, 1)
}

func TestPersonalAddGivesFreshTrialsTheirWeight(t *testing.T) {
	a := newArm()
	model := teach(t, recognize.Personal{}, slices.Concat(a.trials(1, 2, 3), a.trials(1, 2, 3)))

	// Gesture 2 has drifted to be much like gesture 1.
	drifted := func() emg.Trial { return a.trial(2, a.shape(900, 10, 10, 10, 3.5, 1, 1, 1, 1)) }
	wantHeard(t, "before", commands(t, model, drifted().Signal), 1)
	grown := storetest.Must(model.Add(t.Context(), drifted()))
	wantHeard(t, "after one trial", commands(t, grown, joined(drifted().Signal, a.perform(1))), 2, 1)

	band := filter.Placement{Turn: 3, Flip: true}
	turn := func(s emg.Signal) emg.Signal { return storetest.Must(band.Apply(emg.Signal{}, s)) }
	grown = storetest.Must(model.Add(t.Context(), emg.Trial{Signal: turn(a.perform(1)), Label: 1}, emg.Trial{Signal: turn(a.perform(2)), Label: 2}))
	wantHeard(t, "turned", hear(t, grown, turn(a.perform(3, 1, 2))), 3, 1, 2)
}

func TestPersonalLearnsFromBackground(t *testing.T) {
	a := newArm()
	habit := func() emg.Signal {
		return joined(a.do(pause(1500)), a.shape(900, 10, 10, 10, 1, 1, 1, 4, 1), a.do(pause(1500)))
	}
	trials, stream := a.trials(1, 2), joined(habit(), a.perform(1), habit(), a.perform(2))
	wantHeard(t, "without", hear(t, teach(t, recognize.Personal{}, trials), stream), 1, 1, 1, 2)

	trials = append(trials, emg.Trial{Signal: joined(habit(), habit()), Label: emg.Unknown}, emg.Trial{Signal: a.do(pause(5)), Label: emg.Unknown})
	model := teach(t, recognize.Personal{}, trials)
	wantHeard(t, "with", hear(t, model, stream), emg.Unknown, 1, emg.Unknown, 2)
	wantHeard(t, "lenient", hear(t, teach(t, recognize.Personal{Tolerance: 3}, trials), stream), 1, 1, 1, 2)
	wantHeard(t, "strict", commands(t, teach(t, recognize.Personal{Tolerance: 0.1}, trials), stream))
	testkit.AnyBlockSize(t, model.Stage(), stream)
	testkit.NoAllocs(t, model.Stage(), slices.Collect(stream.Blocks(10))...)
}

func TestPersonalFindsAGestureAtTheEndOfOtherActivity(t *testing.T) {
	a := newArm()
	model := teach(t, recognize.Personal{}, a.trials(1, 2))
	for _, other := range []move{{3, 1, 1500}, {3, 1.5, 3000}, {3, 1, 12000}, {3, 0.25, 12000}} {
		stream := a.do(pause(1000), other, move{2, 1, 1000}, pause(1000))
		decisions := slices.DeleteFunc(testkit.AnyBlockSize(t, model.Stage(), stream), func(d emg.Decision) bool { return d.Label == emg.Unknown })
		onset := int64(stream.Len() - 400)
		if len(decisions) != 1 || decisions[0].Label != 2 || math.Abs(float64(decisions[0].Span.Start-onset)) > 50 {
			t.Errorf("after %+v: got %+v, want gesture 2 from sample %d", other, decisions, onset)
		}
	}
}

func TestPersonalWake(t *testing.T) {
	a := newArm()
	trials := a.trials(1, 2, 3)
	stream := joined(a.perform(1, 3, 2), a.do(pause(5000)), a.perform(1, 3, 1))
	for name, c := range map[string]struct {
		preset recognize.Personal
		want   string
	}{
		"for a time": {recognize.Personal{Wake: 3}, "awake 2 asleep awake 1 asleep"},
		"briefly":    {recognize.Personal{Wake: 3, Awake: time.Second}, "awake asleep awake asleep"},
		"toggled":    {recognize.Personal{Wake: 3, Toggle: true}, "awake 2 1 asleep"},
	} {
		var told []string
		model := teach(t, c.preset, trials)
		stage := model.Start(func(e postproc.WakeEvent) {
			told = append(told, map[bool]string{true: "awake", false: "asleep"}[e.Awake])
		})
		for d, err := range emg.Stream(stage, stream.Blocks(10)) {
			testkit.NoError(t, err)
			told = append(told, fmt.Sprint(int(d.Label)))
		}
		if got := strings.Join(told, " "); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
		if name == "for a time" {
			testkit.NoAllocs(t, model.Stage(), slices.Collect(stream.Blocks(10))...)
		}
	}
}

func TestPersonalPrefersTheWakeGestureWhileAsleep(t *testing.T) {
	a := newArm()
	gesture := func(label emg.Label, gain float64) emg.Trial {
		return a.trial(label, a.shape(900, 10, 10, 10, gain, gain, 1, 1, 1))
	}
	var trials []emg.Trial
	for range 4 {
		trials = append(trials, gesture(1, 1), gesture(2, 10))
	}
	plain, gated := teach(t, recognize.Personal{Tolerance: 3}, trials), teach(t, recognize.Personal{Tolerance: 3, Wake: 2}, trials)
	named, woken := 0, 0
	for step := range 20 {
		doubtful := gesture(0, 2.5+0.1*float64(step)).Signal
		if slices.Equal(hear(t, plain, doubtful), []emg.Label{2}) {
			named++
		}
		woken += len(commands(t, gated, joined(doubtful, gesture(0, 1).Signal)))
	}
	if woken <= named {
		t.Errorf("of 20 doubtful gestures, %d wake it, and %d are named so without a gate", woken, named)
	}
}

func TestPersonalFollowsAGestureThatDrifts(t *testing.T) {
	a := newArm()
	model := teach(t, recognize.Personal{NoRing: true}, a.trials(1, 2))
	var steps []emg.Signal
	for step := range 12 {
		rising := math.Pow(1.22, float64(step))
		steps = append(steps, a.trial(1, a.shape(900, 10/rising, 10/rising, 10, 1, 1, rising, 1, rising)).Signal)
	}
	wantHeard(t, "at once", hear(t, model, steps[11]), emg.Unknown)
	wantHeard(t, "by steps", hear(t, model, joined(steps...)), slices.Repeat([]emg.Label{1}, 12)...)
}

// Each pair of gestures differs in what only one view can see.
func TestPersonalNeedsEachOfItsViews(t *testing.T) {
	a := newArm()
	first, second := []float64{10, 10, 10, 10, 1, 1, 1, 1}, []float64{1, 1, 1, 1, 10, 10, 10, 10}
	mix := func(back int, sign float64) emg.Signal {
		s := a.shape(900, first...)
		for i := len(s.Data) - 1; i >= back; i-- {
			if back == 8 || i%2 == 1 {
				s.Data[i] += sign * s.Data[i-back]
			}
		}
		return s
	}
	for view, gesture := range map[string]func(which int) emg.Signal{
		"order in time": func(which int) emg.Signal {
			halves := [][]float64{first, second}
			return joined(a.shape(450, halves[which]...), a.shape(450, halves[1-which]...))
		},
		"correlation": func(which int) emg.Signal { return mix(1, float64(2*which-1)) },
		"spectrum":    func(which int) emg.Signal { return mix(8, float64(2*which-1)) },
	} {
		a.rng = testkit.Rand(3)
		var trials []emg.Trial
		for i := range 6 {
			trials = append(trials, a.trial(emg.Label(1+i%2), gesture(i%2)))
		}
		model := teach(t, recognize.Personal{NoRing: true}, trials)
		for i := range 6 {
			if d := storetest.Must(model.Classify(a.trial(0, gesture(i%2)).Signal)); d.Label != emg.Label(1+i%2) || d.Confidence < 0.85 {
				t.Errorf("%s: got %+v, want gesture %d beyond doubt", view, d, 1+i%2)
			}
		}
	}
}

// The LDA learns which channels vary from trial to trial, as no distance does.
func TestPersonalDiscountsChannelsThatVary(t *testing.T) {
	a := newArm()
	draw := func(label emg.Label) emg.Trial {
		gains := []float64{float64(5 * label), float64(15 - 5*label), 0, 0, 0, 0, 0, 0}
		swing := math.Exp(0.8 * a.rng.NormFloat64())
		for c := 2; c < 8; c++ {
			gains[c] = 8 * math.Pow(swing, float64(1-c/5*2))
		}
		return a.trial(label, a.shape(900, gains...))
	}
	var trials []emg.Trial
	for i := range 8 {
		trials = append(trials, draw(emg.Label(1+i%2)))
	}
	model, belief := teach(t, recognize.Personal{NoRing: true, Tolerance: 10}, trials), 0.0
	const tests = 40
	for i := range tests {
		trial := draw(emg.Label(1 + i%2))
		d := storetest.Must(model.Classify(trial.Signal))
		if d.Label != trial.Label {
			d.Confidence = 1 - d.Confidence
		}
		belief += d.Confidence / tests
	}
	if belief < 0.92 {
		t.Errorf("the mean belief in the right gesture is %.2f", belief)
	}
}

func BenchmarkPersonal(b *testing.B) {
	a := newArm()
	trials, stream := slices.Concat(a.trials(1, 2, 3), a.trials(1, 2, 3)), a.perform(1, 2, 3)
	background := emg.Trial{Signal: a.shape(600_000, 2, 3), Label: emg.Unknown}
	for name, trials := range map[string][]emg.Trial{"plain": trials, "10 minutes of background": append(trials, background)} {
		b.Run(name+"/train", func(b *testing.B) {
			for b.Loop() {
				teach(b, recognize.Personal{}, trials)
			}
		})
		b.Run(name+"/stream", func(b *testing.B) {
			stage := teach(b, recognize.Personal{}, trials).Stage()
			for b.Loop() {
				for block := range stream.Blocks(10) {
					testkit.NoError(b, stage.Process(block, func(emg.Decision) error { return nil }))
				}
			}
			b.ReportMetric(float64(b.N)*stream.Duration().Seconds()/b.Elapsed().Seconds(), "x-real-time")
		})
	}
}
