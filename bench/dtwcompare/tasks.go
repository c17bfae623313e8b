package main

import (
	"cmp"
	"fmt"
	"time"

	"github.com/semg-go/semg/bench/compare"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/synth"
)

// tasks returns one task for each person.
func (c config) tasks() ([]compare.Task, error) {
	if c.references < 0 || c.queries < 0 {
		return nil, fmt.Errorf("-references %d and -queries %d must not be negative", c.references, c.queries)
	}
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
