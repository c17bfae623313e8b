package epn

import (
	"cmp"
	"fmt"
	"io/fs"
	"iter"
	"path"
	"slices"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/tree"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// Person is one person's recordings. The trials of a JSON file are in the order
// of their numbers. Those of class files are in label order, and within a class
// in the order of their file.
type Person struct {
	Name              string // unique only within the cohort
	Cohort            Cohort
	Classes           emg.Classes
	Training, Testing []emg.Trial
}

// String returns the cohort and the name, as in "testingJSON/user1".
func (p Person) String() string { return path.Join(p.Cohort.String(), p.Name) }

// Cohort is the half of EMG-EPN-612 that a person belongs to. Both halves number
// their people from user1.
type Cohort int

// The cohorts, which the folder above a person gives.
const (
	NoCohort       Cohort = iota
	TrainingCohort        // trainingJSON: the people to train a general model on
	TestingCohort         // testingJSON: the people to score it on
)

// String returns the name of the cohort's folder, or "" if it has none.
func (c Cohort) String() string {
	switch c {
	case TrainingCohort:
		return "trainingJSON"
	case TestingCohort:
		return "testingJSON"
	}
	return ""
}

// Options configures reading.
type Options struct {
	Limits dataset.Limits // for each file
}

// Validate reports a negative limit.
func (opt Options) Validate() error { return opt.Limits.Validate() }

// Source is where one person's files lie. It holds nothing open, and is safe to
// share between goroutines.
type Source struct {
	Name   string
	Cohort Cohort
	read   func(input.Limits) (Person, error)
}

// String returns the cohort and the name, as Person.String does.
func (s Source) String() string { return Person{Name: s.Name, Cohort: s.Cohort}.String() }

// Read reads the person.
func (s Source) Read(opt Options) (Person, error) {
	if s.read == nil {
		return Person{}, fmt.Errorf("%w: the Source is not from Find", emg.ErrConfig)
	}
	p, err := s.read(input.Limits(opt.Limits))
	if err != nil {
		return Person{}, err
	}
	p.Name, p.Cohort = s.Name, s.Cohort
	return p, nil
}

// Find lists the people at a path, without reading their recordings. The path is
// a folder or a zip archive that holds one person or many, at any usual depth,
// or one person's JSON file. The training cohort comes before the testing one,
// and within each, user2 comes before user10.
func Find(path string) ([]Source, error) {
	entries, above, err := tree.WalkPath(path)
	if err != nil {
		return nil, err
	}
	if len(entries) == 1 && !entries[0].IsDir && jsonStem(entries[0]) == "" {
		return nil, fmt.Errorf("%w: %s is a file, and neither JSON nor zip; give a folder of people or one person's folder",
			emg.ErrConfig, path)
	}
	return find(entries, above, path)
}

func find(entries []tree.Entry, above, where string) ([]Source, error) {
	sources, err := findJSON(entries, above)
	if err != nil {
		return nil, err
	}
	sources = append(findFolders(entries), sources...)
	if len(sources) == 0 {
		return nil, fmt.Errorf("%w: no people in %s; a person is a file such as user1.json, "+
			"or a folder that holds the folders training and testing", dataset.ErrMissing, where)
	}
	slices.SortStableFunc(sources, func(a, b Source) int { return cmp.Compare(a.Cohort, b.Cohort) })
	return sources, nil
}

// ReadDir reads everyone that [Find] lists at a path. A person of EMG-EPN-612
// takes about 20 MB, so read the whole of that data set one at a time.
func ReadDir(path string, opt Options) ([]Person, error) {
	return tree.All(each(func() ([]Source, error) { return Find(path) }, opt))
}

// People reads one person at a time from fsys, in the order of [Find]. A person
// who cannot be read is yielded as an error, and the loop may go on to the next.
// Only folders inside fsys can give a cohort.
func People(fsys fs.FS, opt Options) iter.Seq2[Person, error] {
	return each(func() ([]Source, error) {
		entries, err := tree.Walk(fsys, ".")
		if err != nil {
			return nil, err
		}
		return find(entries, "", "the file system")
	}, opt)
}

func each(find func() ([]Source, error), opt Options) iter.Seq2[Person, error] {
	return tree.Each(find, func(s Source) (Person, error) { return s.Read(opt) })
}
