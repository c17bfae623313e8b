package main

import (
	"context"
	"iter"
	"time"

	_ "github.com/semg-go/semg/dataset" // files as sources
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
	note := func(err error) { env.Notef("%v", err) }
	e.lines.Channels, e.lines.Rate = model.Format().Channels, model.Format().Rate
	if env.Data != "" {
		source, err := device.Open(ctx, "file:"+env.Data, device.Options{Lines: device.Lines{Rate: e.lines.Rate}, Unpaced: true, Report: note})
		e.source = source
		return model, func(stage emg.Stage[emg.Signal, emg.Decision]) iter.Seq2[emg.Decision, error] {
			return device.Stream(ctx, source, stage)
		}, err
	}
	if err := e.lines.Validate(); err != nil {
		return nil, nil, cli.Usagef("%w", err)
	}
	return model, func(stage emg.Stage[emg.Signal, emg.Decision]) iter.Seq2[emg.Decision, error] {
		return device.Listen(ctx, e.stdin, emg.Then(e.lines.Stage(note), stage))
	}, nil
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
