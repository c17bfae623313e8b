package recognize_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// Train on five synthetic trials of each class, then follow a live stream.
func ExampleChaves() {
	person := synth.Person{Gestures: 3}
	trials, err := person.Trials(5, 2*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	model, err := recognize.Chaves{}.Train(context.Background(), trials)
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
		fmt.Println(person.Classes().Name(gesture.Label))
	}
	// Output:
	// gesture 2
	// gesture 1
	// gesture 3
}

// A window must be long enough to hold a whole gesture.
func ExampleChavesStudy() {
	person := synth.Person{Gestures: 2}
	training, err := person.Trials(3, 2*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	test, err := person.Trials(2, 5*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	study, err := recognize.NewChavesStudy(training, test)
	if err != nil {
		log.Fatal(err)
	}
	for _, window := range []time.Duration{600 * time.Millisecond, 4 * time.Second} {
		setup := recognize.Chaves{Window: window, Tuning: recognize.TuneNone}
		_, confusion, err := study.Evaluate(context.Background(), setup, 0)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: %.0f%%\n", window, 100*confusion.Accuracy())
	}
	// Output:
	// 600ms: 50%
	// 4s: 100%
}
