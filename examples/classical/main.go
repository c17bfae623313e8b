// Command classical trains and tests classical models on single samples of the
// sEMG envelope, as Hye and others (2023) do.
//
//	go run ./examples/classical                           # synthetic people
//	go run ./examples/classical -data PATH -model forest  # Ninapro recordings
//	go run ./examples/classical -data PATH -split random  # the paper's split, which flatters
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/examples/internal/cohort"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
)

func main() { program().Main() }

func program() cli.Program {
	return cli.Program{
		Name:    "classical",
		Summary: "Trains and tests classical models on single samples, as Hye and others (2023) do.",
		Data:    cohort.DataHelp,
		Example: new(example),
	}
}

// people are read as the paper reads them, or made up in the image of DB1.
var people = cohort.Cohort{
	Options:   ninapro.Options{Track: ninapro.Agreed},
	Synthetic: cohort.Synthetic{Format: emg.Format{Channels: 10, Rate: 100}, Envelope: true},
}

// example is the flags and, once it has run, the report.
type example struct {
	cohort.Scores
	Model  cli.Option[classify.Trainer] `json:"model"`
	Split  cli.Option[splitter]         `json:"split"`
	Reduce cli.Option[classify.Fitter]  `json:"reduce"`
	Pool   bool                         `json:"pool"`
	Epochs int                          `json:"epochs,omitempty"`
}

func (e *example) Flags(flags *flag.FlagSet) {
	cli.Choose(flags, &e.Model, "model", "`classifier`", models...)
	cli.Choose(flags, &e.Split, "split", "`how` samples are held out", splits...)
	cli.Choose(flags, &e.Reduce, "reduce", "`reducer` of the channels", reducers...)
	flags.BoolVar(&e.Pool, "pool", false, "train one model on everyone, not one for each person")
	flags.IntVar(&e.Epochs, "epochs", 0, "`passes` over the samples for -model ann (default 10, or 1 on synthetic data)")
}

func (e *example) String() string {
	trained := "a model for each person"
	if e.Pool {
		trained = "one model for everyone"
	}
	return e.Table(fmt.Sprintf("Model %v, reduce %v, split %v, %s", e.Model, e.Reduce, e.Split, trained))
}

func (e *example) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	e.Synthetic = env.Data == ""
	switch {
	case e.Epochs < 0 || e.Epochs > 0 && e.Model.Name != annModel:
		return nil, cli.Usagef("-epochs %d: it must be positive, and is for -model ann only", e.Epochs)
	case e.Model.Name == annModel && e.Synthetic:
		e.Epochs = cmp.Or(e.Epochs, 1)
	case e.Model.Name == annModel:
		e.Epochs = cmp.Or(e.Epochs, 10)
	}
	if e.Split.Name == randomSplit {
		env.Notef("A random split trains on the neighbours of each test sample, so it overstates the accuracy.")
	}
	var (
		pool    []subject
		classes emg.Classes
	)
	err := people.Each(ctx, env, func(person ninapro.Person) error {
		s, err := e.Split.Value.divide(person)
		if err == nil && classes == nil {
			classes, err = person.Classes, plotSamples(ctx, env, s.training, person.Classes)
		}
		switch {
		case err != nil:
			return err
		case !e.Pool:
			return e.evaluate(ctx, env, s)
		case len(pool) > 0 && s.database != pool[0].database:
			return fmt.Errorf("-pool cannot join %v with the %v of %s", s.database, pool[0].database, pool[0].name)
		}
		pool = append(pool, s)
		return nil
	})
	if err == nil && e.Pool {
		err = e.evaluate(ctx, env, pool...)
	}
	if err != nil {
		return nil, err
	}
	return e, env.PlotConfusion(&e.Pooled, classes)
}

// evaluate trains one model on the subjects together, and scores it on each.
func (e *example) evaluate(ctx context.Context, env cli.Env, subjects ...subject) error {
	var training classify.Set
	for _, s := range subjects {
		training.Vectors = append(training.Vectors, s.training.Vectors...)
		training.Labels = append(training.Labels, s.training.Labels...)
	}
	preset := recognize.Hye{Reducer: e.Reduce.Value, Classifier: e.Model.Value}
	if e.Model.Name == annModel {
		preset.Classifier = ann(e.Epochs, env.Progress("training steps"))
	}
	model, err := preset.Pipeline().Train(ctx, training)
	if err != nil {
		return err
	}
	for _, s := range subjects {
		confusion, err := eval.Evaluate(ctx, model, s.test)
		if err != nil {
			return err
		}
		e.Add(s.name, confusion)
	}
	return nil
}
