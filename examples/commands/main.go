// Command commands turns a continuous stream into commands for a robot, as
// Mendes, Simão and Neto (2019) do: a detector, a small convolutional network
// that also knows rest and other movements, and confirmation by four of five.
// It trains a model for each person, scores it, and plays a stream to it.
//
//	go run ./examples/commands             # a synthetic person
//	go run ./examples/commands -live       # the commands at their true times
//	go run ./examples/commands -data PATH  # 3DC people, or Myo sittings
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize/deep"
)

func main() { program().Main() }

func program() cli.Program {
	return cli.Program{
		Name:    "commands",
		Summary: "Trains the recogniser of Mendes, Simão and Neto (2019) for each person, scores it, and plays a stream of commands.",
		Data:    "a `folder` of 3DC people, or of one person's Myo sittings, of which the first trains",
		Example: new(example),
	}
}

type example struct {
	stride, epochs int
	seed           uint64
	live           bool
}

func (e *example) Flags(flags *flag.FlagSet) {
	flags.IntVar(&e.stride, "stride", 0, "`milliseconds` between the windows of a stream (default: end to end with carry-over, or 100 on synthetic data)")
	flags.IntVar(&e.epochs, "epochs", 0, "`number` of training epochs (default: 10, or 3 on synthetic data)")
	flags.Uint64Var(&e.seed, "seed", 0, "`number` that seeds the training")
	flags.BoolVar(&e.live, "live", false, "play the stream at its true rate, and note each command as it comes")
}

func (e *example) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	const longest = 60_000
	if e.stride < 0 || e.stride > longest {
		return nil, cli.Usagef("-stride %d: it must be from 0 to %d milliseconds", e.stride, longest)
	}
	if e.epochs < 0 {
		return nil, cli.Usagef("-epochs %d: it must not be negative", e.epochs)
	}
	r := &report{Synthetic: env.Data == ""}
	for w, err := range wearers(env.Data) {
		if err != nil {
			return nil, err
		}
		if err := e.evaluate(ctx, env, w, r); err != nil {
			return nil, fmt.Errorf("%s: %w", w.name, err)
		}
	}
	return r, nil
}

// evaluate trains a model for one wearer and scores it. The first also plays a stream.
func (e *example) evaluate(ctx context.Context, env cli.Env, w wearer, r *report) error {
	recipe := deep.Mendes()
	recipe.Preset = w.preset
	recipe.Preset.Stride = cmp.Or(time.Duration(e.stride)*time.Millisecond, w.preset.Stride)
	recipe.Training.Seed, recipe.Training.Progress = e.seed, env.Progress("Training for "+w.name)
	if e.epochs > 0 {
		recipe.Training.Epochs = e.epochs
	} else if r.Synthetic {
		recipe.Training.Epochs = 3
	}
	model, err := recipe.Train(ctx, w.training)
	if err != nil {
		return err
	}
	scores, err := scoreWindows(ctx, w, model)
	if err != nil {
		return err
	}
	if err := r.Streams.add(ctx, w.streams, model); err != nil {
		return err
	}
	if r.add(w.name, scores); len(r.Subjects) > 1 {
		return nil
	}
	if r.Commands, err = play(ctx, env, model, w.streams[0], e.live); err != nil {
		return err
	}
	return plots(env, w, model)
}

// class returns what a model should decide on a trial with a label.
func (w wearer) class(label emg.Label) emg.Label {
	if slices.Contains(w.preset.NonGestures, label) {
		return emg.Unknown
	}
	return label
}
