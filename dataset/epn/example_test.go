package epn_test

import (
	"fmt"
	"log"

	"github.com/semg-go/semg/dataset/epn"
)

func ExamplePeople() {
	// Two tiny people in memory. For recordings, give os.DirFS or a zip.Reader,
	// or call ReadDir.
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
