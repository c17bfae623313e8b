package deep_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/recognize/deep"
)

// Put the paper's network behind Hudgins' features, on synthetic trials.
func ExampleSriIesaranusorn() {
	person := synth.Person{Gestures: 2}
	trials, err := person.Trials(3, 2*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	recipe := deep.SriIesaranusorn()
	recipe.Training.Epochs, recipe.Training.BatchSize = 4, 16
	model, err := recognize.Hudgins{Classifier: classify.TrainerOf(recipe.Train)}.Train(context.Background(), trials)
	if err != nil {
		log.Fatal(err)
	}

	live, _, err := person.Stream(2)
	if err != nil {
		log.Fatal(err)
	}
	decisions, err := emg.Collect(model.Stage(), live)
	if err != nil {
		log.Fatal(err)
	}
	gesture, err := postproc.Poll.Decide(decisions)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(person.Classes().Name(gesture.Label))
	// Output: gesture 2
}

// Keep the paper's spectrograms, and learn them with a far smaller network. Then
// follow a synthetic stream.
func ExampleBaronaRecipe() {
	person := synth.Person{Gestures: 2}
	trials, err := person.Trials(4, 3*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	recipe := deep.BaronaRecipe{Network: func(spectrogram nn.Shape, classes int) nn.Architecture {
		return nn.Architecture{Input: spectrogram, Layers: nn.Layers{
			nn.Standardize{}, nn.GlobalAvgPool{}, nn.Dense{Units: 16}, nn.ReLU{}, nn.Dense{Units: classes},
		}}
	}}
	recipe.Training.Epochs, recipe.Training.BatchSize, recipe.Training.LearningRate = 8, 8, 0.02
	model, err := recipe.Train(context.Background(), trials)
	if err != nil {
		log.Fatal(err)
	}

	live, _, err := person.Stream(2, 1)
	if err != nil {
		log.Fatal(err)
	}
	held := emg.Rest
	for d, err := range emg.Stream(emg.Then(model.Stage(), postproc.Latch{}.Stage()), live.Blocks(30)) {
		if err != nil {
			log.Fatal(err)
		}
		if d.Label != held {
			held = d.Label
			fmt.Println(person.Classes().Name(held))
		}
	}
	// Output:
	// gesture 2
	// rest
	// gesture 1
	// rest
}
