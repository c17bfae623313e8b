package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/input"
	"github.com/semg-go/semg/internal/command/live"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func runCommand() cli.Command {
	return cli.Command{
		Name: "run", Operands: "SOURCE", Action: new(runAction),
		Summary: "Run a saved model on a sensor or a file, and print or send what it decides.",
		Help: `It runs until the source ends or until Ctrl-C. With -json it prints a line for each
output, and otherwise one for each change, or for each vector of a motion model.
Faults are noted on standard error. A source that states no rate is taken to have the model's.

Examples:
  semg run -model me.semg serial:/dev/ttyUSB0
  sensor | semg run -model me.semg -json -
  semg run -model me.semg -osc 9000 synth:`,
	}
}

type runAction struct {
	file    input.File
	sensor  input.Sensor
	senders live.Senders
	scale   live.Scale
	model   string
	paced   bool
}

func (a *runAction) Flags(flags *flag.FlagSet) {
	a.file.Flags(flags)
	a.sensor.Flags(flags)
	a.senders.Flags(flags)
	a.scale.Flag(flags)
	flags.StringVar(&a.model, "model", "model.semg", "`file` of any saved recogniser")
	flags.BoolVar(&a.paced, "paced", false, "play a file at its true rate, as -udp and -osc do")
}

func (a *runAction) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	defer a.senders.Close()
	if err := cmp.Or(a.scale.Validate(), input.Explain(a.senders.Open())); err != nil {
		return nil, err
	}
	model, err := store.LoadFile[recognize.Model](a.model)
	if errors.Is(err, store.ErrKind) {
		if motion, other := store.LoadFile[*recognize.MotionModel](a.model); other == nil {
			return nil, a.runMotion(ctx, env, motion)
		}
	}
	if err != nil {
		return nil, err
	}
	note, show := input.Notes(env), printer(env)
	return nil, play(ctx, env, a, model.Format(), live.Play(model), func(o device.Output) error {
		if err := a.senders.Send(o); err != nil {
			note(err) // the network may come back
		}
		return show(o)
	})
}

// play runs a stage on the source, whose samples it repairs, until that ends or Ctrl-C.
func play[Out any](ctx context.Context, env cli.Env, a *runAction, format emg.Format, stage emg.Stage[emg.Signal, Out], emit func(Out) error) error {
	_, file := input.Path(env.Args[0])
	a.sensor.Unpaced = file && !a.paced && a.senders.UDP == "" && a.senders.OSC == ""
	source, err := a.sensor.Open(ctx, env, env.Args[0], a.file.Options(), format.Rate)
	if err != nil {
		return input.Explain(err)
	}
	defer source.Close() //nolint:errcheck // it was only read
	if err := format.Match(source.Info().Format); err != nil {
		return fmt.Errorf("the source does not fit the model: %w; -leading and -trailing skip a sensor's other cells, and -columns a file's", err)
	}
	note, came := input.Notes(env), false
	repair := emg.Then(emg.Tap(func(emg.Signal) { came = true }), live.Repair(a.scale, func(f filter.Fault) {
		if f.Channel != filter.AllChannels {
			f.Channel++ // as inspect and the page count
		}
		note(errors.New(f.String()))
	}))
	for out, err := range device.Stream(ctx, source, emg.Then(repair, stage)) {
		if err == nil {
			err = emit(out)
		}
		if ctx.Err() != nil {
			return nil // Ctrl-C is how a run ends
		} else if err != nil {
			return input.Explain(err)
		}
	}
	if !came {
		return errors.New("the source gave no samples")
	}
	return nil
}

// printer returns the function that writes an output to standard output.
func printer(env cli.Env) func(device.Output) error {
	var line []byte
	last := device.Output{End: -1}
	return func(o device.Output) error {
		changed := o.Label != last.Label || o.Start > last.End
		switch last, line = o, line[:0]; {
		case env.JSON:
			line = o.AppendJSON(line)
		case changed:
			line = fmt.Appendf(line, "%8.2f s  %s (%.0f%%)\n", o.End, cli.Printable(o.Gesture), 100*o.Confidence)
		default:
			return nil
		}
		_, err := env.Stdout.Write(line)
		return err
	}
}
