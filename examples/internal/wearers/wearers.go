// Package wearers gives the examples people who each train their own model.
package wearers

import (
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
)

// Load reads the people in dir, or makes two up if it is empty. Those follow the
// protocol of Chaves, Vieira and Lima (2024): five short training trials of each
// class, and longer test trials of the gestures only.
func Load(dir string) ([]epn.Person, error) {
	if dir != "" {
		return epn.ReadDir(dir, epn.Options{})
	}
	var people []epn.Person
	for seed := range uint64(2) {
		wearer := synth.Person{Seed: seed}
		training, err := wearer.Trials(5, 2*time.Second)
		if err != nil {
			return nil, err
		}
		testing, err := wearer.Trials(10, 5*time.Second)
		if err != nil {
			return nil, err
		}
		people = append(people, epn.Person{
			Name:     fmt.Sprint("synthetic", seed+1),
			Classes:  wearer.Classes(),
			Training: training,
			Testing:  slices.DeleteFunc(testing, func(t emg.Trial) bool { return t.Label == emg.Rest }),
		})
	}
	return people, nil
}
