package recognize_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

// Filter, windows, features, LDA and a vote, on a synthetic wearer.
func ExampleChain() {
	person := synth.Person{Gestures: 3}
	trials, err := person.Trials(5, 2*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	model, err := recognize.Chain{
		Classes:    person.Classes(),
		Filters:    []recognize.Filter{filter.Causal{Spec: filter.Standard{}}},
		Window:     200 * time.Millisecond,
		Stride:     50 * time.Millisecond,
		Features:   feature.HudginsRMS(0),
		Classifier: classify.TrainerOf(classify.LDA{}.Train),
		Post:       []recognize.Postprocessor{postproc.Majority{Size: 5}, postproc.Voting{Gap: 4}},
	}.Train(context.Background(), trials)
	if err != nil {
		log.Fatal(err)
	}

	live, _, err := person.Stream(2, 1, 3)
	if err != nil {
		log.Fatal(err)
	}
	for gesture, err := range emg.Stream(model.Stage(), live.Blocks(10)) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(model.Classes().Name(gesture.Label))
	}
	// Output:
	// gesture 2
	// gesture 1
	// gesture 3
}
