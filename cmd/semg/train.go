package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/semg-go/semg/cmd/semg/internal/study"
	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/record"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/input"
	"github.com/semg-go/semg/store"
)

const trialsHelp = `DIR is a folder that semg record or semg serve made, or any folder or zip archive of
trials whose names fit -pattern. Trials of a class named background are everyday movement.
The personal recogniser gives one command for each movement. The control recogniser
follows postures as they are held, with their strength.`

func trainCommand() cli.Command {
	return cli.Command{
		Name: "train", Operands: "DIR", Action: new(trainAction),
		Summary: "Train a model on a folder of trials, and save it.",
		Help: trialsHelp + "\n\n" + motionHelp + `

Examples:
  semg train -out me.semg trials
  semg train -recogniser control -out me.semg trials
  semg train -recogniser motion -axes right/left,up/down trials
  semg train -recogniser motion -targets angle,force session.csv
  semg train -rate 200 -pattern '{class}_{repetition}.csv' -out m.semg data`,
	}
}

// trialFlags is the flags that train and test share.
type trialFlags struct {
	file       input.File
	pattern    string
	noRing     bool
	classes    emg.Classes
	recogniser cli.Option[study.Trainer]
}

func (f *trialFlags) Flags(flags *flag.FlagSet, more ...cli.Option[study.Trainer]) {
	f.file.Flags(flags)
	flags.StringVar(&f.pattern, "pattern", "", "`pattern` of the trials' paths (default "+defaultPattern+")")
	flags.Func("classes", "`names` of the classes in the order of their labels, rest first", func(list string) error {
		f.classes = strings.Split(list, ",")
		return nil
	})
	cli.Choose(flags, &f.recogniser, "recogniser", "`kind` of recogniser", slices.Concat(recognisers, more)...)
	flags.BoolVar(&f.noRing, "no-ring", false, "say that the channels do not lie round a limb in their order")
}

var recognisers = []cli.Option[study.Trainer]{{Name: "personal", Value: study.Personal}, {Name: "control", Value: study.Control}}

const defaultPattern = "{class}_{repetition}.csv"

func (f *trialFlags) load(dir string) (study.Set, error) {
	set, err := f.read(dir)
	set.NoRing = f.noRing
	return set, err
}

func (f *trialFlags) read(dir string) (study.Set, error) {
	if info, err := os.Stat(dir); err == nil && info.IsDir() && (f.pattern == "" || f.pattern == defaultPattern) && f.classes == nil {
		folder, err := record.Open(dir)
		if err != nil {
			return study.Set{}, err
		}
		if rate, has := f.file.Options().Rate, folder.Format().Rate; rate != 0 && has != 0 && rate != has {
			return study.Set{}, fmt.Errorf("%w: -rate is %v, and %s was recorded at %v Hz", emg.ErrRate, rate, dir, has)
		}
		if folder.Classes() != nil && f.file.Options().Columns == nil {
			return study.FromFolder(folder)
		}
	}
	files, err := dataset.ReadTrials(dir, cmp.Or(f.pattern, defaultPattern), dataset.TrialOptions{Classes: f.classes, File: f.file.Options()})
	if err != nil {
		return study.Set{}, err
	}
	set := study.FromFiles(files)
	set.Warnings = fileWarnings(files)
	return set, nil
}

func fileWarnings(files *dataset.TrialSet) (warnings []string) {
	for _, warning := range files.Warnings {
		warnings = append(warnings, input.AsFlags(warning))
	}
	if len(files.Left) > 0 {
		warnings = append(warnings, fmt.Sprintf("files that do not fit the pattern are left out: %d, such as %s", len(files.Left), files.Left[0]))
	}
	return warnings
}

type trainAction struct {
	trialFlags
	motion motionFlags
	out    string
	wake   string
}

func (a *trainAction) Flags(flags *flag.FlagSet) {
	a.trialFlags.Flags(flags, cli.Option[study.Trainer]{Name: motionName})
	a.motion.declare(flags)
	flags.StringVar(&a.out, "out", "model.semg", "`file` to save the model in")
	flags.StringVar(&a.wake, "wake", "", "`gesture` that must come before the commands of the personal recogniser")
}

type trained struct {
	Model      string   `json:"model"`
	Recogniser string   `json:"recogniser"`
	Classes    []string `json:"classes"`
	Outputs    []string `json:"outputs,omitempty"`
	Trials     int      `json:"trials"`
	Channels   int      `json:"channels"`
	Rate       float64  `json:"rate"`
	Warnings   []string `json:"warnings"`
}

func (t trained) String() string {
	text := fmt.Sprintf("Saved %s: the %s recogniser, from %d trials of %d channels at %v Hz.", t.Model, t.Recogniser, t.Trials, t.Channels, t.Rate)
	if len(t.Classes) > 0 {
		text += "\nClasses: " + cli.Printable(strings.Join(t.Classes, ", "))
	}
	if len(t.Outputs) > 0 {
		text += "\nOutputs: " + cli.Printable(strings.Join(t.Outputs, ", "))
	}
	for _, warning := range t.Warnings {
		text += "\nWarning: " + cli.Printable(warning)
	}
	return text
}

func (a *trainAction) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	if err := a.motion.validate(a.recogniser.Name); err != nil {
		return nil, err
	}
	if a.wake != "" && a.recogniser.Name != "personal" {
		return nil, cli.Usagef("-wake is for the personal recogniser")
	}
	if a.recogniser.Name == motionName {
		return a.trainMotion(ctx, env)
	}
	env.Showf("Reading the trials")
	set, err := a.load(env.Args[0])
	if err != nil {
		return nil, input.Explain(err)
	}
	for _, label := range set.Labels() {
		if strings.EqualFold(set.Classes.Name(label), a.wake) {
			set.Wake = label
		}
	}
	if a.wake != "" && set.Wake == emg.Rest {
		return nil, cli.Usagef("-wake %s: no gesture of the trials has that name", a.wake)
	}
	env.Showf("Training on %d trials", len(set.Trials))
	model, err := a.recogniser.Value(ctx, set)
	env.Showf("")
	if err != nil {
		for _, warning := range set.Warnings {
			env.Notef("Warning: %s", cli.Printable(warning))
		}
		return nil, err
	}
	t := trained{
		Model: a.out, Recogniser: a.recogniser.Name, Trials: len(set.Trials), Channels: model.Format().Channels, Rate: model.Format().Rate,
		Warnings: append(append([]string{}, set.Warnings...), study.Warnings(model)...),
	}
	for _, label := range set.Labels() {
		t.Classes = append(t.Classes, set.Classes.Name(label))
	}
	return t, store.SaveFile(a.out, model)
}
