package recognize_test

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

// postures returns n trials of each class of a person, one of each in turn.
func postures(p synth.Person, n int) []emg.Trial {
	storetest.Must(p.Trials(1, time.Second)) // so that they are not those of training
	byClass := storetest.Must(p.Postures(n, 3*time.Second))
	var trials []emg.Trial
	for i := range n {
		for at := i; at < len(byClass); at += n {
			trials = append(trials, byClass[at])
		}
	}
	return trials
}

func trainingPostures(p synth.Person) []emg.Trial {
	return storetest.Must(p.Postures(3, 3*time.Second))
}

var controller = sync.OnceValue(func() *recognize.ControlModel {
	return storetest.Must(recognize.Control{}.Train(context.Background(), trainingPostures(synth.Person{})))
})

func endToEnd(trials []emg.Trial) emg.Signal {
	s := emg.Signal{Channels: trials[0].Channels, Rate: trials[0].Rate}
	for _, t := range trials {
		s.Data = append(s.Data, t.Data...)
	}
	return s
}

// changed returns the trials after a change to the one stream that they make.
func changed(trials []emg.Trial, change func(dst, src emg.Signal) (emg.Signal, error)) []emg.Trial {
	s, trials := storetest.Must(change(emg.Signal{}, endToEnd(trials))), slices.Clone(trials)
	for i, t := range trials {
		trials[i].Signal, s = s.Slice(0, t.Len()), s.Slice(t.Len(), s.Len())
	}
	return trials
}

func decisionsOf(s *recognize.ControlStream) emg.Stage[emg.Signal, emg.Decision] {
	return emg.Then(s, emg.Map(func(c postproc.Command) (emg.Decision, error) { return c.Decision, nil }))
}

func heldShare(t *testing.T, stage emg.Stage[emg.Signal, emg.Decision], trials []emg.Trial) float64 {
	t.Helper()
	score, err := eval.WearTest{}.Run(t.Context(), stage, trials)
	testkit.NoError(t, err)
	return score.Held()
}

func feed(t *testing.T, s *recognize.ControlStream, signal emg.Signal) (commands []postproc.Command) {
	t.Helper()
	testkit.NoError(t, s.Process(signal, func(c postproc.Command) error {
		commands = append(commands, c)
		return nil
	}))
	return commands
}

func TestControlDecidesEvery50Milliseconds(t *testing.T) {
	trials := postures(synth.Person{}, 1)
	score := storetest.Must(eval.WearTest{}.Run(t.Context(), controller().Stage(), trials))
	if score.Held() < 0.99 || score.Hits != 5 || score.Wrong+score.False+score.Repeats > 0 || score.MedianDelay() > 650*time.Millisecond {
		t.Errorf("held %v; %v", score.Held(), score)
	}
	faulty := storetest.Must(synth.Faults{Hum: 0.1, Noise: 0.02, Dead: []int{2}, Span: emg.Span{Start: 1503, End: 4007}}.Apply(emg.Signal{}, endToEnd(trials)))
	commands := testkit.AnyBlockSize(t, controller().Commands(), faulty)
	for i, c := range commands {
		if c.Span != (emg.Span{Start: 10 * int64(i), End: 10*int64(i) + 40}) || len(commands) != faulty.Len()/10-3 {
			t.Fatalf("command %d of %d is of %v", i, len(commands), c.Span)
		}
	}
	testkit.NoAllocs(t, controller().Stage(), slices.Collect(faulty.Blocks(10))...)
}

func TestControlFindsThePlacement(t *testing.T) {
	trials := postures(synth.Person{Day: 1}, 2)
	for _, p := range []filter.Placement{{Turn: 3}, {Turn: -2, Flip: true}} {
		s := controller().Start()
		if held := heldShare(t, decisionsOf(s), changed(trials, p.Apply)); held < 0.95 || s.Status().Placement != p || s.Status().Unsure {
			t.Errorf("%+v: held %v, found %+v", p, held, s.Status())
		}
	}
	s := controller().Start()
	if held := heldShare(t, decisionsOf(s), postures(synth.Person{Turn: 0.5}, 2)); held < 0.95 || s.Status().Placement.Turn != 0.5 {
		t.Errorf("half an electrode: held %v, found %+v", held, s.Status())
	}
	// The band slips while it is worn.
	s = controller().Start()
	feed(t, s, endToEnd(slices.Concat(trials, changed(trials[:4], filter.Placement{Turn: 2}.Apply))))
	if held := heldShare(t, decisionsOf(s), changed(trials, filter.Placement{Turn: 2}.Apply)); held < 0.95 {
		t.Errorf("after a slip, held %v", held)
	}
	s = storetest.Must(recognize.Control{NoRing: true}.Train(t.Context(), trainingPostures(synth.Person{}))).Start()
	if held := heldShare(t, decisionsOf(s), changed(trials, filter.Placement{Turn: 3}.Apply)); held > 0.5 || s.Status().Placement != (filter.Placement{}) {
		t.Errorf("with no ring: held %v, found %+v", held, s.Status())
	}
}

func TestControlCarriesOnThroughFaults(t *testing.T) {
	trials := postures(synth.Person{}, 2)
	for _, c := range []struct {
		synth.Faults
		kind filter.FaultKind
	}{
		{synth.Faults{Dead: []int{0, 5}}, filter.Flat}, {synth.Faults{Clipped: []int{3}}, filter.Clipped}, {synth.Faults{Hum: 0.3, Mains: 60}, filter.Hum},
		{synth.Faults{Gain: 3}, 0}, {synth.Faults{Gain: 1.0 / 3}, 0}, {synth.Faults{Noise: 0.08}, 0},
	} {
		s := controller().Start()
		feed(t, s, endToEnd(changed(trials, c.Apply)))
		status, faults := s.Status(), s.Faults(nil)
		if c.kind == 0 && (!testkit.Near(status.Gain, cmp.Or(c.Gain, 1), 0.25, 0) || !testkit.Near(status.Noise, c.Noise, 0.3, 0.005)) ||
			c.kind != 0 && !slices.ContainsFunc(faults, func(f filter.Fault) bool { return f.Kind == c.kind }) {
			t.Errorf("%+v: found %+v and %v", c.Faults, status, faults)
		}
		feed(t, s, endToEnd(trials[:3]))
		if faults = s.Faults(faults); len(faults) > 0 || s.Status().Noise > 0.01 {
			t.Errorf("%+v is over, but there are %v and %+v", c.Faults, faults, s.Status())
		}
		for _, c.Span = range []emg.Span{{}, {Start: 4321, End: 9876}} {
			if held := heldShare(t, controller().Stage(), changed(trials, c.Apply)); held < 0.95 {
				t.Errorf("%+v: held %v", c.Faults, held)
			}
		}
	}
	s := controller().Start()
	commands := feed(t, s, emg.Signal{Data: make([]float64, 8*400), Channels: 8, Rate: 200})
	if last := commands[len(commands)-1]; last.Label != emg.Rest || !s.Status().Unsure {
		t.Errorf("with no signal at all: %+v, %+v", last, s.Status())
	}
}

func TestControlIgnoresWhatALostChannelWouldHaveSaid(t *testing.T) {
	// The likeness of channel 1 is made of its neighbours, so it is far too weak here.
	loud := func(dst, src emg.Signal) (emg.Signal, error) {
		return filter.Normalizer{Offset: make([]float64, 8), Gain: []float64{1, 30, 1, 1, 1, 1, 1, 1}}.Apply(dst, src)
	}
	m := storetest.Must(recognize.Control{}.Train(t.Context(), changed(trainingPostures(synth.Person{}), loud)))
	if held := heldShare(t, m.Stage(), changed(postures(synth.Person{}, 1), synth.Faults{Dead: []int{1}}.Apply)); held < 0.98 {
		t.Errorf("held %v", held)
	}
}

func TestTrackingDoesNoHarm(t *testing.T) {
	trials, stranger := postures(synth.Person{}, 1), storetest.Must((&synth.Person{Seed: 9, Gestures: 9, Turn: 2}).Trials(1, 2*time.Second))
	for name, before := range map[string]emg.Signal{
		"rest": trials[0].Signal, "one posture": trials[2].Signal, "one hold": trials[2].Slice(450, 900), "other movements": endToEnd(stranger),
	} {
		for _, after := range [][]emg.Trial{trials, changed(postures(synth.Person{}, 2), filter.Placement{Turn: 3}.Apply)} {
			s := controller().Start()
			for range 2 * time.Minute / before.Duration() {
				feed(t, s, before)
			}
			// A band that has turned since is found within a round of the postures.
			if len(after) > len(trials) {
				feed(t, s, endToEnd(after[:len(trials)]))
			}
			if held := heldShare(t, decisionsOf(s), after[len(after)-len(trials):]); held < 0.98 {
				t.Errorf("after %s, held %v", name, held)
			}
		}
	}
}

func TestControlCallsAnUntaughtPostureUnknown(t *testing.T) {
	s := storetest.Must(recognize.Control{}.Train(t.Context(), slices.DeleteFunc(trainingPostures(synth.Person{}), func(t emg.Trial) bool { return t.Label == 3 }))).Start()
	trials := postures(synth.Person{}, 1)
	feed(t, s, endToEnd(trials[:3]))
	for _, c := range feed(t, s, trials[3].Signal)[50:90] {
		if c.Label != emg.Unknown || c.Strength != 0 {
			t.Fatalf("got %+v", c)
		}
	}
}

func TestControlTrainsOnLittleAndInAnyFormat(t *testing.T) {
	for _, p := range []synth.Person{{Gestures: 3, Rate: 1111, Channels: 5}, {Gestures: 2, Channels: 2}, {Gestures: 1, Channels: 1, Rate: 50}, {Channels: 24, Rate: 100}} {
		test := postures(p, 1)
		cued := storetest.Must(p.Postures(1, 3*time.Second))
		bare, held := slices.Clone(cued), slices.Clone(cued)
		for i, trial := range cued {
			bare[i].Active = emg.Span{}
			held[i] = emg.Trial{Signal: trial.Slice(trial.Len()/2, trial.Len()*3/4), Label: trial.Label}
		}
		for name, trials := range map[string][]emg.Trial{"cued": cued, "without spans": bare, "held throughout": held, "rest between cues": cued[1:]} {
			m, err := recognize.Control{}.Train(t.Context(), trials)
			testkit.NoError(t, err)
			if got := heldShare(t, m.Stage(), test); got < 0.95 {
				t.Errorf("%+v, %s: held %v", p, name, got)
			}
		}
	}
}

// ramped scales each posture's hold from one share of its force to another.
func ramped(trials []emg.Trial, from, to float64) []emg.Trial {
	trials = slices.Clone(trials)
	for k, trial := range trials {
		trials[k] = trial.Clone()
		for i := 340; i < 980 && trial.Label != emg.Rest; i++ {
			for c, x := range trial.Sample(i) {
				trials[k].Sample(i)[c] = x * (from + (to-from)*min(float64(i-340)/560, 1))
			}
		}
	}
	return trials
}

func TestStrengthSpansTheTrainedRange(t *testing.T) {
	m := storetest.Must(recognize.Control{}.Train(t.Context(), ramped(trainingPostures(synth.Person{}), 0.4, 1.6)))
	for _, fault := range []synth.Faults{{}, {Gain: 2}} {
		for _, force := range []float64{0.4, 0.8, 1.2} {
			s, sum := m.Start(), 0.0
			feed(t, s, endToEnd(changed(postures(synth.Person{}, 1), fault.Apply)))
			for _, trial := range changed(ramped(postures(synth.Person{}, 1), force, force), fault.Apply)[1:] {
				commands := feed(t, s, trial.Signal)
				for _, c := range commands[50:90] {
					sum += c.Strength / 200
				}
				if commands[20].Strength != 0 {
					t.Errorf("a strength of %v at rest", commands[20].Strength)
				}
			}
			if !testkit.Near(sum, force/1.6, 0, 0.12) {
				t.Errorf("%+v: a force of %v has the strength %v", fault, force, sum)
			}
		}
	}
}

func TestRefitAndTeachingLearnAnotherSitting(t *testing.T) {
	// The electrodes' contacts have changed too much for the tracker alone.
	contacts := filter.Normalizer{Offset: make([]float64, 8), Gain: []float64{4, 0.3, 1, 5, 0.2, 3, 1, 0.3}}
	trials := changed(postures(synth.Person{Day: 2, Turn: 3}, 3), contacts.Apply)
	fresh, test := trials[:6], trials[6:]
	before := heldShare(t, controller().Stage(), test)
	refitted := heldShare(t, storetest.Must(controller().Refit(t.Context(), fresh)).Stage(), test)
	s := controller().Start()
	for _, trial := range fresh {
		for i, part := range []emg.Signal{trial.Slice(0, 300), trial.Slice(300, 900), trial.Slice(900, 1200)} {
			testkit.NoError(t, s.Teach(trial.Label*emg.Label(i%2)))
			feed(t, s, part)
		}
	}
	testkit.NoError(t, s.Teach(emg.Unknown))
	if taught := heldShare(t, decisionsOf(s), test); before > 0.85 || refitted < 0.97 || taught < 0.97 || s.Status().Placement != (filter.Placement{}) {
		t.Errorf("held %v before, %v refitted and %v taught; the taught model sits at %+v", before, refitted, taught, s.Status())
	}
	testkit.IsError(t, s.Teach(9), emg.ErrLabel)

	// Two postures place the others, and a sixth can be added.
	turned := changed(postures(synth.Person{}, 1), filter.Placement{Turn: 3}.Apply)
	novel := postures(synth.Person{Seed: 7, Gestures: 9}, 2)
	novel[4].Label, novel[14].Label = 6, 6
	s = storetest.Must(controller().Refit(t.Context(), []emg.Trial{turned[1], turned[2], novel[4]})).Start()
	if held := heldShare(t, decisionsOf(s), append(turned[3:], novel[14])); held < 0.97 || s.Status().Placement != (filter.Placement{}) {
		t.Errorf("after a partial refit: held %v, found %+v", held, s.Status())
	}
}

func TestARestartIsNotAFreshStart(t *testing.T) {
	p := filter.Placement{Turn: 3, Flip: true}
	trials := changed(changed(postures(synth.Person{}, 1), p.Apply), synth.Faults{Gain: 2}.Apply)
	s := controller().Start()
	heldShare(t, decisionsOf(s), trials)
	restarted := storetest.Must(store.Load[*recognize.ControlModel](bytes.NewReader(storetest.Bytes(t, s.Model())))).Start()
	if got := restarted.Status(); got.Placement != p || !testkit.Near(got.Gain, 2, 0.2, 0) || controller().Start().Status().Gain != 1 {
		t.Errorf("it starts from %+v", got)
	}
	if held := heldShare(t, decisionsOf(restarted), postures(synth.Person{}, 2)); held < 0.9 {
		t.Errorf("with the band put back as it was, held %v", held)
	}
}

func TestReplacingTheModelLeavesNoGap(t *testing.T) {
	trials := changed(postures(synth.Person{}, 1), synth.Faults{Dead: []int{4}}.Apply)
	s := controller().Start()
	commands := feed(t, s, trials[2].Slice(0, 605))
	testkit.NoError(t, s.Replace(storetest.Must(controller().Refit(t.Context(), postures(synth.Person{}, 1)))))
	commands = append(commands, feed(t, s, trials[2].Slice(605, 900))...)
	if len(commands) != 87 || slices.ContainsFunc(commands[50:], func(c postproc.Command) bool { return c.Label != 2 }) {
		t.Errorf("%d commands: %v", len(commands), commands[50:])
	}
	other := storetest.Must(recognize.Control{}.Train(t.Context(), trainingPostures(synth.Person{Channels: 4, Gestures: 1})))
	testkit.IsError(t, s.Replace(other), emg.ErrChannels, "new model")
	testkit.IsError(t, s.Replace(nil), emg.ErrConfig)
}

func TestTheAlignerServesAnotherModel(t *testing.T) {
	plain := storetest.Must(recognize.Chain{Filters: []recognize.Filter{filter.Causal{Spec: filter.HighPass{Cutoff: 5}}}, Stride: 50 * time.Millisecond, Decider: postproc.Belief{}}.
		Train(t.Context(), trainingPostures(synth.Person{})))
	aligned := storetest.Must(recognize.Chain{Filters: []recognize.Filter{controller().Aligner()}}.Around(plain, emg.Format{}))
	loaded := storetest.Must(store.Load[recognize.Model](bytes.NewReader(storetest.Bytes(t, aligned))))
	trials := changed(changed(postures(synth.Person{}, 2), filter.Placement{Turn: 3}.Apply), synth.Faults{Gain: 0.4}.Apply)
	if before, after := heldShare(t, plain.Stage(), trials), heldShare(t, loaded.Stage(), trials); before > 0.4 || after < 0.85 {
		t.Errorf("held %v, and %v aligned", before, after)
	}
	testkit.AnyBlockSizeJoined(t, controller().Aligner().Stage(), endToEnd(trials[:3]))
}

func TestTrainingThatCannotWorkSaysWhy(t *testing.T) {
	names := emg.Classes{"rest", "fist", "open", "pinch"}
	for _, c := range []struct {
		spoil  func(trials []emg.Trial) []emg.Trial
		cause  error
		phrase string
	}{
		{func(t []emg.Trial) []emg.Trial { return changed(t, synth.Faults{Dead: []int{6}}.Apply) }, emg.ErrChannels, "channel 6 is flat"},
		{func(t []emg.Trial) []emg.Trial { t[0].Label, t[2].Label = 2, 0; return t }, emg.ErrLabel, "rest is stronger than class open"},
		{func(t []emg.Trial) []emg.Trial { t[3].Signal = t[1].Signal; return t }, emg.ErrLabel, "fist and pinch cannot be told apart"},
		{func(t []emg.Trial) []emg.Trial { return t[:3] }, emg.ErrEmpty, "pinch"},
		{func(t []emg.Trial) []emg.Trial { t[1].Active.End = 340; return t }, emg.ErrTooShort, "fist"},
		{func(t []emg.Trial) []emg.Trial { t[1].Active.End = 5000; return t }, emg.ErrLength, "trial 1"},
		{func(t []emg.Trial) []emg.Trial { t[2].Data[9] = math.NaN(); return t }, emg.ErrNonFinite, "trial 2"},
		{func(t []emg.Trial) []emg.Trial { t[2].Label = emg.Unknown; return t }, emg.ErrLabel, "trial 2"},
		{func([]emg.Trial) []emg.Trial { return nil }, emg.ErrEmpty, "no training trials"},
	} {
		_, err := recognize.Control{Classes: names}.Train(t.Context(), c.spoil(postures(synth.Person{Gestures: 3}, 1)))
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	// Other trials of one posture under two labels.
	trials := postures(synth.Person{Gestures: 2}, 6)
	for i := 1; i < len(trials); i += 6 {
		trials[i].Label = 3
	}
	m, err := recognize.Control{Classes: names}.Train(t.Context(), trials)
	if err == nil {
		err = errors.Join(emg.ErrLabel, errors.New(append(m.Warnings(), "")[0]))
	}
	testkit.IsError(t, err, emg.ErrLabel, "fist and pinch")
	if w := controller().Warnings(); w != nil {
		t.Error(w)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = recognize.Control{}.Train(ctx, trials)
	testkit.IsError(t, err, context.Canceled)
}

func TestAnErrorLeavesAControlStreamUsable(t *testing.T) {
	signal := endToEnd(postures(synth.Person{}, 1)[:2])
	want := feed(t, controller().Start(), signal)
	s, stop := controller().Start(), errors.New("stop")
	for cause, bad := range map[error]emg.Signal{
		emg.ErrRate: {Data: signal.Data, Channels: 8, Rate: 100}, emg.ErrNonFinite: {Data: append(slices.Clone(signal.Data[:799]), math.NaN()), Channels: 8, Rate: 200},
	} {
		testkit.IsError(t, s.Process(bad, nil), cause)
	}
	testkit.IsError(t, s.Process(signal.Slice(0, 100), func(postproc.Command) error { return stop }), stop)
	same := func(a, b postproc.Command) bool {
		return a.Label == b.Label && a.Span == b.Span && a.Strength == b.Strength
	}
	if got := feed(t, s, signal.Slice(100, signal.Len())); !slices.EqualFunc(got, want[7:], same) {
		t.Error("the stream differs after errors")
	}
	var untrained *recognize.ControlModel
	_, err := emg.Collect(untrained.Stage(), signal)
	testkit.IsError(t, err, emg.ErrConfig, "not trained")
	_, err = untrained.Refit(t.Context(), nil)
	testkit.IsError(t, err, emg.ErrConfig, "not trained")
	storetest.Refused(t, new(recognize.ControlModel), "not trained")
}

func TestControlIsSaved(t *testing.T) {
	s := storetest.Must(recognize.Control{Classes: storetest.Classes}.Train(t.Context(), storetest.Trials())).Start()
	feed(t, s, storetest.Stream())
	storetest.Check(t, "control", s.Model(), func(m *recognize.ControlModel) ([]float64, error) {
		return storetest.Decisions(m.Stage(), storetest.Stream())
	})
	storetest.Check(t, "aligner", s.Model().Aligner(), func(f recognize.Filter) ([]float64, error) {
		blocks, err := emg.Collect(f.Stage(), storetest.Stream().Slice(0, 60))
		if err != nil {
			return nil, err
		}
		return blocks[len(blocks)-1].Data, nil
	})
}

func TestControlOfTwoPosturesDoesNotCallThemUnknown(t *testing.T) {
	for seed := range uint64(3) {
		p := synth.Person{Seed: seed, Channels: 4 + 2*int(seed)}
		m := storetest.Must(recognize.Control{}.Train(t.Context(), storetest.Must(p.Postures(2, 2*time.Second))[:6]))
		if held := heldShare(t, m.Stage(), storetest.Must(p.Postures(2, 2*time.Second))[:6]); held < 0.95 {
			t.Errorf("%d channels: held %v", p.Channels, held)
		}
	}
}
