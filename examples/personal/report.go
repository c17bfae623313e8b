package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

type report struct {
	Accuracy      float64   `json:"accuracy"` // the mean over Subjects
	Trials        int       `json:"trials"`   // of gestures
	Extra         int       `json:"extra_emissions"`
	RestTrials    int       `json:"rest_trials"`
	FalseGestures int       `json:"false_gestures"` // in the rest trials
	Delay         float64   `json:"delay_ms"`       // the longest from a decision's span to its emission
	MarkedDelay   *float64  `json:"marked_delay_ms,omitempty"`
	Training      float64   `json:"training_ms"` // the longest
	Subjects      []subject `json:"subjects"`
	Synthetic     bool      `json:"synthetic"`
	Studies       *studies  `json:"studies,omitempty"`

	classes   emg.Classes
	accuracy  mean
	confusion eval.Confusion
	marked    []float64
}

type subject struct {
	Name     string  `json:"name"`
	Accuracy float64 `json:"accuracy"`
}

// add trains and scores one more person's model.
func (r *report) add(ctx context.Context, preset recognize.Personal, person epn.Person) (*recognize.PersonalModel, error) {
	began := time.Now()
	model, err := preset.Train(ctx, person.Training)
	if err != nil {
		return nil, err
	}
	r.Training = max(r.Training, float64(time.Since(began).Microseconds())/1000)

	gestures := without(person.Testing, emg.Rest)
	t, err := play(model, gestures)
	if err != nil {
		return nil, err
	}
	r.Accuracy = r.accuracy.add(t.first.Accuracy())
	r.Subjects = append(r.Subjects, subject{person.Name, 100 * t.first.Accuracy()})
	r.confusion.Merge(&t.first)
	r.Trials, r.Extra = r.Trials+len(gestures), r.Extra+t.extra
	r.Delay = slices.Max(append(t.delays, r.Delay))
	if r.marked = append(r.marked, t.marked...); len(r.marked) > 0 {
		slices.Sort(r.marked)
		r.MarkedDelay = &r.marked[len(r.marked)/2]
	}
	if err := r.addRest(ctx, preset, model, person); err != nil || r.Studies == nil {
		return model, err
	}
	return model, r.Studies.add(ctx, preset, model, person.Training, gestures)
}

// addRest counts the gestures in a person's test trials of rest. If there are
// none, it plays each training trial of rest to a model of the other trials.
func (r *report) addRest(ctx context.Context, preset recognize.Personal, model *recognize.PersonalModel, person epn.Person) error {
	count := func(model *recognize.PersonalModel, rest ...emg.Trial) error {
		t, err := play(model, rest)
		if err == nil {
			r.RestTrials, r.FalseGestures = r.RestTrials+len(rest), r.FalseGestures+t.gestures()
		}
		return err
	}
	if rest := only(person.Testing, emg.Rest); len(rest) > 0 {
		return count(model, rest...)
	}
	for i, trial := range person.Training {
		if trial.Label != emg.Rest {
			continue
		}
		other, err := preset.Train(ctx, slices.Delete(slices.Clone(person.Training), i, i+1))
		if err == nil {
			err = count(other, trial)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *report) String() string {
	data, width := "recorded", len("person")
	if r.Synthetic {
		data = "synthetic"
	}
	for _, s := range r.Subjects {
		width = max(width, len(s.Name))
	}
	var b strings.Builder
	fmt.Fprintf(&b, "The first gesture emitted for each test trial, on %s data:\n%s\n", data, r.confusion.Table(r.classes))
	fmt.Fprintf(&b, "%-*s  accuracy\n", width, "person")
	for _, s := range append(slices.Clone(r.Subjects), subject{"mean", r.Accuracy}) {
		fmt.Fprintf(&b, "%-*s  %7.1f%%\n", width, s.Name, s.Accuracy)
	}
	fmt.Fprintf(&b, "\nExtra gestures: %d in %d trials\n", r.Extra, r.Trials)
	fmt.Fprintf(&b, "False gestures: %d in %d trials of rest\n", r.FalseGestures, r.RestTrials)
	fmt.Fprintf(&b, "Delay:          at most %.0f ms after the decision's span\n", r.Delay)
	if r.MarkedDelay != nil {
		fmt.Fprintf(&b, "                a median of %.0f ms after the marked end\n", *r.MarkedDelay)
	}
	fmt.Fprintf(&b, "Training:       at most %.0f ms a person\n", r.Training)
	if r.Studies != nil {
		b.WriteString(r.Studies.String())
	}
	return b.String()
}
