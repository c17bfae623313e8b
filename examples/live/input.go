package main

import (
	"context"
	"errors"
	"iter"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

// An input runs a stage on its samples.
type input func(emg.Stage[emg.Signal, emg.Decision]) iter.Seq2[emg.Decision, error]

// open returns the model and the input that the flags name.
func (e *example) open(ctx context.Context, env cli.Env) (recognize.Model, input, error) {
	if e.model == "" {
		if env.Data != "" {
			return nil, nil, cli.Usagef("-data needs -model")
		}
		env.Notef("The wearer and the samples are synthetic; -model FILE classifies standard input.")
		return synthetic(ctx)
	}
	model, err := store.LoadFile[recognize.Model](e.model)
	if err != nil {
		return nil, nil, err
	}
	if env.Data != "" {
		recording, err := readRecording(env, model.Format().Rate)
		return model, recorded(recording), err
	}
	e.lines.Channels, e.lines.Rate = model.Format().Channels, model.Format().Rate
	if err := e.lines.Validate(); err != nil {
		return nil, nil, cli.Usagef("%w", err)
	}
	return model, func(stage emg.Stage[emg.Signal, emg.Decision]) iter.Seq2[emg.Decision, error] {
		return device.Listen(ctx, e.stdin, emg.Then(e.lines.Stage(func(err error) { env.Notef("%v", err) }), stage))
	}, nil
}

// readRecording reads -data, which has the rate given unless it states its own.
func readRecording(env cli.Env, rate float64) (emg.Signal, error) {
	opt := dataset.Options{Missing: dataset.KeepMissing}
	recording, err := dataset.ReadFile(env.Data, opt)
	if errors.Is(err, emg.ErrRate) || errors.Is(err, dataset.ErrAmbiguous) {
		opt.Rate = rate
		recording, err = dataset.ReadFile(env.Data, opt)
	}
	if err != nil {
		return emg.Signal{}, err
	}
	for _, warning := range recording.Warnings {
		env.Notef("%s", warning)
	}
	return recording.Signal, nil
}

func synthetic(ctx context.Context) (recognize.Model, input, error) {
	wearer := synth.Person{Gestures: 3}
	trials, err := wearer.Trials(5, 2*time.Second)
	if err != nil {
		return nil, nil, err
	}
	model, err := recognize.Personal{Classes: wearer.Classes()}.Train(ctx, trials)
	if err != nil {
		return nil, nil, err
	}
	stream, _, err := wearer.Stream(2, 1, 3)
	return model, recorded(stream), err
}

func recorded(s emg.Signal) input {
	return func(stage emg.Stage[emg.Signal, emg.Decision]) iter.Seq2[emg.Decision, error] {
		return emg.Stream(stage, s.Blocks(100))
	}
}
