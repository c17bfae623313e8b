package main

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/input"
	"github.com/semg-go/semg/internal/command/inspect"
)

func inspectCommand() cli.Command {
	return cli.Command{
		Name: "inspect", Operands: "SOURCE", Plots: true, Action: new(inspectAction),
		Summary: "Print what is read from a file or a sensor, and the quality of each channel.",
		Help: `A file is read in blocks, so it may be of any length. A sensor is read for -time.

Examples:
  semg inspect walk.edf
  semg inspect -rate 200 -columns 2-9 -plot pictures myo.csv
  semg inspect -table muscles.csv -plot pictures -plot-type pdf walk.edf
  semg inspect serial:/dev/ttyUSB0`,
	}
}

type inspectAction struct {
	inspect.Inspection
	sensor input.Sensor
	time   time.Duration
}

func (a *inspectAction) Flags(flags *flag.FlagSet) {
	a.Inspection.Flags(flags)
	a.sensor.Flags(flags)
	flags.DurationVar(&a.time, "time", 0, "`time` to read a sensor for (default 3s, or all of standard input)")
}

func (a *inspectAction) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	if path, ok := input.Path(env.Args[0]); ok {
		return a.Report(ctx, env, func() (*dataset.Reader, error) { return dataset.Open(path, a.Options()) })
	}
	if a.time < 0 {
		return nil, cli.Usagef("-time %v: it must be positive", a.time)
	} else if a.time == 0 && env.Args[0] != "-" {
		a.time = 3 * time.Second
	}
	a.sensor.Unpaced = true
	source, err := a.sensor.Open(ctx, env, env.Args[0], a.Options(), 0)
	if err != nil {
		return nil, input.Explain(err)
	}
	if _, synthetic := source.(device.Actor); synthetic {
		env.Data = ""
	}
	var text bytes.Buffer
	in := sensorBlocks(source)
	defer in.close()
	in.limit = int64(emg.Samples(a.time, in.format.Rate))
	if err := writeCSV(ctx, &text, in); err != nil || in.failure != nil {
		return nil, input.Explain(cmp.Or(err, in.failure))
	}
	all := dataset.Options{Missing: dataset.KeepMissing, Columns: []string{fmt.Sprint("1-", in.format.Channels)}}
	return a.Report(ctx, env, func() (*dataset.Reader, error) { return dataset.NewReader(bytes.NewReader(text.Bytes()), all) })
}
