// Command cnnlstm scores the inception CNN or the CNN-LSTM of Barona López and
// others (2024) on people whom it was not trained on.
//
//	go run ./examples/cnnlstm                                         # synthetic people
//	go run ./examples/cnnlstm -train DIR -data DIR -save cnn.npz      # EMG-EPN-612
//	go run ./examples/cnnlstm -weights cnn.npz -data DIR -post paper
package main

import (
	"context"
	"flag"
	"fmt"
	"io"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/examples/internal/epnscore"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/recognize/deep"
)

func main() { program().Main() }

func program() cli.Program {
	return cli.Program{
		Name:    "cnnlstm",
		Summary: "Trains or loads a network for spectrograms, and scores it on other people, as Barona López and others (2024) do.",
		Data:    epnscore.DataHelp,
		Example: new(example),
	}
}

var (
	cnn  = cli.Option[deep.BaronaRecipe]{Name: "cnn", Value: deep.BaronaCNN()}
	lstm = cli.Option[deep.BaronaRecipe]{Name: "lstm", Value: deep.BaronaCNNLSTM()}
)

// example is the flags and, once it has run, the report.
type example struct {
	epnscore.Scores
	Model cli.Option[deep.BaronaRecipe] `json:"model"`
	Post  cli.Option[epnscore.Post]     `json:"post"`

	training           training
	weights, responses string
}

func (e *example) Flags(flags *flag.FlagSet) {
	cli.Choose(flags, &e.Model, "model", "`network`", cnn, lstm)
	cli.Choose(flags, &e.Post, "post", "`filter` of the decisions", epnscore.Posts...)
	flags.StringVar(&e.weights, "weights", "", "`file` of trained weights, in .npz format")
	flags.StringVar(&e.responses, "responses", "", "`file` to write for the data set's evaluator")
	e.training.flags(flags)
}

func (e *example) String() string {
	return e.Table(fmt.Sprintf("Model %v, post-processing %v", e.Model, e.Post))
}

func (e *example) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	err := e.validate(env)
	if err != nil {
		return nil, err
	}
	people := epnscore.Synthetic(epn.TestingCohort, 2, 2)
	if e.Synthetic = env.Data == ""; e.Synthetic {
		env.Notef("The people who are scored are synthetic; -data scores recordings.")
	} else if people, err = epnscore.Find(env.Data, epn.TestingCohort); err != nil {
		return nil, err
	}

	var model *recognize.BaronaModel
	if e.weights != "" {
		model, err = load(e.weights, e.Model)
	} else {
		model, err = e.training.run(ctx, env, e.Model, people)
	}
	if err != nil {
		return nil, err
	}
	return e, e.score(ctx, env, model, people)
}

// validate finds what it can before the long work starts.
func (e *example) validate(env cli.Env) error {
	switch {
	case e.weights != "" && e.training != training{}:
		return cli.Usagef("-weights takes the place of training; leave out -train, -epochs, -seed, -save and -checkpoint")
	case env.Data != "" && e.weights == "" && e.training.dir == "":
		return cli.Usagef("-data needs a network: give -weights or -train")
	case e.training.epochs < 0:
		return cli.Usagef("-epochs %d: it must be positive", e.training.epochs)
	}
	return writable(e.responses, e.training.save, e.training.checkpoint)
}

func (e *example) score(ctx context.Context, env cli.Env, model *recognize.BaronaModel, people epnscore.People) error {
	recognizer := epnscore.Recognizer{Stage: model.Stage, Post: e.Post.Value}
	var all epn.Responses
	err := people.Each(ctx, env.Progress("people scored"), func(person epn.Person) error {
		responses, err := recognizer.Respond(ctx, person.Testing)
		if err == nil && len(e.Subjects)+e.Unlabelled == 0 {
			err = epnscore.PlotTrial(env, person, responses)
		}
		if err == nil && e.responses != "" {
			err = all.Add(person, responses)
		}
		if err != nil {
			return err
		}
		return e.Add(person, responses)
	})
	switch {
	case err != nil:
		return err
	case e.responses != "":
		return replace(e.responses, func(w io.Writer) error {
			_, err := all.WriteTo(w)
			return err
		})
	case e.Score == nil:
		return fmt.Errorf("no testing trial in %s has a label; -responses writes the file that the data set's evaluator scores", env.Data)
	}
	return nil
}
