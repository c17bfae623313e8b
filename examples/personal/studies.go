package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// studies is what -all measures. Each figure is a mean over people.
type studies struct {
	Early []earlyPoint `json:"early"`

	// The test trials are rolled by each number of channels but 0, and each
	// gesture's first one in turn finds the rotation and is not scored.
	Rolled   float64 `json:"rolled_accuracy"`
	Found    float64 `json:"rotation_found"`
	Restored float64 `json:"restored_accuracy"`

	// Each gesture in turn is left out of training. This is the share of its test
	// trials for which no gesture is emitted.
	Rejected float64 `json:"untaught_rejected"`

	rolled, found, restored, rejected mean
}

type earlyPoint struct {
	Delay    int     `json:"delay_ms"` // from the onset
	Accuracy float64 `json:"accuracy"`

	accuracy mean
}

func newStudies() *studies {
	s := new(studies)
	for _, delay := range []int{200, 300, 400, 500, 600, 800, 1000} {
		s.Early = append(s.Early, earlyPoint{Delay: delay})
	}
	return s
}

func (s *studies) add(ctx context.Context, preset recognize.Personal, model *recognize.PersonalModel, training, testing []emg.Trial) error {
	for i := range s.Early {
		early, point := preset, &s.Early[i]
		early.Early = time.Duration(point.Delay) * time.Millisecond
		t, err := trainAndPlay(ctx, early, training, testing)
		if err != nil {
			return err
		}
		point.Accuracy = point.accuracy.add(t.first.Accuracy())
	}
	var gestures []emg.Label
	for _, trial := range testing {
		if !slices.Contains(gestures, trial.Label) {
			gestures = append(gestures, trial.Label)
		}
	}
	for _, label := range gestures {
		untaught := only(testing, label)
		t, err := trainAndPlay(ctx, preset, without(training, label), untaught)
		if err != nil {
			return err
		}
		s.Rejected = s.rejected.add(1 - float64(len(t.delays))/float64(len(untaught)))
	}
	for n := 1; n < model.Format().Channels; n++ {
		if err := s.addRotation(ctx, model, testing, gestures[n%len(gestures)], n); err != nil {
			return err
		}
	}
	return nil
}

func (s *studies) addRotation(ctx context.Context, model *recognize.PersonalModel, testing []emg.Trial, known emg.Label, n int) error {
	rolled := make([]emg.Trial, len(testing))
	for i, trial := range testing {
		rolled[i] = trial.Clone()
		for at := range trial.Len() {
			for c, v := range trial.Sample(at) {
				rolled[i].Sample(at)[(c+n)%trial.Channels] = v
			}
		}
	}
	first := slices.IndexFunc(rolled, func(t emg.Trial) bool { return t.Label == known })
	found, err := model.Rotation(rolled[first])
	if err != nil {
		return err
	}
	restored, err := model.Rotate(ctx, found)
	if err != nil {
		return err
	}
	rolled = slices.Delete(rolled, first, first+1)
	before, err := play(model, rolled)
	if err != nil {
		return err
	}
	after, err := play(restored, rolled)
	if err != nil {
		return err
	}
	right := 0.0
	if (found-n)%model.Format().Channels == 0 {
		right = 1
	}
	s.Rolled, s.Found, s.Restored = s.rolled.add(before.first.Accuracy()), s.found.add(right), s.restored.add(after.first.Accuracy())
	return nil
}

func trainAndPlay(ctx context.Context, preset recognize.Personal, training, testing []emg.Trial) (*tally, error) {
	model, err := preset.Train(ctx, training)
	if err != nil {
		return nil, err
	}
	return play(model, testing)
}

func (s *studies) String() string {
	var b strings.Builder
	b.WriteString("\nDeciding early:\nms from onset  accuracy\n")
	for _, p := range s.Early {
		fmt.Fprintf(&b, "%13d  %7.1f%%  %s\n", p.Delay, p.Accuracy, strings.Repeat("#", int(p.Accuracy/2)))
	}
	fmt.Fprintf(&b, "\nChannels rolled:   %.1f%% as it was, %.1f%% once undone; %.1f%% of rotations found\n", s.Rolled, s.Restored, s.Found)
	fmt.Fprintf(&b, "Untaught gestures: %.1f%% rejected\n", s.Rejected)
	return b.String()
}
