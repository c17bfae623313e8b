package recognize_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/classify/tree"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

// Train on synthetic trials, then follow a live stream. The vote turns each run
// of windows into one gesture.
func ExampleHudgins() {
	person := synth.Person{Gestures: 3}
	trials, err := person.Trials(10, 2*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	model, err := recognize.Hudgins{}.Train(context.Background(), trials)
	if err != nil {
		log.Fatal(err)
	}

	live, _, err := person.Stream(2, 1, 3)
	if err != nil {
		log.Fatal(err)
	}
	for gesture, err := range emg.Stream(emg.Then(model.Stage(), postproc.Poll.Stage(5)), live.Blocks(10)) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(person.Classes().Name(gesture.Label))
	}
	// Output:
	// gesture 2
	// gesture 1
	// gesture 3
}

// Choose the noise threshold of a zero-crossing count, holding out each
// repetition in turn. At 0 it cannot tell rest from effort, and at 1 it counts
// almost nothing.
func ExampleHudgins_Examples() {
	const repetitions = 4
	ctx := context.Background()
	person := synth.Person{Gestures: 3}
	trials, err := person.Trials(repetitions, 2*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	choice, err := eval.Search[float64]{Candidates: []float64{0, 0.1, 1}}.Run(ctx, func(threshold float64, _ int) (float64, error) {
		preset := recognize.Hudgins{Features: feature.Set{feature.ZC{Threshold: threshold}}}
		set, origins, err := preset.Examples(ctx, trials)
		if err != nil {
			return 0, err
		}
		var cv eval.CrossValidation
		for _, trial := range origins {
			cv.Groups = append(cv.Groups, trial%repetitions)
		}
		result, err := cv.Run(ctx, set, classify.TrainerOf(preset.Pipeline().Train))
		return result.Score, err
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("threshold", choice.Best)
	// Output: threshold 0.1
}

// Raw sEMG must become an envelope first, in the same way for training as on the
// stream.
func ExampleHye() {
	person := synth.Person{Gestures: 3}
	trials, err := person.Trials(10, 2*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	envelope := filter.Envelope{Order: 2, Cutoff: 3}.Causal()
	for i := range trials {
		if trials[i].Signal, err = envelope.Apply(emg.Signal{}, trials[i].Signal); err != nil {
			log.Fatal(err)
		}
	}
	preset := recognize.Hye{Classifier: classify.TrainerOf(tree.ExtraTrees{Trees: 20}.Train), MinConfidence: 0.9}
	model, err := preset.Train(context.Background(), trials)
	if err != nil {
		log.Fatal(err)
	}

	live, _, err := person.Stream(3, 1)
	if err != nil {
		log.Fatal(err)
	}
	stage := emg.Then3(envelope.Stage(), model.Stage(), postproc.Poll.Stage(200))
	for gesture, err := range emg.Stream(stage, live.Blocks(10)) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(person.Classes().Name(gesture.Label))
	}
	// Output:
	// gesture 3
	// gesture 1
}
