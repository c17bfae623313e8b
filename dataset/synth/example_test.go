package synth_test

import (
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/dataset/synth"
)

func ExamplePerson_Trials() {
	var person synth.Person
	trials, err := person.Trials(5, 2*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	last := trials[len(trials)-1]
	fmt.Printf("%d trials of %d samples and %d channels; the last is %s\n",
		len(trials), last.Len(), last.Channels, person.Classes().Name(last.Label))
	// Output:
	// 30 trials of 400 samples and 8 channels; the last is gesture 5
}

func ExamplePerson_Stream() {
	person := synth.Person{Seed: 7, Rate: 1000, Channels: 4, Gestures: 3}
	signal, truth, err := person.Stream(3, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(signal.Channels, "channels at", signal.Rate, "Hz")
	for _, d := range truth {
		fmt.Println("gesture", d.Label, "in samples", d.Span)
	}
	// Output:
	// 4 channels at 1000 Hz
	// gesture 3 in samples [3257,4264)
	// gesture 1 in samples [7157,8242)
}
