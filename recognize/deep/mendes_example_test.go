package deep_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize/deep"
)

func ExampleMendes() {
	person := synth.Person{Seed: 2, Gestures: 3}
	trials, err := person.Trials(8, 3*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	recipe := deep.Mendes()
	recipe.Preset.NonGestures = []emg.Label{3}
	recipe.Preset.Stride = 100 * time.Millisecond // these gestures are short
	recipe.Training.Epochs, recipe.Training.BatchSize, recipe.EpochSize = 3, 16, 256
	model, err := recipe.Train(context.Background(), trials)
	if err != nil {
		log.Fatal(err)
	}

	stream, _, err := person.Stream(2, 3, 1)
	if err != nil {
		log.Fatal(err)
	}
	once := postproc.Refractory{Samples: emg.Samples(time.Second, stream.Rate), Extend: true}
	for command, err := range emg.Stream(emg.Then(model.Stage(), once.Stage()), stream.Blocks(20)) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("gesture", command.Label)
	}
	// Output:
	// gesture 2
	// gesture 1
}
