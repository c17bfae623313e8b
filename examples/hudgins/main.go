// Command hudgins trains and tests a classifier of Hudgins' time-domain features,
// as Sri-iesaranusorn and others (2021) take them, with a model for each person.
// It tests on whole repetitions that training has not seen.
//
//	go run ./examples/hudgins                                # synthetic people
//	go run ./examples/hudgins -data PATH -window 1000        # Ninapro recordings
//	go run ./examples/hudgins -data PATH -model dnn -replay  # the paper's network, live
package main

import (
	"context"
	"flag"
	"fmt"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/examples/internal/cohort"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/recognize/deep"
)

func main() { program().Main() }

func program() cli.Program {
	return cli.Program{
		Name:    "hudgins",
		Summary: "Trains and tests a classifier of Hudgins' features for each person, as Sri-iesaranusorn and others (2021) do.",
		Data:    cohort.DataHelp,
		Example: new(example),
	}
}

// noise is the paper's threshold for DB7, in volts. On the whole numbers of DB5
// it counts the same as the paper's 0.01.
const noise = 1e-8

var models = []cli.Option[classify.Trainer]{
	{Name: "lda", Value: classify.TrainerOf(classify.LDA{}.Train)},
	{Name: "dnn", Value: classify.TrainerOf(deep.SriIesaranusorn().Train)},
}

// example is the flags and, once it has run, the report.
type example struct {
	cohort.Scores
	Window int                          `json:"window"` // milliseconds
	Model  cli.Option[classify.Trainer] `json:"model"`
	Replay *replay                      `json:"replay,omitempty"`

	replays bool
}

func (e *example) Flags(flags *flag.FlagSet) {
	flags.IntVar(&e.Window, "window", 200, "`milliseconds` in a window")
	cli.Choose(flags, &e.Model, "model", "`classifier`", models...)
	flags.BoolVar(&e.replays, "replay", false, "also stream each whole test repetition through the model, and show the decisions")
}

func (e *example) String() string {
	text := e.Table(fmt.Sprintf("Model %v, windows of %d ms, split by repetition", e.Model, e.Window))
	if e.Replay != nil {
		text += "\n" + e.Replay.String()
	}
	return text
}

func (e *example) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	const longest = 60_000
	if e.Window < 1 || e.Window > longest {
		return nil, cli.Usagef("-window %d: it must be from 1 to %d milliseconds", e.Window, longest)
	}
	e.Synthetic = env.Data == ""
	if e.replays {
		e.Replay = new(replay)
	}
	var classes emg.Classes
	err := cohort.Cohort{}.Each(ctx, env, func(person ninapro.Person) error {
		classes = person.Classes
		return e.evaluate(ctx, env, person)
	})
	if err != nil {
		return nil, err
	}
	return e, env.PlotConfusion(&e.Pooled, classes)
}

// evaluate trains a model for one person and scores it.
func (e *example) evaluate(ctx context.Context, env cli.Env, person ninapro.Person) error {
	preset := recognize.Hudgins{
		Classes:    person.Classes,
		Window:     time.Duration(e.Window) * time.Millisecond,
		Features:   feature.HudginsRMS(noise),
		Classifier: e.Model.Value,
	}
	sliding, err := preset.Sliding(person.Recordings[0].Rate)
	if err != nil {
		return cli.Usagef("-window %d: %w", e.Window, err)
	}
	windows, err := person.Windows(sliding)
	if err != nil {
		return err
	}
	if len(windows) == 0 {
		return cli.Usagef("-window %d: no movement or rest lasts that long", e.Window)
	}
	training, testing, tested, err := split(windows)
	if err != nil {
		return err
	}
	if names := untested(person, testing); len(names) > 0 {
		env.Notef("%s: the score leaves out %q, of which no test repetition fills a window.", person.Name, names)
	}
	model, err := preset.Train(ctx, training)
	if err != nil {
		return err
	}
	test, _, err := preset.Examples(ctx, testing)
	if err != nil {
		return err
	}
	confusion, err := eval.Evaluate(ctx, model.Pipeline(), test)
	if err != nil {
		return err
	}
	e.Add(person.Name, confusion)
	if e.Replay == nil {
		return nil
	}
	return e.Replay.add(person, tested, model.Stage())
}
