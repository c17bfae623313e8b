package main

import (
	"context"
	"math"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/recognize/deep"
	"github.com/semg-go/semg/segment"
)

const channels, rate = 8, 1000

// A rig is a trained model, and a signal that is played to it over and over.
type rig struct {
	model  *recognize.MendesModel
	signal emg.Signal
}

// newRig records 45 s or so with ten gestures, a burst of NaNs and a channel that
// is unplugged for a while.
func newRig(ctx context.Context) (r rig, err error) {
	person := synth.Person{Seed: 1, Channels: channels, Rate: rate}
	trials, err := person.Trials(3, 3*time.Second)
	if err != nil {
		return r, err
	}
	recipe := deep.Mendes()
	recipe.Preset.Stride, recipe.Training.Epochs, recipe.EpochSize = 100*time.Millisecond, 1, 1024
	if r.model, err = recipe.Train(ctx, trials); err != nil {
		return r, err
	}
	if r.signal, _, err = person.Stream(1, 2, 3, 4, 5, 1, 2, 3, 4, 5); err != nil {
		return r, err
	}
	for i := range 3 * rate {
		r.signal.Sample(20*rate + i)[3] = 0
	}
	for i := range r.signal.Slice(0, rate/10).Data {
		r.signal.Data[30*rate*channels+i] = math.NaN()
	}
	return r, nil
}

// tally counts what the pipelines have told.
type tally struct{ commands, faults, gestures int64 }

func (r rig) pipeline(t *tally) emg.Stage[emg.Signal, emg.Decision] {
	fault := func(f filter.Fault) {
		if f.Over {
			t.faults++
		}
	}
	event := func(e segment.Event) {
		if e.Kind == segment.Onset {
			t.gestures++
		}
	}
	return emg.Then4(filter.Gaps{}.Stage(fault), filter.Quality{}.Stage(fault), segment.Gestures{}.Watch(event), r.model.Stage())
}
