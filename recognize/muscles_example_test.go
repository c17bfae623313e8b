package recognize_test

import (
	"fmt"
	"log"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/recognize"
)

// Count each muscle's bursts in three synthetic gestures.
func ExampleMuscles() {
	person := synth.Person{Channels: 2, Rate: 1000}
	recording, _, err := person.Stream(1, 1, 1)
	if err != nil {
		log.Fatal(err)
	}
	report, err := recognize.Muscles{}.Measure(recording)
	if err != nil {
		log.Fatal(err)
	}
	for c, muscle := range report.Muscles {
		fmt.Println("muscle", c, "has", len(muscle.Bursts), "bursts")
	}
	// Output:
	// muscle 0 has 3 bursts
	// muscle 1 has 3 bursts
}
