package main

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/bench/compare"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/dataset/ucr"
	"github.com/semg-go/semg/emg"
)

// tasks returns one task for each person, or for each set of an archive.
func (c config) tasks() (tasks []compare.Task, sets bool, err error) {
	if c.references < 0 || c.queries < 0 {
		return nil, false, fmt.Errorf("-references %d and -queries %d must not be negative", c.references, c.queries)
	}
	files, err := ucr.Find(c.data)
	if err != nil {
		tasks, errPeople := c.peopleTasks()
		if errPeople != nil && c.data != "" {
			errPeople = fmt.Errorf("%w; and as a set of the archive: %w", errPeople, err)
		}
		return tasks, false, errPeople
	}
	for _, file := range files {
		set, err := ucr.ReadSet(file)
		if err != nil {
			return nil, true, err
		}
		tasks = append(tasks, compare.Task{References: c.first(set.Training, c.references), Queries: c.first(set.Testing, c.queries)})
	}
	return tasks, true, nil
}

// first returns so many trials of each class.
func (c config) first(trials []emg.Trial, perClass int) []emg.Trial {
	seen := make(map[emg.Label]int)
	return slices.DeleteFunc(trials, func(t emg.Trial) bool {
		seen[t.Label]++
		return !c.whole && perClass > 0 && seen[t.Label] > perClass
	})
}

func (c config) peopleTasks() ([]compare.Task, error) {
	people, err := c.people()
	if err != nil {
		return nil, err
	}
	tasks := make([]compare.Task, len(people))
	for i, p := range people {
		if tasks[i].References, err = compare.Gestures(p.Training, c.references); err != nil {
			return nil, fmt.Errorf("%s, training: %w", p.Name, err)
		}
		if tasks[i].Queries, err = compare.Gestures(p.Testing, c.queries); err != nil {
			return nil, fmt.Errorf("%s, testing: %w", p.Name, err)
		}
	}
	return tasks, nil
}

// people reads the recordings, or makes up one person as the EPN recorded theirs.
func (c config) people() ([]epn.Person, error) {
	if c.data != "" {
		return epn.ReadDir(c.data, epn.Options{})
	}
	var wearer synth.Person
	training, err := wearer.Trials(cmp.Or(c.references, 5), 2*time.Second)
	if err != nil {
		return nil, err
	}
	queries := cmp.Or(c.queries, 30)
	testing, err := wearer.Trials(queries, 5*time.Second)
	if err != nil {
		return nil, err
	}
	return []epn.Person{{Name: "synthetic", Training: training, Testing: testing[queries:]}}, nil // no rest among the queries
}
