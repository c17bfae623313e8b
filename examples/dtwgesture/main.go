// Command dtwgesture trains and tests the DTW recogniser of Chaves, Vieira and
// Lima (2024), with a model for each person, and prints the confusion matrix and
// the accuracy.
//
//	go run ./examples/dtwgesture                   # synthetic people
//	go run ./examples/dtwgesture -data DIR         # recordings, as dataset/epn reads them
//	go run ./examples/dtwgesture -data DIR -table  # also the paper's Tables 2 and 4
package main

import (
	"context"
	"flag"
	"fmt"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/examples/internal/wearers"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

func main() { program().Main() }

func program() cli.Program {
	return cli.Program{
		Name:    "dtwgesture",
		Summary: "Trains and tests the DTW recogniser of Chaves, Vieira and Lima (2024) for each person.",
		Data:    "`folder` of people, or of one person, each with training and testing folders",
		Example: new(example),
	}
}

type example struct {
	setup setup
	seeds int
	table bool
}

func (e *example) Flags(flags *flag.FlagSet) {
	flags.IntVar(&e.setup.Window, "window", 700, "`samples` in a window")
	flags.TextVar(&e.setup.Tune, "tune", recognize.TuneCV, "`how` to choose the activity threshold: none, cv or holdout")
	flags.TextVar(&e.setup.Vote, "vote", postproc.Poll, "`rule` that reduces a trial's windows to one label: first or poll")
	flags.IntVar(&e.setup.Hidden, "hidden", 8, "`units` in the network's hidden layer")
	flags.IntVar(&e.seeds, "seeds", 5, "`number` of random starts to average over")
	flags.BoolVar(&e.table, "table", false, "also run every row of the paper's Tables 2 and 4")
}

func (e *example) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	if err := e.validate(); err != nil {
		return nil, err
	}
	people, err := wearers.Load(env.Data)
	if err != nil {
		return nil, err
	}
	if err := e.setup.config(people[0].Training[0].Rate).Validate(); err != nil {
		return nil, cli.Usagef("-window %d -hidden %d: %w", e.setup.Window, e.setup.Hidden, err)
	}
	if env.Data == "" {
		env.Notef("The data is synthetic; -data runs on recordings.")
	}

	e.setup.HoldsOut = e.setup.Tune == recognize.TuneHoldout
	r := &report{result: result{setup: e.setup}, Synthetic: env.Data == "", Seeds: e.seeds, classes: people[0].Classes}
	results := []*result{&r.result}
	if e.table {
		r.Table = paperRows()
		for i := range r.Table {
			results = append(results, &r.Table[i].result)
		}
	}
	progress := env.Progress("people")
	for i, person := range people {
		if err := e.evaluate(ctx, person, results); err != nil {
			return nil, fmt.Errorf("%s: %w", person.Name, err)
		}
		progress(i+1, len(people))
	}
	return r, plots(env, r, people[0])
}

func (e *example) validate() error {
	const most = 1_000_000
	for _, f := range []struct {
		name  string
		value int
	}{{"window", e.setup.Window}, {"hidden", e.setup.Hidden}, {"seeds", e.seeds}} {
		if f.value < 1 || f.value > most {
			return cli.Usagef("-%s %d: it must be from 1 to %d", f.name, f.value, most)
		}
	}
	return nil
}

// evaluate adds a person to each result. One study serves all the set-ups and
// seeds, which therefore share their DTW distances.
func (e *example) evaluate(ctx context.Context, person epn.Person, results []*result) error {
	study, err := recognize.NewChavesStudy(person.Training, person.Testing)
	if err != nil {
		return err
	}
	for _, r := range results {
		config := r.config(person.Training[0].Rate)
		config.Classes = person.Classes
		tested := subject{Name: person.Name}
		for config.Seed = range uint64(e.seeds) {
			model, confusion, err := study.Evaluate(ctx, config, r.holdout())
			if err != nil {
				return err
			}
			tested.Thresholds = append(tested.Thresholds, model.Threshold())
			tested.confusion.Merge(confusion)
		}
		r.add(tested)
	}
	return nil
}
