// Command motion predicts the angles of the fingers from sEMG every 50 ms, with a
// recognize.Motion for each person. It trains without repetitions 2, 5 and 7, plays the
// whole recording as one stream, and scores those repetitions.
//
//	go run ./examples/motion                                 # synthetic people
//	go run ./examples/motion -data PATH                      # Ninapro recordings with a glove
//	go run ./examples/motion -data PATH -shuffle -memory 1.5s  # movements in another order
package main

import (
	"context"
	"flag"
	"fmt"
	"strings"
	"time"

	"gonum.org/v1/plot"

	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/examples/internal/cohort"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/regress"
)

func main() { program().Main() }

func program() cli.Program {
	return cli.Program{
		Name:    "motion",
		Summary: "Predicts a data glove's angles from sEMG for each person, on repetitions that training has not seen.",
		Data:    cohort.DataHelp,
		Example: new(example),
	}
}

var models = []cli.Option[regress.Trainer]{
	{Name: "network"}, // Motion's default
	{Name: "ridge", Value: regress.TrainerOf(regress.Ridge{}.Train)},
	{Name: "extra-trees", Value: regress.TrainerOf(regress.ExtraTrees{}.Train)},
	{Name: "boosting", Value: regress.TrainerOf(regress.Boosting{}.Train)},
}

// example is the flags and, once it has run, the report.
type example struct {
	R2        float64                     `json:"r2"` // the mean over the people, as a fraction
	People    []score                     `json:"people"`
	Model     cli.Option[regress.Trainer] `json:"model"`
	Shuffled  bool                        `json:"shuffled"`
	Synthetic bool                        `json:"synthetic"`

	memory time.Duration
}

type score struct {
	Name        string  `json:"name"`
	R2          float64 `json:"r2"`
	NRMSE       float64 `json:"nrmse"`
	Correlation float64 `json:"correlation"`
}

func (e *example) Flags(flags *flag.FlagSet) {
	cli.Choose(flags, &e.Model, "model", "`regressor`", models...)
	flags.DurationVar(&e.memory, "memory", 0, "the longest `time` over which features are averaged; 0 means 10s, and negative none")
	flags.BoolVar(&e.Shuffled, "shuffle", false, "play the test repetitions alone, in a random order")
}

func (e *example) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Model %v, split by repetition", e.Model)
	if e.Synthetic {
		text.WriteString(", on synthetic people")
	}
	fmt.Fprintf(&text, "\n%-12s %6s %6s %12s\n", "person", "R²", "NRMSE", "correlation")
	for _, p := range e.People {
		fmt.Fprintf(&text, "%-12s %6.3f %6.3f %12.3f\n", p.Name, p.R2, p.NRMSE, p.Correlation)
	}
	fmt.Fprintf(&text, "%-12s %6.3f\n", "mean", e.R2)
	return text.String()
}

func (e *example) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	e.Synthetic = env.Data == ""
	err := cohort.Cohort{Options: ninapro.Options{Glove: true}}.Each(ctx, env, func(person ninapro.Person) error {
		return e.evaluate(ctx, env, person)
	})
	for _, p := range e.People {
		e.R2 += p.R2 / float64(len(e.People))
	}
	return e, err
}

// evaluate trains a model for one person and scores it.
func (e *example) evaluate(ctx context.Context, env cli.Env, person ninapro.Person) error {
	training, testing, err := e.split(env, person)
	if err != nil {
		return err
	}
	preset := recognize.Motion{Memory: e.memory, Regressor: e.Model.Value}
	if person.Database == ninapro.DB1 { // its signal is an envelope already
		preset.Features = feature.Set{feature.MAV}
	}
	model, err := preset.Train(ctx, training)
	if err != nil {
		return err
	}
	var truth, predicted [][]float64
	for _, r := range testing {
		want, got, err := model.Replay(ctx, r)
		if err != nil {
			return err
		}
		truth, predicted = append(truth, want...), append(predicted, got...)
	}
	s, err := regress.Compare(truth, predicted)
	if err != nil {
		return err
	}
	e.People = append(e.People, score{person.Name, s.R2, s.NRMSE, s.Correlation})
	return env.Plot("motion-"+person.Name, person.Name+": the test repetitions", func() (*plot.Plot, error) {
		return emgplot.Predicted(truth, predicted, 1/model.Stride().Seconds(), nil)
	})
}
