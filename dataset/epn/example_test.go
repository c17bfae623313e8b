package epn_test

import (
	"fmt"
	"log"
	"os"
	"time"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
)

func ExamplePeople() {
	// Two tiny people in memory. For recordings, give os.DirFS, or call Find.
	files := folder("mat", "s01", "s02")

	for person, err := range epn.People(files, epn.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		first := person.Testing[0]
		fmt.Printf("%s: %d training trials; the first of %d test trials is a %s of %v\n",
			person.Name, len(person.Training), len(person.Testing), person.Classes.Name(first.Label), first.Duration())
	}
	// Output:
	// s01: 12 training trials; the first of 10 test trials is a fist of 15ms
	// s02: 12 training trials; the first of 10 test trials is a fist of 15ms
}

func ExamplePool() {
	var pool epn.Pool
	for seed := range uint64(2) { // for recordings, add person.Training as each is read
		person := synth.Person{Seed: seed}
		trials, err := person.Trials(3, 5*time.Second)
		if err != nil {
			log.Fatal(err)
		}
		if err := pool.Add(trials); err != nil {
			log.Fatal(err)
		}
	}

	window, label := pool.Window(emg.Signal{}, 0)
	fmt.Printf("%d sequences; window 0 is %v of class %v\n", pool.Sequences(), window.Duration(), label)
	// Output: 36 sequences; window 0 is 1.5s of class 1
}

func ExampleResponses() {
	person := epn.Person{Name: "user1", Cohort: epn.TestingCohort, Testing: make([]emg.Trial, 1)}

	var responses epn.Responses
	err := responses.Add(person, []epn.Response{{
		Class: 2,
		Decisions: []emg.Decision{
			{Label: emg.Rest, Span: emg.Span{Start: 0, End: 300}},
			{Label: 2, Span: emg.Span{Start: 30, End: 330}},
		},
		Elapsed: []time.Duration{2 * time.Millisecond, time.Millisecond},
	}})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := responses.WriteTo(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"testing":{"user1":{"class":{"idx_0":"waveIn"},"vectorOfLabels":{"idx_0":["noGesture","waveIn"]},"vectorOfTimePoints":{"idx_0":[151,181]},"vectorOfProcessingTime":{"idx_0":[0.002,0.001]}}}}
}
