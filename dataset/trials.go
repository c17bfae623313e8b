package dataset

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/tree"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// TrialOptions configures [ReadTrials].
type TrialOptions struct {
	// Classes gives the {class} of the file names for each label, in any letter
	// case; element 0 is that of rest, and may be empty. Without it, classes that
	// are all numbers are labels as they stand, so 0 is rest. Names count from 1
	// in alphabetical order, but for one such as "rest" or "no_gesture".
	Classes emg.Classes
	// File applies to each file.
	File Options
}

// TrialSet is a folder of trials, in the order of their paths with 2 before 10.
// Its first four slices have an element for each trial, so Subjects or
// Repetitions serve as the groups of a split.
type TrialSet struct {
	Trials      []emg.Trial
	Subjects    []string // empty strings if the pattern has no {subject}
	Repetitions []int    // zeros if it has no {repetition}
	Paths       []string
	// Classes names the labels, unless the files number them.
	Classes emg.Classes
	// Left has the files that do not match the pattern.
	Left []string
	// Warnings has each distinct one of the files, after the first path to give it.
	Warnings []string
}

// ReadTrials reads a trial from each file that matches a pattern, in a folder or
// a zip archive and down to six levels beneath it. The files may be of any format
// of [ReadFile], and must agree in their channels and rate.
//
// The pattern is the end of a path, with slashes, in any letter case and without
// any ".gz". It must have {class}:
//
//	R_{repetition}_C_{class}.csv
//	{subject}/*/{class}-{repetition}.edf
//
// Within one name, {subject} and {class} stand for the shortest text that fits,
// {repetition} for digits and * for anything. "**/" is any number of folders. A
// field that stands twice must have the same text twice.
func ReadTrials(dir, pattern string, opt TrialOptions) (*TrialSet, error) {
	tokens, err := parsePattern(pattern)
	if err != nil {
		return nil, err
	}
	entries, above, err := tree.WalkPath(dir)
	if err != nil {
		return nil, err
	}
	set := &TrialSet{}
	var files []tree.Entry
	var classes []string
	taken := map[string]bool{}
	for _, e := range entries {
		name := filepath.Join(dir, strings.TrimPrefix(e.Path, entries[0].Path))
		plain := tree.WithoutExt(e.Path, ".gz")
		switch fields, ok := tokens.match(plain); {
		case e.IsDir:
		case !ok || taken[plain]: // or unpacked beside itself
			set.Left = append(set.Left, name)
		default:
			repetition, _ := strconv.Atoi(fields[repetitionField]) // the pattern admits only numbers that fit
			set.Subjects, set.Repetitions = append(set.Subjects, fields[subjectField]), append(set.Repetitions, repetition)
			set.Paths, files, classes, taken[plain] = append(set.Paths, name), append(files, e), append(classes, fields[classField]), true
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%w: none of the %d files in %s matches %q; the first are %q",
			ErrMissing, len(set.Left), dir, pattern, set.Left[:min(3, len(set.Left))])
	}
	if err := set.label(classes, opt.Classes); err != nil {
		return nil, err
	}
	if err := set.read(files, above, opt.File); err != nil {
		return nil, err
	}
	return set, nil
}

// label makes a trial for each class of a file's name.
func (set *TrialSet) label(names []string, given emg.Classes) error {
	if set.Classes = slices.Clone(given); len(given) == 0 && slices.ContainsFunc(names, func(name string) bool { return classNumber(name) < 0 }) {
		set.Classes = classesOf(names)
	}
	for i, name := range names {
		label := classNumber(name)
		if len(set.Classes) > 0 {
			label = slices.IndexFunc(set.Classes, func(class string) bool {
				return strings.EqualFold(class, name) || label >= 0 && classNumber(class) == label
			})
		}
		if label < 0 {
			return fmt.Errorf("%w: %s is of the class %q, which is not in TrialOptions.Classes %q", emg.ErrLabel, set.Paths[i], name, given)
		}
		set.Trials = append(set.Trials, emg.Trial{Label: emg.Label(label)})
	}
	return nil
}

// classNumber returns the value of a name that is digits, or -1.
func classNumber(name string) int {
	n, err := strconv.ParseUint(name, 10, 31)
	if err != nil {
		return -1
	}
	return int(n)
}

// classesOf returns the distinct names in order, with that of rest first.
func classesOf(names []string) emg.Classes {
	sorted := slices.SortedStableFunc(slices.Values(names), func(a, b string) int { return cmp.Compare(strings.ToLower(a), strings.ToLower(b)) })
	sorted = slices.CompactFunc(sorted, strings.EqualFold)
	rest := emg.Classes{"rest"}
	if i := slices.IndexFunc(sorted, func(name string) bool { return strings.EqualFold(name, rest[0]) }); i >= 0 {
		rest[0] = sorted[i]
	} else if i = slices.IndexFunc(sorted, func(name string) bool { return format.RestName.MatchString(strings.ToLower(name)) }); i >= 0 {
		rest[0] = sorted[i]
	}
	return append(rest, slices.DeleteFunc(sorted, func(name string) bool { return name == rest[0] })...)
}

func (set *TrialSet) read(files []tree.Entry, above string, opt Options) error {
	var first *Recording
	warned := map[string]bool{}
	for i, e := range files {
		rec, err := readEntry(e, above, opt)
		if err != nil {
			return err
		}
		first = cmp.Or(first, rec)
		if err := first.Signal.Format().Match(rec.Signal.Format()); err != nil {
			return fmt.Errorf("%s differs from %s; set Columns or Rate in TrialOptions.File: %w", set.Paths[i], set.Paths[0], err)
		}
		if !slices.EqualFunc(rec.Channels, first.Channels, func(a, b Column) bool { return a.Name == b.Name && a.Unit == b.Unit }) {
			rec.Warnings = append(rec.Warnings, "its channels have other names or units than those of "+set.Paths[0])
		}
		for _, w := range rec.Warnings {
			if !warned[w] {
				set.Warnings, warned[w] = append(set.Warnings, set.Paths[i]+": "+w), true
			}
		}
		set.Trials[i].Signal = rec.Signal
	}
	return nil
}

// readEntry reads a file by its path unless it is in an archive, as it may need
// the files beside it.
func readEntry(e tree.Entry, above string, opt Options) (rec *Recording, err error) {
	name := filepath.FromSlash(path.Join(above, e.Path))
	if _, err := os.Stat(name); err == nil {
		return ReadFile(name, opt)
	}
	err = e.Read(input.Limits(opt.Limits), func(r io.Reader) error {
		rec, err = Read(r, opt)
		return err
	})
	return rec, err
}
