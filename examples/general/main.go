// Command general trains the recommended general recogniser on some people, and
// scores it on others.
//
//	go run ./examples/general                                  # synthetic people
//	go run ./examples/general -train DIR -data DIR -save F     # EMG-EPN-612
//	go run ./examples/general -model F -data DIR -adapt 1
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/examples/internal/epnscore"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func main() { program().Main() }

func program() cli.Program {
	return cli.Program{
		Name:    "general",
		Summary: "Trains or loads the general recogniser, and scores it on people whom it was not trained on.",
		Data:    epnscore.DataHelp,
		Example: new(example),
	}
}

// example is the flags and, once it has run, the report.
type example struct {
	epnscore.Scores
	Parameters int `json:"parameters"`
	wearer
	Stream streamScores `json:"stream"`

	training training
	model    string
	everyday string
}

func (e *example) Flags(flags *flag.FlagSet) {
	flags.StringVar(&e.model, "model", "", "`file` of a trained model, in place of training")
	flags.StringVar(&e.everyday, "everyday", "", "`pattern` of files of everyday activity, in a Myo's counts, to count false commands in")
	e.training.flags(flags)
	e.declare(flags)
}

func (e *example) String() string {
	return e.Table(fmt.Sprintf("A network of %d parameters, %s", e.Parameters, e.describe())) + e.Stream.String()
}

func (e *example) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	err := e.validate(env)
	if err != nil {
		return nil, err
	}
	people := epnscore.Synthetic(epn.TestingCohort, 2, max(3, e.Adapt))
	if e.Synthetic = env.Data == ""; e.Synthetic {
		env.Notef("The people who are scored are synthetic; -data scores recordings.")
	} else if people, err = epnscore.Find(env.Data, epn.TestingCohort); err != nil {
		return nil, err
	}

	everyday, err := readEveryday(e.everyday)
	if err != nil {
		return nil, fmt.Errorf("-everyday: %w", err)
	}

	var model *recognize.GeneralModel
	if e.model != "" {
		model, err = store.LoadFile[*recognize.GeneralModel](e.model)
	} else {
		model, err = e.training.run(ctx, env, people)
	}
	if err != nil {
		return nil, err
	}
	if e.Parameters, err = model.Network().Architecture().Parameters(); err != nil {
		return nil, err
	}
	if err := e.Stream.addEveryday(ctx, model, everyday); err != nil {
		return nil, err
	}
	err = people.Each(ctx, env.Progress("people scored"), func(person epn.Person) error { return e.score(ctx, env, model, person) })
	if err == nil && e.Score == nil {
		err = fmt.Errorf("no testing trial in %s has a label, so there is nothing to score", env.Data)
	}
	return e, err
}

// score adds a person's testing trials, one by one and as a stream.
func (e *example) score(ctx context.Context, env cli.Env, model *recognize.GeneralModel, person epn.Person) error {
	model, err := e.wear(ctx, model, person, len(e.Subjects))
	if err != nil {
		return err
	}
	responses, err := respond(ctx, model, person.Testing)
	if err == nil && len(e.Subjects)+e.Unlabelled == 0 {
		err = epnscore.PlotTrial(env, person, responses)
	}
	if err != nil {
		return err
	}
	return cmp.Or(e.Add(person, responses), e.Stream.add(ctx, model, person.Testing))
}

// validate finds what it can before the long work starts.
func (e *example) validate(env cli.Env) error {
	const mostTrials = 1000
	switch {
	case e.model != "" && e.training != training{}:
		return cli.Usagef("-model takes the place of training; leave out -train, -background, -quick, -window, -epochs, -seed and -save")
	case env.Data != "" && e.model == "" && e.training.dir == "":
		return cli.Usagef("-data needs a model: give -train or -model")
	case !(e.Noise >= 0 && e.Noise <= 1e6):
		return cli.Usagef("-noise %v: give from 0 to a million times the power of rest", e.Noise)
	case e.Adapt < 0 || e.Adapt > mostTrials:
		return cli.Usagef("-adapt %d: give from 0 to %d trials", e.Adapt, mostTrials)
	}
	return e.training.validate()
}
