package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// The labels of myo-disco here are rest, five commands, the snap and three more.
const (
	discoCommands emg.Label = 5
	discoSnap     emg.Label = 6
	discoTaught             = 5 // repetitions of day 1 that are never played
)

var (
	discoClasses = emg.Classes{"9", "4", "3", "1", "5", "0", "7", "2", "6", "8"}
	discoParts   = []string{"day1", "day2", "positions"}
)

// disco is one person of myo-disco.
type disco struct {
	taught               [discoTaught][]emg.Trial // by repetition
	parts                [3][]emg.Trial           // to play
	background, everyday []emg.Signal             // the first 30 s of each recording, and the remainder
}

func readDisco(dir string) (*disco, error) {
	d, file := new(disco), dataset.Options{Rate: 200}
	for i, part := range discoParts {
		pattern := "R_{repetition}_C_{class}_EMG.csv"
		if part == "positions" {
			pattern = "{position}/" + pattern
		}
		set, err := dataset.ReadTrials(filepath.Join(dir, part+".zip"), pattern, dataset.TrialOptions{Classes: discoClasses, File: file})
		if err != nil {
			return nil, err
		}
		for j, trial := range set.Trials {
			if n := set.Repetitions[j]; i == 0 && n >= 0 && n < discoTaught {
				d.taught[n] = append(d.taught[n], trial)
			} else {
				d.parts[i] = append(d.parts[i], trial)
			}
		}
		if len(labelled(d.parts[i], emg.Rest)) == 0 || len(labelled(d.parts[i], discoSnap)) == 0 {
			return nil, fmt.Errorf("%w: %s has no trial of rest or of the snap to play", emg.ErrEmpty, part)
		}
	}
	for _, name := range []string{"type", "walk", "write", "phone", "other"} {
		r, err := dataset.ReadFile(filepath.Join(dir, "everyday", name+".csv.gz"), file)
		if err != nil {
			return nil, err
		}
		split := emg.Samples(30*time.Second, r.Signal.Rate)
		d.background, d.everyday = append(d.background, r.Signal.Slice(0, split)), append(d.everyday, r.Signal.Slice(split, r.Signal.Len()))
	}
	return d, nil
}

// training returns what a protocol trains on, with so many repetitions.
func (d *disco) training(protocol string, repetitions int) (p recognize.Personal, trials []emg.Trial) {
	if protocol == "wake" {
		p.Wake = discoSnap
	}
	trials = slices.DeleteFunc(slices.Concat(d.taught[:repetitions]...), func(t emg.Trial) bool { return t.Label > max(discoCommands, p.Wake) })
	for _, s := range d.background {
		if protocol != "plain" {
			trials = append(trials, emg.Trial{Signal: s, Label: emg.Unknown})
		}
	}
	return p, trials
}
