package main

import (
	"context"
	"flag"
	"fmt"
	"slices"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/examples/internal/epnscore"
	"github.com/semg-go/semg/recognize"
)

// wearer is the flags that say how a scored person uses the model.
type wearer struct {
	Adapt int `json:"adapt"` // trials of each gesture
	Roll  int `json:"roll"`  // electrodes
}

func (w *wearer) declare(flags *flag.FlagSet) {
	flags.IntVar(&w.Adapt, "adapt", 0, "`number` of trials of each gesture, from each person's trainingSamples, to adapt to")
	flags.IntVar(&w.Roll, "roll", 0, "`number` of electrodes to turn each scored person's armband by")
}

func (w *wearer) describe() string {
	text := "not adapted"
	if w.Adapt > 0 {
		text = fmt.Sprintf("adapted to %d of each gesture", w.Adapt)
	}
	if w.Roll != 0 {
		text += fmt.Sprintf(", armbands turned by %d", w.Roll)
	}
	return text
}

// respond runs a person's testing trials. As for the published networks, a trial's
// class is drawn from the decisions before the latch.
func (w *wearer) respond(ctx context.Context, model *recognize.GeneralModel, person epn.Person) (_ []epn.Response, err error) {
	w.turn(person.Training)
	w.turn(person.Testing)
	if w.Adapt > 0 {
		if model, err = model.Adapt(ctx, w.first(person.Training)); err != nil {
			return nil, err
		}
	}
	raw, err := epnscore.Recognizer{Stage: model.Decisions}.Respond(ctx, person.Testing)
	if err != nil {
		return nil, err
	}
	responses, err := epnscore.Recognizer{Stage: model.Stage}.Respond(ctx, person.Testing)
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
