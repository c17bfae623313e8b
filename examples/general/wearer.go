package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/examples/internal/epnscore"
	"github.com/semg-go/semg/recognize"
)

// wearer is the flags that say how a scored person uses the model.
type wearer struct {
	Adapt int     `json:"adapt"` // trials of each gesture
	Roll  int     `json:"roll"`  // electrodes
	Dead  bool    `json:"dead"`
	Noise float64 `json:"noise"` // times the power of rest
}

func (w *wearer) declare(flags *flag.FlagSet) {
	flags.IntVar(&w.Adapt, "adapt", 0, "`number` of trials of each gesture, from each person's trainingSamples, to adapt to")
	flags.IntVar(&w.Roll, "roll", 0, "`number` of electrodes to turn each scored person's armband by")
	flags.BoolVar(&w.Dead, "dead", false, "zero one channel of each person's testing trials, each channel in turn")
	flags.Float64Var(&w.Noise, "noise", 0, "add white noise to the testing trials, of this `multiple` of the power of the first one of rest")
}

func (w *wearer) describe() string {
	text := "not adapted"
	if w.Adapt > 0 {
		text = fmt.Sprintf("adapted to %d of each gesture", w.Adapt)
	}
	if w.Roll != 0 {
		text += fmt.Sprintf(", armbands turned by %d", w.Roll)
	}
	if w.Dead {
		text += ", one channel dead"
	}
	if w.Noise > 0 {
		text += fmt.Sprintf(", noise of %v times rest", w.Noise)
	}
	return text
}

// wear changes the trials of the nth person in place, as the flags say, and returns
// the model that they use.
func (w *wearer) wear(ctx context.Context, model *recognize.GeneralModel, person epn.Person, n int) (_ *recognize.GeneralModel, err error) {
	w.turn(person.Training)
	w.turn(person.Testing)
	var faults synth.Faults
	if w.Dead {
		faults.Dead = []int{n % model.Format().Channels}
	}
	if w.Noise > 0 {
		rest := slices.IndexFunc(person.Testing, func(t emg.Trial) bool { return t.Label == emg.Rest })
		if rest < 0 {
			return nil, errors.New("-noise needs a testing trial of rest")
		}
		data := person.Testing[rest].Data
		faults.Noise = math.Sqrt(w.Noise * floats.Dot(data, data) / float64(len(data)))
	}
	for i, t := range person.Testing {
		faults.Seed = uint64(i)
		if person.Testing[i].Signal, err = faults.Apply(t.Signal, t.Signal); err != nil {
			return nil, err
		}
	}
	if w.Adapt == 0 {
		return model, nil
	}
	return model.Adapt(ctx, w.first(person.Training))
}

// respond runs trials one by one. As for the published networks, a trial's class is
// drawn from the decisions before the latch.
func respond(ctx context.Context, model *recognize.GeneralModel, trials []emg.Trial) ([]epn.Response, error) {
	raw, err := epnscore.Recognizer{Stage: model.Decisions}.Respond(ctx, trials)
	if err != nil {
		return nil, err
	}
	responses, err := epnscore.Recognizer{Stage: model.Stage}.Respond(ctx, trials)
	for i := range responses {
		responses[i].Class = raw[i].Class
	}
	return responses, err
}

// first returns the first trials of each gesture, without the spans that a wearer
// could not give.
func (w *wearer) first(trials []emg.Trial) (chosen []emg.Trial) {
	seen := map[emg.Label]int{}
	for _, t := range trials {
		if seen[t.Label]++; t.Label.IsGesture() && seen[t.Label] <= w.Adapt {
			chosen = append(chosen, emg.Trial{Signal: t.Signal, Label: t.Label})
		}
	}
	return chosen
}

// turn moves channel c of the trials to c+Roll, in place.
func (w *wearer) turn(trials []emg.Trial) {
	for _, t := range trials {
		by := (w.Roll%t.Channels + t.Channels) % t.Channels
		if by == 0 {
			continue
		}
		for sample := range slices.Chunk(t.Data, t.Channels) {
			slices.Reverse(sample)
			slices.Reverse(sample[:by])
			slices.Reverse(sample[by:])
		}
	}
}
