package ninapro_test

import (
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
)

func ExamplePeople() {
	// Two tiny people in memory. For recordings, give os.DirFS, or call Find.
	files := database(ninapro.DB5, 1, 2).FS()

	for person, err := range ninapro.People(files, ninapro.Options{Movements: ninapro.SHAP}) {
		if err != nil {
			log.Fatal(err)
		}
		trial := person.Trials()[3]
		fmt.Printf("%s of %v: repetition %d of the %s is at %v\n",
			person.Name, person.Database, trial.Repetition, person.Classes.Name(trial.Label), trial.Active)
	}
	// Output:
	// S1 of DB5: repetition 2 of the writing tripod grasp is at [6,10)
	// S2 of DB5: repetition 2 of the writing tripod grasp is at [6,10)
}

func ExamplePerson_Windows() {
	person, err := first(database(ninapro.DB1, 1), ninapro.Options{Movements: ninapro.ExerciseA})
	if err != nil {
		log.Fatal(err)
	}

	size := emg.Samples(40*time.Millisecond, person.Recordings[0].Rate)
	windows, err := person.Windows(emg.Sliding{Size: size, Stride: size / 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, w := range windows[:4] {
		fmt.Println(w.Span(), person.Classes.Name(w.Label), w.Repetition)
	}
	// Output:
	// [0,4) rest 1
	// [2,6) rest 1
	// [6,10) index flexion 1
	// [10,14) rest 2
}
