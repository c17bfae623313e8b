package main

import (
	"fmt"
	"time"

	"github.com/semg-go/semg/dataset/myostream"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
)

// A sitting is five trials of each class, by label. Rest is the first.
type sitting [][]emg.Trial

const sittingTrials = 5

// trials returns those of each class from first to last, counted from 1.
func (s sitting) trials(first, last int) (trials []emg.Trial) {
	for _, class := range s {
		trials = append(trials, class[first-1:last]...)
	}
	return trials
}

// sittings returns a person's three sittings, synthetic if there is no path.
func (s subject) sittings() ([]sitting, error) {
	if s.path == "" {
		return syntheticSittings(uint64(s.n))
	}
	recorded, err := myostream.ReadDir(s.path, myostream.Options{})
	if err != nil {
		return nil, err
	}
	sittings := make([]sitting, len(recorded))
	for i, r := range recorded {
		for _, recording := range r.Recordings {
			trials, err := cut(recording)
			if err != nil {
				return nil, fmt.Errorf("sitting %s: %w", r.Name, err)
			}
			sittings[i] = append(sittings[i], trials)
		}
	}
	return sittings, nil
}

// cut returns a gesture's first trials, each from mid-rest to mid-rest, or equal
// parts of a recording of rest.
func cut(r myostream.Recording) (trials []emg.Trial, err error) {
	if r.Label == emg.Rest {
		for i := range sittingTrials {
			trials = append(trials, emg.Trial{Signal: r.Slice(i*r.Len()/sittingTrials, (i+1)*r.Len()/sittingTrials)})
		}
		return trials, nil
	}
	if len(r.Cues) < sittingTrials {
		return nil, fmt.Errorf("%w: class %v has %d cues, and %d are needed", emg.ErrTooShort, r.Label, len(r.Cues), sittingTrials)
	}
	start := r.Cues[0].Span.Start / 2
	for i, cue := range r.Cues[:sittingTrials] {
		next := int64(r.Len())
		if i+1 < len(r.Cues) {
			next = r.Cues[i+1].Span.Start
		}
		end := (cue.Span.End + next) / 2
		trials = append(trials, emg.Trial{Signal: r.Slice(int(start), int(end)), Label: r.Label, Active: cue.Span.Shift(-start)})
		start = end
	}
	return trials, nil
}

func syntheticSittings(seed uint64) ([]sitting, error) {
	sittings := make([]sitting, 3)
	for day := range sittings {
		trials, err := (&synth.Person{Seed: seed, Day: day}).Postures(sittingTrials, 3*time.Second)
		if err != nil {
			return nil, err
		}
		for ; len(trials) > 0; trials = trials[sittingTrials:] {
			sittings[day] = append(sittings[day], trials[:sittingTrials])
		}
	}
	return sittings, nil
}
