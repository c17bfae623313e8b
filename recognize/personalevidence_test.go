package recognize_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/accept"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
)

// lastEvidence returns what is known of the last burst of a stream.
func lastEvidence(t *testing.T, trials []emg.Trial, stream emg.Signal) (last accept.Evidence) {
	t.Helper()
	ctx := accept.With(t.Context(), accept.Tuning{Rule: accept.Default, Observe: func(_ emg.Decision, e accept.Evidence) { last = e }})
	if len(hear(t, storetest.Must(recognize.Personal{}.Train(ctx, trials)), stream)) == 0 {
		t.Fatal("no burst is heard")
	}
	return last
}

// The trials are 1 s of gesture, and a burst's length counts with 150 ms more.
func TestPersonalMeasuresWhatABurstCosts(t *testing.T) {
	a, usual := newArm(), move{1, 1, 1000}
	trials := a.trials(1, 2)
	for _, c := range []struct {
		name  string
		cost  accept.Cost
		moves []move
		want  float64
	}{
		{"twice as long", accept.Duration, []move{{1, 1, 2000}}, math.Log(2.15 / 1.15)},
		{"weak", accept.Weak, []move{{1, 0.6, 1000}}, -math.Log(0.6)},
		{"strong", accept.Weak, []move{{1, 2, 1000}}, 0},
		{"3.5 s after an untaught movement", accept.Busy, []move{{3, 1, 1000}, pause(2500), usual}, math.Log1p(math.Exp(-3.5 / 5))},
		{"after a command", accept.Busy, []move{usual, pause(2500), usual}, 0},
		{"just after a level of 5", accept.Unrest, []move{{3, 1, 700}, pause(600), usual}, 1 - 1.0/5},
		{"run into", accept.Ending, []move{{3, 1, 1500}, usual}, 1},
		{"on its own", accept.Ending, []move{usual}, 0},
	} {
		e := lastEvidence(t, trials, a.do(slices.Concat([]move{pause(3000)}, c.moves, []move{pause(1000)})...))
		if !testkit.Near(e.Costs[c.cost], c.want, 0, 0.1) {
			t.Errorf("%s: the cost is %.2f, want %.2f", c.name, e.Costs[c.cost], c.want)
		}
	}

	// Three of eight channels at 20 times rest make a level of 12.3.
	brief, held := lastEvidence(t, trials, a.do(pause(3000), move{1, 2, 1000}, pause(1000))), lastEvidence(t, trials, a.do(pause(3000), move{1, 2, 5500}))
	testkit.AllNear(t, "standings", []float64{brief.Standing, held.Standing}, []float64{math.Log(12.3), math.Log(5)}, 0, 0.25)
}

func TestPersonalKeepsAGestureNearThroughFaults(t *testing.T) {
	a := newArm()
	trials, stream := a.trials(1, 2), joined(a.do(pause(10_000)), a.perform(2))
	sound := lastEvidence(t, trials, stream).Costs[accept.Distance]
	for name, c := range map[string]struct {
		faults synth.Faults
		most   float64
	}{
		"noise, which the templates get too": {synth.Faults{Noise: 2.5}, 1.5},
		"a dead channel, which is left out":  {synth.Faults{Dead: []int{3}}, 1.1},
	} {
		got := lastEvidence(t, trials, storetest.Must(c.faults.Apply(emg.Signal{}, stream))).Costs[accept.Distance]
		if got > sound+math.Log(c.most) {
			t.Errorf("%s makes the distance %.2f times as great", name, math.Exp(got-sound))
		}
	}
}

func TestPersonalAsksLessBehindAWakeGesture(t *testing.T) {
	a, rule := newArm(), accept.Default
	rule.Background.Threshold, rule.GatedGain = 100, 100
	ctx := accept.With(t.Context(), accept.Tuning{Rule: rule})
	trials := append(a.trials(1, 2), emg.Trial{Signal: a.perform(3), Label: emg.Unknown})
	wantHeard(t, "open", commands(t, storetest.Must(recognize.Personal{}.Train(ctx, trials)), a.perform(2, 1)))
	wantHeard(t, "gated", commands(t, storetest.Must(recognize.Personal{Wake: 2}.Train(ctx, trials)), a.perform(2, 1)), 1)
}

// What a stream learns of a gesture cannot carry it into another's place.
func TestPersonalDoesNotFollowOneGestureIntoAnother(t *testing.T) {
	a := newArm()
	blend := func(share float64) emg.Signal {
		fall, rise := math.Pow(10, 1-share), math.Pow(10, share)
		return a.trial(0, a.shape(900, 10, fall, fall, fall, rise, rise, rise, 1)).Signal
	}
	var trials []emg.Trial
	for range 3 {
		trials = append(trials, emg.Trial{Signal: blend(0), Label: 1}, emg.Trial{Signal: blend(1), Label: 2})
	}
	model, steps := teach(t, recognize.Personal{NoRing: true}, trials), []emg.Signal{}
	for step := range 17 {
		steps = append(steps, blend(float64(step)/20))
	}
	got := hear(t, model, joined(steps...))
	if len(got) != len(steps) || got[0] != 1 || slices.Contains(got[14:], 1) || got[len(got)-1] != 2 {
		t.Errorf("from gesture 1 to four fifths of the way to 2: %v", got)
	}
}
