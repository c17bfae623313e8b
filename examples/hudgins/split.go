package main

import (
	"slices"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/examples/internal/cohort"
)

// split divides windows by repetition. Each becomes a trial of its own. Tested
// has the numbers of the test repetitions.
func split(windows []ninapro.Window) (training, testing []emg.Trial, tested []int, err error) {
	trials, repetitions := make([]emg.Trial, len(windows)), make([]int, len(windows))
	for i, w := range windows {
		trials[i], repetitions[i] = emg.Trial{Signal: w.Signal, Label: w.Label}, w.Repetition
	}
	fold, err := cohort.ByRepetition(repetitions)
	return eval.Pick(trials, fold.Train), eval.Pick(trials, fold.Test), slices.Compact(eval.Pick(repetitions, fold.Test)), err
}

// untested names the classes that a person has and the test trials lack, as
// happens when a movement is briefer than the window.
func untested(person ninapro.Person, testing []emg.Trial) (names []string) {
	seen := make(map[emg.Label]bool)
	for _, trial := range testing {
		seen[trial.Label] = true
	}
	for sample := range person.Samples() {
		if !seen[sample.Label] {
			names, seen[sample.Label] = append(names, person.Classes.Name(sample.Label)), true
		}
	}
	return names
}
