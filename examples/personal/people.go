package main

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/examples/internal/wearers"
)

// load returns the people in dir, or synthetic ones, with the first few training
// trials of each class, and the test trials that have a label.
func load(dir string, trials int) ([]epn.Person, error) {
	people, err := wearers.Load(dir)
	if err != nil {
		return nil, err
	}
	for i := range people {
		p := &people[i]
		seen := make(map[emg.Label]int)
		p.Training = slices.DeleteFunc(p.Training, func(t emg.Trial) bool {
			seen[t.Label]++
			return seen[t.Label] > trials
		})
		p.Testing = without(p.Testing, emg.Unknown)
		if len(without(p.Testing, emg.Rest)) == 0 {
			return nil, fmt.Errorf("%s has no labelled test trial of a gesture", p.Name)
		}
	}
	return people, nil
}

func without(trials []emg.Trial, label emg.Label) []emg.Trial {
	return slices.DeleteFunc(slices.Clone(trials), func(t emg.Trial) bool { return t.Label == label })
}

func only(trials []emg.Trial, label emg.Label) []emg.Trial {
	return slices.DeleteFunc(slices.Clone(trials), func(t emg.Trial) bool { return t.Label != label })
}
