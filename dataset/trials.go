package dataset

import (
	"cmp"
	"fmt"
	"io"
	"math"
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

// Validate reports a field of File that is out of range.
func (o TrialOptions) Validate() error { return o.File.Validate() }

// ReadTrials reads the trials in each file that matches a pattern, in a folder or
// a zip archive and down to six levels beneath it. The files may be of any format
// of [ReadFile], and must agree in their channels and rate.
//
// The pattern is the end of a path, with slashes, in any letter case and without
// any ".gz":
//
//	R_{repetition}_C_{class}.csv
//	{subject}/day{day}/{class}-{repetition}.edf
//
// Within one name, {repetition} stands for digits, * for anything, and any other
// word in braces for the shortest text that fits. "**/" is any number of folders.
// A field that stands twice must have the same text twice.
//
// A file is one trial of its {class}, unless it has a label for each sample. Then
// each run of a gesture is the Active span of a trial, which reaches to the middle
// of the rest on either side, and the pattern needs no {class}. Nor does it for
// files with targets, whose trials are then labelled emg.Unknown.
func ReadTrials(dir, pattern string, opt TrialOptions) (*TrialSet, error) {
	tokens, err := parsePattern(pattern)
	if err := cmp.Or(err, opt.Validate()); err != nil {
		return nil, err
	}
	entries, above, err := tree.WalkPath(dir)
	if err != nil {
		return nil, err
	}
	r := trialReader{set: &TrialSet{fields: map[string][]string{}}, opt: opt, warned: map[string]bool{}}
	taken := map[string]bool{}
	for _, e := range entries {
		name := filepath.Join(dir, strings.TrimPrefix(e.Path, entries[0].Path))
		plain := tree.WithoutExt(e.Path, ".gz")
		switch fields, ok := tokens.match(plain); {
		case e.IsDir:
		case !ok || taken[plain]: // or unpacked beside itself
			r.set.Left = append(r.set.Left, name)
		default:
			taken[plain] = true
			rec, err := readEntry(e, above, opt.File)
			if err == nil {
				err = r.add(rec, name, fields)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	if len(taken) == 0 {
		return nil, fmt.Errorf("%w: none of the %d files in %s matches %q; the first are %q",
			ErrMissing, len(r.set.Left), dir, pattern, r.set.Left[:min(3, len(r.set.Left))])
	}
	if err := r.label(); err != nil {
		return nil, err
	}
	return r.set, nil
}

// A trialReader gathers a set. It labels the trials last, once it knows all the classes.
type trialReader struct {
	set      *TrialSet
	opt      TrialOptions
	first    *Recording
	numbered []bool // whether the class of a trial is a number from inside its file
	warned   map[string]bool
}

func (r *trialReader) add(rec *Recording, path string, fields trialFields) error {
	set := r.set
	if r.first = cmp.Or(r.first, rec); rec != r.first {
		err := r.first.Signal.Format().Match(rec.Signal.Format())
		if err == nil && rec.Targets.Channels > 0 {
			err = r.first.Targets.Format().Match(rec.Targets.Format())
		}
		if err != nil {
			return fmt.Errorf("%s differs from %s; set Columns or Rate in TrialOptions.File: %w", path, set.Paths[0], err)
		}
		if !slices.Equal(rec.Names(), r.first.Names()) || !slices.Equal(rec.Units(), r.first.Units()) {
			rec.Warnings = append(rec.Warnings, "its channels have other names or units than those of "+set.Paths[0])
		}
	}
	cuts, err := cutTrials(rec, fields[classField])
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for _, w := range rec.Warnings {
		if !r.warned[w] {
			set.Warnings, r.warned[w] = append(set.Warnings, path+": "+w), true
		}
	}
	seen := map[string]int{}
	for _, c := range cuts {
		repetition := seen[c.class]
		if seen[c.class]++; fields[repetitionField] != "" {
			repetition = classNumber(fields[repetitionField])
		}
		set.Trials, set.Paths = append(set.Trials, emg.Trial{Signal: rec.Signal.Slice(c.start, c.end), Active: c.active}), append(set.Paths, path)
		set.Subjects, set.Repetitions = append(set.Subjects, fields[subjectField]), append(set.Repetitions, repetition)
		set.fields[classField], r.numbered = append(set.fields[classField], c.class), append(r.numbered, c.numbered)
		for field, text := range fields {
			if field != classField && field != repetitionField {
				set.fields[field] = append(set.fields[field], text)
			}
		}
		if t := rec.Targets; t.Channels > 0 {
			at := func(i int) int { return min(t.Len(), int(math.Round(float64(i)*t.Rate/rec.Signal.Rate))) }
			if len(cuts) > 1 || c.end-c.start < rec.Signal.Len() {
				t = t.Slice(at(c.start), at(c.end))
			}
			set.Targets = append(set.Targets, t)
		}
	}
	return nil
}

// A cut is the samples of a file that make a trial.
type cut struct {
	start, end int
	active     emg.Span // from start
	class      string   // empty if it has none
	numbered   bool
}

// cutTrials finds the trials of a file whose name may give a class. That names the
// gesture of a file that has only one, as its labels may just say when it was held.
func cutTrials(rec *Recording, class string) (cuts []cut, err error) {
	labels, whole := rec.Labels, cut{end: rec.Signal.Len(), class: class}
	var gestures []emg.Label
	for start, end := 0, 0; start < len(labels); start = end {
		for end < len(labels) && labels[end] == labels[start] {
			end++
		}
		if label := labels[start]; label.IsGesture() {
			c := cut{start: start - margin(labels, start-1, -1), end: end + margin(labels, end, 1)}
			c.active = emg.Span{Start: int64(start - c.start), End: int64(end - c.start)}
			if c.class, c.numbered = strconv.Itoa(int(label)), len(rec.Classes) == 0; !c.numbered {
				c.class = rec.Classes.Name(label)
			}
			cuts, gestures = append(cuts, c), append(gestures, label)
		}
	}
	switch {
	case class != "" && (len(cuts) == 0 || cuts[0].active.Len() == int64(len(labels))):
		return []cut{whole}, nil
	case len(cuts) > 0:
		ofRest := class == "" || classNumber(class) == 0 || format.RestName.MatchString(strings.ToLower(class))
		if !ofRest && slices.Min(gestures) == slices.Max(gestures) {
			for i := range cuts {
				cuts[i].class, cuts[i].numbered = class, false
			}
		}
		return cuts, nil
	case slices.Contains(labels, emg.Rest):
		whole.class, whole.numbered = "0", true
	case rec.Targets.Channels == 0:
		return nil, fmt.Errorf("%w: the pattern has no {class}, and the file no labels; write it like R_{repetition}_C_{class}.csv", emg.ErrConfig)
	}
	return []cut{whole}, nil
}

// margin returns how much of the rest from sample i on, in a direction, goes with
// the gesture behind it: half if another gesture follows, and otherwise all.
func margin(labels []emg.Label, i, direction int) (n int) {
	for ; i >= 0 && i < len(labels) && labels[i] == emg.Rest; i += direction {
		n++
	}
	if i >= 0 && i < len(labels) && labels[i].IsGesture() {
		return (n + max(0, -direction)) / 2
	}
	return n
}

// label gives each trial the label of its class.
func (r *trialReader) label() error {
	set, given := r.set, r.opt.Classes
	var names []string
	for i, name := range set.fields[classField] {
		if name != "" && (name != "0" || !r.numbered[i]) {
			names = append(names, name)
		}
	}
	isName := func(name string) bool { return name != "" && classNumber(name) < 0 }
	if set.Classes = slices.Clone(given); len(given) == 0 && slices.ContainsFunc(names, isName) {
		set.Classes = classesOf(names)
	}
	// Numbers from inside the files are labels already, if the classes have names.
	indexed := slices.ContainsFunc(given, isName)
	for i, name := range set.fields[classField] {
		label := classNumber(name)
		switch {
		case name == "":
			set.Trials[i].Label = emg.Unknown
			continue
		case len(set.Classes) == 0, r.numbered[i] && (indexed && label < len(given) || len(given) == 0 && label == 0):
		default:
			label = slices.IndexFunc(set.Classes, func(class string) bool { return sameText(class, name) })
		}
		if label < 0 {
			return fmt.Errorf("%w: %s is of the class %q, which is not in TrialOptions.Classes %q", emg.ErrLabel, set.Paths[i], name, given)
		}
		if set.Trials[i].Label = emg.Label(label); r.numbered[i] && len(set.Classes) > 0 {
			set.fields[classField][i] = set.Classes[label]
		}
	}
	return nil
}

// sameText reports whether two texts are one word in any letter case, or one number.
func sameText(a, b string) bool {
	return strings.EqualFold(a, b) || classNumber(a) >= 0 && classNumber(a) == classNumber(b)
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
