package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/examples/internal/epnscore"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/recognize/deep"
	"github.com/semg-go/semg/store"
)

// training is the flags that have to do with it.
type training struct {
	dir, save  string
	background string
	quick      bool
	window     time.Duration
	epochs     int
	seed       uint64
}

func (t *training) flags(flags *flag.FlagSet) {
	flags.StringVar(&t.dir, "train", "", "`path` of EMG-EPN-612 people to train on")
	flags.DurationVar(&t.window, "window", 0, "`time` that each decision is drawn from, half of which is delay (default 1.6s)")
	flags.BoolVar(&t.quick, "quick", false, "train the setting that answers sooner")
	flags.StringVar(&t.background, "background", "", "`pattern` of files of everyday activity, in a Myo's counts, to train on too")
	flags.IntVar(&t.epochs, "epochs", 0, "`number` of epochs for each network (default: 20, or 8 on synthetic data)")
	flags.Uint64Var(&t.seed, "seed", 0, "`number` that decides all that is random in training")
	flags.StringVar(&t.save, "save", "", "`file` to write the trained model to, for -model")
}

func (t training) validate() error {
	if t.epochs < 0 {
		return cli.Usagef("-epochs %d: it must be positive", t.epochs)
	}
	if err := (recognize.General{Window: t.window}).Validate(); err != nil {
		return cli.Usagef("-window: %w", err)
	}
	if _, err := os.Stat(filepath.Dir(t.save)); err != nil {
		return fmt.Errorf("-save: %w", err)
	}
	return nil
}

// run trains a model that will be scored on some people.
func (t training) run(ctx context.Context, env cli.Env, scored epnscore.People) (model *recognize.GeneralModel, err error) {
	recipe := deep.General()
	if t.quick {
		recipe = deep.QuickGeneral()
	}
	recipe.Preset.Window = cmp.Or(t.window, recipe.Preset.Window)
	recipe.Epochs, recipe.Seed, recipe.Progress = t.epochs, t.seed, env.Progress("steps")
	background, err := readEveryday(t.background)
	if err != nil {
		return nil, fmt.Errorf("-background: %w", err)
	}
	var epochs []train.Epoch
	recipe.Report = func(e train.Epoch) { epochs = append(epochs, e) }
	people := epnscore.Synthetic(epn.TrainingCohort, 12, 1)
	if t.dir == "" {
		env.Notef("Training is brief, and on synthetic people; -train runs it on recordings.")
		recipe.Epochs = cmp.Or(t.epochs, 8)
	} else if people, err = epnscore.Find(t.dir, epn.TrainingCohort); err != nil {
		return nil, err
	}
	err = people[:1].Each(ctx, nil, func(first epn.Person) error {
		recipe.Preset.Classes = first.Classes
		return nil
	})
	if err != nil {
		return nil, err
	}
	model, err = recipe.TrainSeq(ctx, func(yield func(emg.Trial, error) bool) {
		for _, trial := range background {
			if !yield(trial, nil) {
				return
			}
		}
		err := people.Each(ctx, env.Progress("people read"), func(person epn.Person) error {
			if scored.Has(person) {
				env.Notef("%v is scored too, so only their trainingSamples are learned, and they are no new wearer.", person)
				person.Testing = nil
			}
			for _, trial := range slices.Concat(person.Training, person.Testing) {
				if trial.Label != emg.Unknown && !yield(trial, nil) {
					return errEnough
				}
			}
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(emg.Trial{}, err)
		}
	})
	if err == nil && t.save != "" {
		err = store.SaveFile(t.save, model)
	}
	if err != nil {
		return nil, err
	}
	return model, epnscore.PlotTraining(env, "training", epochs)
}

var errEnough = errors.New("no more trials are wanted")
