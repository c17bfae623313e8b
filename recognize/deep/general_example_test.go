package deep_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize/deep"
)

// Train briefly on six synthetic people, adapt to a seventh from one trial of each
// gesture, and print each gesture of their stream as it begins.
func ExampleGeneral() {
	ctx := context.Background()
	var wearer *synth.Person
	var others, own []emg.Trial
	for seed := range uint64(7) {
		others, wearer = append(others, own...), &synth.Person{Seed: seed, Gestures: 2}
		var err error
		if own, err = wearer.Trials(1, 3*time.Second); err != nil {
			log.Fatal(err)
		}
	}
	recipe := deep.General()
	recipe.Preset.Classes = wearer.Classes()
	recipe.Preset.Window, recipe.Networks, recipe.Epochs = 800*time.Millisecond, 1, 2
	model, err := recipe.Train(ctx, others)
	if err != nil {
		log.Fatal(err)
	}
	if model, err = model.Adapt(ctx, own); err != nil {
		log.Fatal(err)
	}

	live, _, err := wearer.Stream(2, 1)
	if err != nil {
		log.Fatal(err)
	}
	held := emg.Rest
	for d, err := range emg.Stream(model.Stage(), live.Blocks(10)) {
		if err != nil {
			log.Fatal(err)
		}
		if d.Label != held && d.Label.IsGesture() {
			fmt.Println(model.Classes().Name(d.Label))
		}
		held = d.Label
	}
	// Output:
	// gesture 2
	// gesture 1
}
