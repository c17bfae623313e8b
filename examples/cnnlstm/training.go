package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"io/fs"
	"slices"

	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/examples/internal/epnscore"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/recognize/deep"
)

// training is the flags that have to do with it.
type training struct {
	dir, save, checkpoint string
	epochs                int
	seed                  uint64
}

func (t *training) flags(flags *flag.FlagSet) {
	flags.StringVar(&t.dir, "train", "", "`path` of EMG-EPN-612 people to train on, in place of -weights")
	flags.IntVar(&t.epochs, "epochs", 0, "`number` of epochs for each network (default: 12 for the CNN and 6 for the CNN-LSTM, or 4 on synthetic data)")
	flags.Uint64Var(&t.seed, "seed", 0, "`number` that decides all that is random in training")
	flags.StringVar(&t.save, "save", "", "`file` to write the trained weights to, for -weights")
	flags.StringVar(&t.checkpoint, "checkpoint", "", "`name` of files, NAME.cnn and NAME.lstm, that keep the state of training; it resumes from those that exist")
}

// run trains a model that will be scored on some people. The CNN comes first in
// either case, as the CNN-LSTM starts from its blocks.
func (t training) run(ctx context.Context, env cli.Env, chosen cli.Option[deep.BaronaRecipe], scored epnscore.People) (*recognize.BaronaModel, error) {
	pool, err := t.pool(ctx, env, scored)
	if err != nil {
		return nil, err
	}
	model, err := t.fit(ctx, env, cnn, pool)
	if err == nil && chosen.Name != cnn.Name {
		chosen.Value = chosen.Value.From(model.Network().Weights())
		model, err = t.fit(ctx, env, chosen, pool)
	}
	if err != nil || t.save == "" {
		return model, err
	}
	return model, replace(t.save, model.Network().Weights().Write)
}

func (t training) fit(ctx context.Context, env cli.Env, model cli.Option[deep.BaronaRecipe], pool *epn.Pool) (*recognize.BaronaModel, error) {
	recipe, config := &model.Value, &model.Value.Training
	if t.dir == "" { // a few seconds' worth
		config.Epochs, config.BatchSize = 4, config.BatchSize/4
		recipe.EpochSize = 24 * config.BatchSize
	}
	var epochs []train.Epoch
	config.Report = func(e train.Epoch) {
		epochs = append(epochs, e)
		env.Notef("%s epoch %d: loss %.3f, %.1f%% of the training windows right", model.Name, e.Number, e.Training.Loss, 100*e.Training.Accuracy)
	}
	if err := t.configure(env, model.Name, config); err != nil {
		return nil, err
	}
	trained, err := recipe.TrainPool(ctx, pool)
	if err != nil {
		return nil, err
	}
	return trained, epnscore.PlotTraining(env, "training-"+model.Name, epochs)
}

func (t training) configure(env cli.Env, name string, config *train.Config) (err error) {
	config.Outputs, config.Seed, config.Epochs = outputs, t.seed, cmp.Or(t.epochs, config.Epochs)
	config.Progress = env.Progress(name + " steps")
	if t.checkpoint == "" {
		return nil
	}
	path := t.checkpoint + "." + name
	config.Save = func(c *train.Checkpoint) error { return replace(path, c.Write) }
	if config.Resume, err = read(path, train.ReadCheckpoint); errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err == nil {
		env.Notef("Resuming from %s, after epoch %d.", path, config.Resume.Epochs())
	}
	return err
}

// pool gathers every labelled trial that will not be scored.
func (t training) pool(ctx context.Context, env cli.Env, scored epnscore.People) (pool *epn.Pool, err error) {
	people := epnscore.Synthetic(epn.TrainingCohort, 12, 1)
	if t.dir == "" {
		env.Notef("Training is brief, and on synthetic people; -train runs it on recordings.")
	} else if people, err = epnscore.Find(t.dir, epn.TrainingCohort); err != nil {
		return nil, err
	}
	pool = new(epn.Pool)
	return pool, people.Each(ctx, env.Progress("people read"), func(person epn.Person) error {
		if scored.Has(person) {
			env.Notef("%v is scored too, so only their trainingSamples are learned, and they are no new wearer.", person)
			person.Testing = nil
		}
		withheld := func(trial emg.Trial) bool { return trial.Label == emg.Unknown }
		return pool.Add(slices.DeleteFunc(slices.Concat(person.Training, person.Testing), withheld))
	})
}
