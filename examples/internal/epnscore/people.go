// Package epnscore is what the examples on EMG-EPN-612 share: the people,
// recorded or synthetic, and the scores of a recogniser on their testing trials.
package epnscore

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
)

// DataHelp describes the -data flag.
const DataHelp = "`path` of a folder or zip archive of EMG-EPN-612 people, who are scored on their testingSamples"

// People are read one at a time, so that hundreds need not fit in memory.
type People []source

type source struct {
	name string // with the cohort
	read func() (epn.Person, error)
}

// Find lists the people at a path. If it holds any of the cohort, as the whole
// data set does, the others are left out.
func Find(path string, cohort epn.Cohort) (People, error) {
	sources, err := epn.Find(path)
	if err != nil {
		return nil, err
	}
	has := slices.ContainsFunc(sources, func(s epn.Source) bool { return s.Cohort == cohort })
	var people People
	for _, s := range sources {
		if !has || s.Cohort == cohort {
			people = append(people, source{s.String(), func() (epn.Person, error) { return s.Read(epn.Options{}) }})
		}
	}
	return people, nil
}

// Synthetic makes up people of a cohort, each with so many training and testing
// trials of each class. No one is in two cohorts.
func Synthetic(cohort epn.Cohort, count, trials int) People {
	const length = 3500 * time.Millisecond
	people := make(People, count)
	for i := range people {
		named := epn.Person{Name: fmt.Sprint("synthetic", i+1), Cohort: cohort}
		people[i] = source{named.String(), func() (p epn.Person, err error) {
			wearer := synth.Person{Seed: uint64(cohort)<<32 + uint64(i)}
			p = named
			p.Classes = wearer.Classes()
			if p.Training, err = wearer.Trials(trials, length); err == nil {
				p.Testing, err = wearer.Trials(trials, length)
			}
			return p, err
		}}
	}
	return people
}

// Has reports whether one of the people has a person's cohort and name.
func (people People) Has(p epn.Person) bool {
	return slices.ContainsFunc(people, func(s source) bool { return s.name == p.String() })
}

// Each reads one person at a time, and gives each to visit.
func (people People) Each(ctx context.Context, progress emg.Progress, visit func(epn.Person) error) error {
	for i, s := range people {
		if err := ctx.Err(); err != nil {
			return err
		}
		person, err := s.read()
		if err != nil {
			return err
		}
		if err := visit(person); err != nil {
			return fmt.Errorf("%v: %w", person, err)
		}
		progress.Report(i+1, len(people))
	}
	return nil
}
