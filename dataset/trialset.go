package dataset

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/emg"
)

// TrialSet is a folder of trials, in the order of their paths with 2 before 10.
// Its first four slices have an element for each trial, so Subjects, Repetitions
// or any [TrialSet.Field] serve as the groups of a split.
type TrialSet struct {
	Trials   []emg.Trial
	Subjects []string // empty strings if the pattern has no {subject}
	// Repetitions has the {repetition} of each trial. Without that field, it counts
	// the trials of each class in a file from 0.
	Repetitions []int
	Paths       []string
	// Targets has those of each trial, if the [Options] name any.
	Targets []emg.Signal
	// Classes names the labels, unless the files number them.
	Classes emg.Classes
	// Left has the files that do not match the pattern.
	Left []string
	// Warnings has each distinct one of the files, after the first path to give it.
	Warnings []string

	fields map[string][]string
}

// Field returns the text of a field of the pattern, such as "day", for each trial.
// Every set has "class" and "repetition".
func (set *TrialSet) Field(name string) (texts []string, err error) {
	if set == nil {
		set = new(TrialSet)
	}
	if name = strings.ToLower(strings.Trim(name, "{}")); name == repetitionField {
		for _, n := range set.Repetitions {
			texts = append(texts, strconv.Itoa(n))
		}
	} else if texts = slices.Clone(set.fields[name]); texts == nil {
		return nil, fmt.Errorf("%w: the set has no field %q; use repetition or one of %q", emg.ErrConfig, name, slices.Sorted(maps.Keys(set.fields)))
	}
	if n := len(set.Trials); len(texts) != n || len(set.fields[classField]) != n || len(set.Subjects) != n || len(set.Repetitions) != n || len(set.Paths) != n || len(set.Targets) != n && len(set.Targets) > 0 {
		return nil, fmt.Errorf("%w: the slices of the set no longer have an element for each of its %d trials", emg.ErrLength, n)
	}
	return texts, nil
}

// Where returns the trials in which a field has one of the values, in any letter
// case or as a number. A value that no trial has is an error. The samples are shared.
func (set *TrialSet) Where(field string, values ...string) (*TrialSet, error) {
	texts, err := set.Field(field)
	if err != nil {
		return nil, err
	}
	for _, v := range values {
		if !slices.ContainsFunc(texts, func(text string) bool { return sameText(text, v) }) {
			return nil, fmt.Errorf("%w: no trial has the %s %q, only %q", ErrMissing, field, v, distinct(texts))
		}
	}
	some := &TrialSet{Classes: set.Classes, Left: set.Left, Warnings: set.Warnings, fields: map[string][]string{}}
	for i, text := range texts {
		if !slices.ContainsFunc(values, func(v string) bool { return sameText(text, v) }) {
			continue
		}
		some.Trials, some.Subjects = append(some.Trials, set.Trials[i]), append(some.Subjects, set.Subjects[i])
		some.Repetitions, some.Paths = append(some.Repetitions, set.Repetitions[i]), append(some.Paths, set.Paths[i])
		if len(set.Targets) > 0 {
			some.Targets = append(some.Targets, set.Targets[i])
		}
		for name, all := range set.fields {
			some.fields[name] = append(some.fields[name], all[i])
		}
	}
	return some, nil
}

// GroupBy returns each value of a field as it first appears, and the trials that have it.
func (set *TrialSet) GroupBy(field string) (values []string, groups []*TrialSet, err error) {
	texts, err := set.Field(field)
	if err != nil {
		return nil, nil, err
	}
	values = distinct(texts)
	for _, v := range values {
		group, _ := set.Where(field, v) // the set has both
		groups = append(groups, group)
	}
	return values, groups, nil
}

func distinct(texts []string) (values []string) {
	for _, text := range texts {
		if !slices.ContainsFunc(values, func(v string) bool { return sameText(text, v) }) {
			values = append(values, text)
		}
	}
	return values
}
