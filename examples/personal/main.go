// Command personal trains the recommended recogniser for each person, from five
// trials a gesture, and plays each test trial to it as a stream. A trial counts
// only if the first gesture emitted is the right one.
//
//	go run ./examples/personal                 # synthetic people
//	go run ./examples/personal -data DIR       # recordings, as dataset/epn reads them
//	go run ./examples/personal -data DIR -all  # also early decisions, a turned armband and untaught gestures
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func main() { program().Main() }

func program() cli.Program {
	return cli.Program{
		Name:    "personal",
		Summary: "Trains the recommended recogniser for each person, and scores it on streams.",
		Data:    "`folder` of people, or of one person, each with training and testing trials",
		Example: new(example),
	}
}

type example struct {
	preset recognize.Personal
	trials int
	all    bool
	save   string
}

func (e *example) Flags(flags *flag.FlagSet) {
	flags.IntVar(&e.trials, "trials", 5, "most training `trials` of each class")
	flags.DurationVar(&e.preset.Early, "early", 0, "decide this `long` after a gesture began, and not at its end")
	flags.Float64Var(&e.preset.Tolerance, "tolerance", 1, "`factor` on how unlike its trials a gesture may be")
	flags.StringVar(&e.save, "save", "", "`folder` to save each person's model in")
	flags.BoolVar(&e.all, "all", false, "also measure early decisions, a turned armband and untaught gestures")
}

func (e *example) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	if e.trials < 1 {
		return nil, cli.Usagef("-trials %d: it must be at least 1", e.trials)
	}
	if err := e.preset.Validate(); err != nil {
		return nil, cli.Usagef("-early or -tolerance: %w", err)
	}
	if env.Data == "" {
		env.Notef("The data is synthetic; -data runs on recordings.")
	}
	people, err := load(env.Data, e.trials)
	if err != nil {
		return nil, err
	}
	if e.save != "" {
		if err := os.MkdirAll(e.save, 0o777); err != nil {
			return nil, err
		}
	}
	r := &report{Synthetic: env.Data == "", classes: people[0].Classes}
	if e.all {
		r.Studies = newStudies()
	}
	var first *recognize.PersonalModel
	progress := env.Progress("people")
	for i, person := range people {
		e.preset.Classes = person.Classes
		model, err := r.add(ctx, e.preset, person)
		if err == nil && e.save != "" {
			err = store.SaveFile(filepath.Join(e.save, strings.ReplaceAll(person.String(), "/", "-")+".semg"), model)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", person.Name, err)
		}
		first = cmp.Or(first, model)
		progress(i+1, len(people))
	}
	return r, plots(env, r, first, people[0])
}
