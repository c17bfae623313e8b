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
func ExamplePersonal() {
	person := synth.Person{Gestures: 3}
	trials, err := person.Trials(5, 2*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	preset := recognize.Personal{Classes: emg.Classes{"rest", "fist", "open", "pinch"}}
	model, err := preset.Train(context.Background(), trials)
	if err != nil {
		log.Fatal(err)
	}

	live, _, err := person.Stream(2, 1, 3)
	if err != nil {
		log.Fatal(err)
	}
	for d, err := range emg.Stream(model.Stage(), live.Blocks(10)) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(model.Classes().Name(d.Label))
	}
	// Output:
	// open
	// fist
	// pinch
}
