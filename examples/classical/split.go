package main

import (
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/examples/internal/cohort"
	"github.com/semg-go/semg/internal/command/cli"
)

// splitter holds out some samples, given the repetition of each.
type splitter func(repetitions []int) (eval.Fold, error)

const randomSplit = "random"

var splits = []cli.Option[splitter]{
	{Name: "repetition", Value: cohort.ByRepetition},
	{Name: randomSplit, Value: func(repetitions []int) (eval.Fold, error) { return eval.RandomHoldout(len(repetitions), 0.1, 0) }},
}

// subject is one person's samples, divided.
type subject struct {
	name           string
	database       ninapro.Database
	training, test classify.Set
}

func (split splitter) divide(person ninapro.Person) (subject, error) {
	var (
		set         classify.Set
		repetitions []int
	)
	for sample := range person.Samples() {
		set.Add(sample.Values, sample.Label)
		repetitions = append(repetitions, sample.Repetition)
	}
	fold, err := split(repetitions)
	return subject{person.Name, person.Database, eval.Subset(set, fold.Train), eval.Subset(set, fold.Test)}, err
}
