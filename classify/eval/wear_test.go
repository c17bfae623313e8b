package eval_test

import (
	"context"
	"reflect"
	"testing"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// echo decides the label that each block's sample spells.
var echo = emg.Map(func(s emg.Signal) (emg.Decision, error) { return emg.Decision{Label: emg.Label(s.Data[0])}, nil })

func spelt(label emg.Label, active emg.Span, states ...float64) emg.Trial {
	return emg.Trial{Signal: emg.Signal{Data: states, Channels: 1, Rate: 1}, Label: label, Active: active}
}

func TestWearScoresAreCountedByHand(t *testing.T) {
	trials := []emg.Trial{
		spelt(1, emg.Span{Start: 1, End: 5}, 0, 0, 1, 1, -1, 1, 0), // a hit after 2 s, and a repeat
		spelt(0, emg.Span{}, 0, 2, 2, 0),                           // a false command
		spelt(2, emg.Span{}, 1, 2, 2, 2),                           // wrong first: a miss
	}
	got, err := eval.WearTest{Block: time.Second}.Run(t.Context(), echo, trials)
	testkit.NoError(t, err)
	want := eval.WearScore{
		StreamScore: eval.StreamScore{Hits: 1, Misses: 1, Repeats: 2, Wrong: 1, False: 1, Idle: 4 * time.Second, Delays: []time.Duration{2 * time.Second}},
		Blocks:      map[emg.Label]int{0: 5, 1: 3, 2: 3},
		Right:       map[emg.Label]int{0: 3, 1: 2, 2: 3},
	}
	if !reflect.DeepEqual(got, want) || !testkit.Near(got.Held(), (0.6+2.0/3+1)/3, 1e-12, 0) || got.WrongPerGesture() != 0.5 {
		t.Errorf("got %#v, held %v", got, got.Held())
	}
	got, err = eval.WearTest{Block: time.Second, Discrete: true, Settle: -1}.Run(t.Context(), echo, trials)
	testkit.NoError(t, err)
	if got.False != 2 || got.Repeats != 5 || got.Blocks[0]+got.Blocks[1]+got.Blocks[2] != 15 {
		t.Errorf("as discrete commands: %#v", got)
	}
}

func TestWearTestRefusesBadInput(t *testing.T) {
	trials := []emg.Trial{spelt(1, emg.Span{}, 1)}
	_, err := eval.WearTest{}.Run(t.Context(), nil, trials)
	testkit.IsError(t, err, emg.ErrConfig, "nil")
	_, err = eval.WearTest{}.Run(t.Context(), echo, nil)
	testkit.IsError(t, err, emg.ErrEmpty)
	_, err = eval.WearTest{}.Run(t.Context(), echo, append(trials, emg.Trial{Signal: emg.Signal{Data: []float64{1}, Channels: 1, Rate: 2}}))
	testkit.IsError(t, err, emg.ErrRate, "trial 1")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = eval.WearTest{}.Run(ctx, echo, trials)
	testkit.IsError(t, err, context.Canceled)
}
