package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/atomicfile"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/input"
)

func convertCommand() cli.Command {
	return cli.Command{
		Name: "convert", Operands: "SOURCE OUT", Action: new(convertAction),
		Summary: "Copy a file, or the samples of a sensor, to a file of another format.",
		Help: `OUT ends in ` + endings() + `, or is - for CSV on standard output. A CSV file is written in
constant memory. A sensor is read until it ends, until -samples or until Ctrl-C, and
samples that were lost are NaN. An .edf file is EDF+: it keeps the events, and stores 16 bits.

Examples:
  semg convert walk.edf walk.csv
  semg convert -unit uV gait.c3d gait.edf
  semg convert -samples 1000 serial:/dev/ttyUSB0 out.csv
  sensor | semg convert -rate 500 - out.npy`,
	}
}

// writers has the formats of OUT by their endings.
var writers = map[string]func(context.Context, io.Writer, *blocks) error{
	".csv": writeCSV,
	".edf": whole(dataset.WriteEDF),
	".npy": whole(func(w io.Writer, s emg.Signal, opt dataset.WriteOptions) error {
		return dataset.WriteNPY(w, s, dataset.WriteOptions{Labels: opt.Labels}) // without names, so a plain matrix
	}),
}

func endings() string { return strings.Join(slices.Sorted(maps.Keys(writers)), ", ") }

type convertAction struct {
	file    input.File
	sensor  input.Sensor
	samples int64
}

func (a *convertAction) Flags(flags *flag.FlagSet) {
	a.file.Flags(flags)
	a.sensor.Flags(flags)
	flags.Int64Var(&a.samples, "samples", 0, "`count` of samples to copy (default: all)")
}

type converted struct {
	Out      string   `json:"out"`
	Samples  int64    `json:"samples"`
	Channels int      `json:"channels"`
	Rate     float64  `json:"rate"`
	Warnings []string `json:"warnings"`
}

func (c converted) String() string {
	return fmt.Sprintf("Wrote %d samples of %d channels at %v Hz to %s.", c.Samples, c.Channels, c.Rate, c.Out)
}

func (a *convertAction) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	out := env.Args[1]
	write := writers[strings.ToLower(filepath.Ext(out))]
	switch {
	case a.samples < 0:
		return nil, cli.Usagef("-samples %d: it must be positive", a.samples)
	case out == "-" && env.JSON:
		return nil, cli.Usagef("-json and the samples cannot both go to standard output")
	case out != "-" && write == nil:
		return nil, cli.Usagef("%q ends in none of %s", out, endings())
	case sameFile(env.Args[0], out):
		return nil, cli.Usagef("%s is both the source and the output", out)
	}
	in, err := a.open(ctx, env)
	if err != nil {
		return nil, input.Explain(err)
	}
	defer in.close()
	in.limit = a.samples
	if out == "-" {
		err = writeCSV(ctx, env.Stdout, in)
	} else {
		in.progress = showSeconds(env, in.format.Rate)
		err = atomicfile.Replace(out, func(w io.Writer) error { return write(ctx, w, in) })
		env.Showf("")
	}
	if err != nil {
		return nil, input.Explain(err)
	}
	r := converted{out, in.read, in.format.Channels, in.format.Rate, a.warnings(in, strings.ToLower(filepath.Ext(out)))}
	for _, warning := range r.Warnings {
		env.Notef("Warning: %s", cli.Printable(warning))
	}
	if in.failure != nil {
		return nil, fmt.Errorf("the %d samples before this are written: %w", in.read, in.failure)
	} else if out == "-" {
		return nil, nil
	}
	return r, nil
}

func (a *convertAction) warnings(in *blocks, ending string) []string {
	warnings := []string{}
	for _, warning := range in.header().Warnings {
		warnings = append(warnings, input.AsFlags(warning))
	}
	for _, c := range in.header().Left {
		if c.Role != dataset.RoleLabel && c.Role != dataset.RoleClock && c.Role != dataset.RoleCounter {
			warnings = append(warnings, fmt.Sprintf("%v is left out: %s", c, input.AsFlags(c.Reason)))
		}
	}
	if in.events > 0 && ending != ".edf" {
		warnings = append(warnings, fmt.Sprintf("%d events are not written; an .edf file keeps them", in.events))
	}
	if classes := in.header().Classes; len(classes) > 0 && (ending == ".edf" || ending == ".npy") {
		warnings = append(warnings, fmt.Sprintf("the labels are written as numbers, from 0 for %q", []string(classes)))
	}
	if in.read < a.samples {
		warnings = append(warnings, fmt.Sprintf("only %d of the %d samples came", in.read, a.samples))
	}
	return warnings
}

func (a *convertAction) open(ctx context.Context, env cli.Env) (*blocks, error) {
	if path, ok := input.Path(env.Args[0]); ok {
		reader, err := dataset.Open(path, a.file.Options())
		if err != nil {
			return nil, err
		}
		return fileBlocks(reader), nil
	}
	a.sensor.Unpaced = a.samples > 0
	source, err := a.sensor.Open(ctx, env, env.Args[0], a.file.Options(), 0)
	if err != nil {
		return nil, err
	}
	return sensorBlocks(source), nil
}

func sameFile(source, out string) bool {
	path, _ := input.Path(source)
	a, errA := os.Stat(path)
	b, errB := os.Stat(out)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

// showSeconds shows how much of a stream has been read, at each second of it.
func showSeconds(env cli.Env, rate float64) func(int64) {
	shown := int64(-1)
	return func(read int64) {
		if seconds := int64(float64(read) / rate); seconds != shown {
			shown = seconds
			env.Showf("%d s read", seconds)
		}
	}
}

func writeOptions(h dataset.Header, labels []emg.Label) dataset.WriteOptions {
	var opt dataset.WriteOptions
	for c, column := range h.Channels {
		opt.Names = append(opt.Names, cmp.Or(column.Name, fmt.Sprint("emg", c+1)))
	}
	if slices.ContainsFunc(h.Units(), func(unit string) bool { return unit != "" }) {
		opt.Units = h.Units()
	}
	if len(labels) > 0 {
		opt.Labels, opt.Classes = labels, h.Classes
	}
	return opt
}

// writeCSV writes each block as a file of its own, of which only the first keeps its
// two opening lines.
func writeCSV(ctx context.Context, w io.Writer, in *blocks) error {
	var text bytes.Buffer
	buffered, first := bufio.NewWriter(&text), true // which WriteCSV uses in place of a new one
	for block, err := range in.all(ctx) {
		if err != nil {
			return err
		}
		opt := dataset.WriteOptions{}
		if first || len(block.Labels) > 0 {
			opt = writeOptions(in.header(), block.Labels)
		}
		if !first {
			opt.Names = nil
		}
		if err := cmp.Or(dataset.WriteCSV(buffered, block.Signal, opt), buffered.Flush()); err != nil {
			return err
		}
		for line := 0; line < 2 && !first; line++ {
			text.Next(bytes.IndexByte(text.Bytes(), '\n') + 1)
		}
		if _, err := text.WriteTo(w); err != nil {
			return err
		}
		first = false
	}
	return nil
}

// whole adapts the writer of a format that needs all the samples at once.
func whole(write func(io.Writer, emg.Signal, dataset.WriteOptions) error) func(context.Context, io.Writer, *blocks) error {
	return func(ctx context.Context, w io.Writer, in *blocks) error {
		signal := emg.Signal{Channels: in.format.Channels, Rate: in.format.Rate}
		var labels []emg.Label
		var events []dataset.Event
		for block, err := range in.all(ctx) {
			if err != nil {
				return err
			}
			signal.Data, labels = append(signal.Data, block.Signal.Data...), append(labels, block.Labels...)
			events = append(events, block.Events...)
		}
		opt := writeOptions(in.header(), labels)
		for _, e := range events {
			if e.Text = cmp.Or(strings.TrimSpace(e.Text), "(blank)"); e.Span.Start <= int64(signal.Len()) {
				opt.Events = append(opt.Events, e)
			}
		}
		return write(w, signal, opt)
	}
}
