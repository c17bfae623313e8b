// Package study trains a recogniser on a wearer's trials, and tests it on repetitions
// that it has not seen.
package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/record"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// A Set is labelled trials of one format.
type Set struct {
	Trials      []emg.Trial
	Repetitions []int // of each trial
	Classes     emg.Classes
	NoRing      bool      // the channels do not lie round a limb in their order
	Wake        emg.Label // the gesture that commands must follow, or rest
	Warnings    []string
}

// FromFolder reads a prompted recording, less the trials that would mislead.
func FromFolder(folder *record.Folder) (Set, error) {
	set := Set{Classes: folder.Classes()}
	var kept []record.Entry
	for _, e := range folder.Entries() {
		if slices.Contains(e.Flaws, record.Effortless) || slices.Contains(e.Flaws, record.Unreadable) {
			set.Warnings = append(set.Warnings, fmt.Sprintf("%s is left out, as it is flagged %v; redo it", e.File, e.Flaws))
			continue
		}
		if len(e.Flaws) > 0 {
			set.Warnings = append(set.Warnings, fmt.Sprintf("%s is flagged %v; it is better redone", e.File, e.Flaws))
		}
		kept, set.Repetitions = append(kept, e), append(set.Repetitions, e.Repetition)
	}
	if len(kept) == 0 {
		return set, fmt.Errorf("%w: there are no sound trials; record some first", emg.ErrEmpty)
	}
	var err error
	set.Trials, err = folder.Trials(kept)
	return set, err
}

// FromFiles takes trials that were found by a pattern. Those of a class named
// "background" become emg.Unknown.
func FromFiles(files *dataset.TrialSet) Set {
	set := Set{Trials: files.Trials, Repetitions: files.Repetitions, Classes: files.Classes, Warnings: files.Warnings}
	if slices.Min(set.Repetitions) == slices.Max(set.Repetitions) { // the pattern has none, so they are counted
		seen := map[emg.Label]int{}
		for i, t := range set.Trials {
			seen[t.Label]++
			set.Repetitions[i] = seen[t.Label]
		}
	}
	if background := slices.IndexFunc(set.Classes, func(name string) bool { return strings.EqualFold(name, "background") }); background > 0 {
		_ = set.Relabel(slices.Delete(slices.Clone(set.Classes), background, background+1)) // only that class is lacking
	}
	return set
}

// Relabel gives each trial the label that its class has among other names. One that
// is not among them becomes emg.Unknown, and its name is returned.
func (s *Set) Relabel(names emg.Classes) (lacking []string) {
	if len(s.Classes) == 0 || len(names) == 0 { // the labels stand as they are
		if len(names) > 0 {
			s.Classes = names
		}
		return nil
	}
	for i, t := range s.Trials {
		if name := s.Classes.Name(t.Label); t.Label.IsGesture() {
			s.Trials[i].Label = emg.Label(slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(name, other) }))
			if s.Trials[i].Label == emg.Unknown && !slices.Contains(lacking, name) {
				lacking = append(lacking, name)
			}
		}
	}
	s.Classes = names
	return lacking
}

// A Trainer makes a model of a set.
type Trainer func(ctx context.Context, set Set) (recognize.Model, error)

// Personal is the trainer of recognize.Personal.
func Personal(ctx context.Context, set Set) (recognize.Model, error) {
	model, err := recognize.Personal{Classes: set.Classes, NoRing: set.NoRing, Wake: set.Wake}.Train(ctx, set.Trials)
	return model, reword(err)
}

// Control is the trainer of recognize.Control, which has no use for background.
func Control(ctx context.Context, set Set) (recognize.Model, error) {
	trials := slices.DeleteFunc(slices.Clone(set.Trials), func(t emg.Trial) bool { return t.Label == emg.Unknown })
	model, err := recognize.Control{Classes: set.Classes, NoRing: set.NoRing}.Train(ctx, trials)
	return model, reword(err)
}

// Warnings returns what a model has to say of its trials.
func Warnings(model recognize.Model) (warnings []string) {
	if m, ok := model.(interface{ Warnings() []string }); ok {
		for _, warning := range m.Warnings() {
			warnings = append(warnings, forUsers(warning))
		}
	}
	return warnings
}

// pick returns the trials whose repetition passes, in the order of the repetitions.
func (s Set) pick(ok func(repetition int) bool) Set {
	picked := s
	picked.Trials, picked.Repetitions = nil, nil
	order := make([]int, len(s.Trials))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.Repetitions[a], s.Repetitions[b]) })
	for _, i := range order {
		if ok(s.Repetitions[i]) {
			picked.Trials, picked.Repetitions = append(picked.Trials, s.Trials[i]), append(picked.Repetitions, s.Repetitions[i])
		}
	}
	return picked
}

// Labels returns rest and the gestures that have trials, in order.
func (s Set) Labels() []emg.Label {
	labels := []emg.Label{emg.Rest}
	for _, t := range s.Trials {
		labels = append(labels, max(t.Label, emg.Rest))
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}
