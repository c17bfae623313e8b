package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
)

// replay is how the models fare on whole test repetitions, transitions and all.
// Its percentages are means over people.
type replay struct {
	// Accuracy is of decisions, each against the label of its window's last sample.
	Accuracy float64 `json:"accuracy"`
	// Unbroken is of movements; see repetition.
	Unbroken    float64      `json:"unbroken"`
	Repetitions []repetition `json:"repetitions"`

	people int
}

type repetition struct {
	Subject string `json:"subject"`
	Class   string `json:"class"`
	Number  int    `json:"number"`
	// Rest and Movement have a mark for each decision that fell in them, and so has
	// After if the recording goes on.
	Rest     string `json:"rest"`
	Movement string `json:"movement"`
	After    string `json:"after,omitempty"`
	// Unbroken is whether the right decisions in the movement are one run, which
	// covers half of it or more.
	Unbroken bool `json:"unbroken"`
}

// The marks of a decision for rest, for the repetition's movement and for another.
const restMark, rightMark, wrongMark = ".", "#", "x"

// add streams each of a person's test repetitions through their model's stage.
func (r *replay) add(person ninapro.Person, tested []int, stage emg.Stage[emg.Signal, emg.Decision]) error {
	var right, decided, unbroken, movements int
	for _, trial := range person.Trials() {
		if !slices.Contains(tested, trial.Repetition) {
			continue
		}
		decisions, err := emg.Collect(stage, trial.Signal)
		if err != nil {
			return err
		}
		rep := mark(trial.Trial, decisions)
		rep.Subject, rep.Class, rep.Number = person.Name, person.Classes.Name(trial.Label), trial.Repetition
		r.Repetitions = append(r.Repetitions, rep)
		right += strings.Count(rep.Rest+rep.After, restMark) + strings.Count(rep.Movement, rightMark)
		decided += len(decisions)
		if movements++; rep.Unbroken {
			unbroken++
		}
	}
	r.people++
	r.Accuracy += (100*float64(right)/float64(max(decided, 1)) - r.Accuracy) / float64(r.people)
	r.Unbroken += (100*float64(unbroken)/float64(max(movements, 1)) - r.Unbroken) / float64(r.people)
	return nil
}

func mark(trial emg.Trial, decisions []emg.Decision) (r repetition) {
	marks := map[emg.Label]string{emg.Rest: restMark, trial.Label: rightMark}
	for _, d := range decisions {
		part := &r.After
		if d.Span.End <= trial.Active.Start {
			part = &r.Rest
		} else if d.Span.End <= trial.Active.End {
			part = &r.Movement
		}
		*part += cmp.Or(marks[d.Label], wrongMark)
	}
	run := strings.Trim(r.Movement, restMark+wrongMark)
	r.Unbroken = run != "" && strings.Count(run, rightMark) == len(run) && 2*len(run) >= len(r.Movement)
	return r
}

// String shows each movement after the 20 decisions before it, as the paper does.
func (r *replay) String() string {
	const lead = 20
	var b strings.Builder
	fmt.Fprintf(&b, "Replay of whole test repetitions: %s is rest, %s the movement, %s another, and | its start.\n\n", restMark, rightMark, wrongMark)
	width := 0
	for _, rep := range r.Repetitions {
		width = max(width, len(rep.Class))
	}
	for _, rep := range r.Repetitions {
		fmt.Fprintf(&b, "%s  %-*s %2d  %*s|%s\n", rep.Subject, width, rep.Class, rep.Number, lead, rep.Rest[max(0, len(rep.Rest)-lead):], rep.Movement)
	}
	fmt.Fprintf(&b, "\n%.1f%% of the decisions are right, and %.1f%% of the movements unbroken.\n", r.Accuracy, r.Unbroken)
	return b.String()
}
