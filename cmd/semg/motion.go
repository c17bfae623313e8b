package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/input"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

const motionHelp = `The motion recogniser gives continuous outputs every 50 ms. From plain trials it gives one
for each gesture, or one from -1 to 1 for each pair of -axes. With -targets it learns those
columns instead, from a file or from each file of DIR that fits -pattern (default *.csv).`

// motionName is the -recogniser that gives vectors, and so has no study.Trainer.
const motionName = "motion"

// motionFlags is the flags of train that only that recogniser takes.
type motionFlags struct {
	axes, targets string
	memory        time.Duration
}

func (f *motionFlags) declare(flags *flag.FlagSet) {
	flags.StringVar(&f.axes, "axes", "", "`pairs` of gestures for the motion recogniser, such as right/left,up/down")
	flags.StringVar(&f.targets, "targets", "", "`names` or numbers of the columns for the motion recogniser to predict")
	flags.DurationVar(&f.memory, "memory", 0, "longest `time` that it averages over with -targets (default 10s); 1.5s suits movements in any order")
}

func (f motionFlags) validate(recogniser string) error {
	switch {
	case recogniser != motionName && f != motionFlags{}:
		return cli.Usagef("-axes, -targets and -memory need -recogniser motion")
	case f.axes != "" && f.targets != "":
		return cli.Usagef("-axes is for plain trials and -targets for measured ones; use one")
	case f.memory != 0 && f.targets == "":
		return cli.Usagef("-memory needs -targets")
	}
	return nil
}

func (a *trainAction) trainMotion(ctx context.Context, env cli.Env) (cli.Report, error) {
	train, t := a.learnDirections, trained{Model: a.out, Recogniser: motionName, Classes: []string{}, Warnings: []string{}}
	if a.motion.targets != "" {
		train = a.learnTargets
	}
	env.Showf("Training")
	model, err := train(ctx, env.Args[0], &t)
	env.Showf("")
	if err != nil {
		for _, warning := range t.Warnings {
			env.Notef("Warning: %s", cli.Printable(warning))
		}
		return nil, input.Explain(err)
	}
	t.Outputs, t.Channels, t.Rate = model.Outputs(), model.Format().Channels, model.Format().Rate
	return t, store.SaveFile(a.out, model)
}

// learnDirections trains on plain trials, and notes them in t.
func (a *trainAction) learnDirections(ctx context.Context, dir string, t *trained) (*recognize.MotionModel, error) {
	set, err := a.load(dir)
	if t.Warnings = append(t.Warnings, set.Warnings...); err != nil {
		return nil, err
	}
	labels := set.Labels()
	for _, label := range labels {
		t.Classes = append(t.Classes, set.Classes.Name(label))
	}
	if t.Trials = len(set.Trials); a.motion.axes == "" {
		return recognize.Motion{Outputs: t.Classes[1:]}.TrainDirections(ctx, set.Trials, nil)
	}
	axes, directions := strings.Split(a.motion.axes, ","), map[emg.Label][]float64{}
	for i, axis := range axes {
		for end, name := range strings.SplitN(axis, "/", 2) {
			at := slices.IndexFunc(t.Classes, func(class string) bool { return strings.EqualFold(class, strings.TrimSpace(name)) })
			if at < 1 || directions[labels[at]] != nil {
				return nil, cli.Usagef("-axes: %q is named twice, or is none of the gestures %q", name, t.Classes[1:])
			}
			directions[labels[at]] = make([]float64, len(axes))
			directions[labels[at]][i] = float64(1 - 2*end)
		}
	}
	for i, label := range labels {
		if label.IsGesture() && directions[label] == nil {
			t.Warnings = append(t.Warnings, fmt.Sprintf("%s is on no axis, so its trials are left out", t.Classes[i]))
		}
	}
	trials := slices.DeleteFunc(set.Trials, func(t emg.Trial) bool { return t.Label != emg.Rest && directions[t.Label] == nil })
	t.Trials = len(trials)
	return recognize.Motion{Outputs: axes}.TrainDirections(ctx, trials, directions)
}

// learnTargets trains on the recordings at a path, and notes them in t.
func (a *trainAction) learnTargets(ctx context.Context, path string, t *trained) (*recognize.MotionModel, error) {
	opt := a.file.Options()
	opt.Targets = strings.Split(a.motion.targets, ",")
	motion := recognize.Motion{Memory: a.motion.memory}
	var recordings []recognize.MotionRecording
	var warnings []string
	if info, err := os.Stat(path); err == nil && !info.IsDir() && !strings.HasSuffix(strings.ToLower(path), ".zip") {
		r, err := dataset.ReadFile(path, opt)
		if err != nil {
			return nil, err
		}
		recordings, warnings = append(recordings, recognize.MotionRecording{Signal: r.Signal, Targets: r.Targets}), r.Warnings
		for _, column := range r.TargetColumns {
			motion.Outputs = append(motion.Outputs, cmp.Or(column.Name, fmt.Sprint("output ", len(motion.Outputs)+1)))
		}
	} else {
		files, err := dataset.ReadTrials(path, cmp.Or(a.pattern, "*.csv"), dataset.TrialOptions{Classes: a.classes, File: opt})
		if err != nil {
			return nil, err
		}
		for i, trial := range files.Trials {
			recordings = append(recordings, recognize.MotionRecording{Signal: trial.Signal, Targets: files.Targets[i]})
		}
		if warnings = fileWarnings(files); files.Targets[0].Channels == len(opt.Targets) {
			motion.Outputs = opt.Targets
		}
	}
	for _, warning := range warnings {
		t.Warnings = append(t.Warnings, input.AsFlags(warning))
	}
	t.Trials = len(recordings)
	return motion.Train(ctx, recordings)
}

// runMotion prints and sends each vector of a model.
func (a *runAction) runMotion(ctx context.Context, env cli.Env, model *recognize.MotionModel) error {
	var line []byte
	note, names, rate := input.Notes(env), model.Outputs(), model.Format().Rate
	return play(ctx, env, a, model.Format(), model.Stage(), func(v emg.Vector) error {
		o := device.MotionOutput{Names: names, Values: v.Values, Start: float64(v.Span.Start) / rate, End: float64(v.Span.End) / rate}
		if err := a.senders.SendMotion(o); err != nil {
			note(err) // the network may come back
		}
		if env.JSON {
			line = o.AppendJSON(line[:0])
		} else {
			line = fmt.Appendf(line[:0], "%8.2f s", o.End)
			for i, name := range names {
				line = fmt.Appendf(line, "  %s %8.3f", cli.Printable(name), v.Values[i])
			}
			line = append(line, '\n')
		}
		_, err := env.Stdout.Write(line)
		return err
	})
}
