// Command inspect prints what dataset.ReadFile makes of a file: the columns that
// it takes and leaves, any warnings, and the quality of each channel. It reads in
// blocks, so the recording may be of any length.
//
//	go run ./examples/inspect                    # a synthetic recording
//	go run ./examples/inspect FILE
//	go run ./examples/inspect FILE -rate 200 -json
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
)

func main() { program().Main() }

func program() cli.Program {
	return cli.Program{
		Name:    "inspect",
		Summary: "Prints what is read from a recording, and the quality of its signal.",
		Data:    "`path` of a recording in any format of dataset.ReadFile",
		Operand: "FILE",
		Example: new(example),
	}
}

type example struct {
	dataset.Options
	layout    cli.Option[dataset.Layout]
	missing   cli.Option[dataset.Missing]
	separator cli.Option[rune]
	decimal   cli.Option[rune]
}

func (e *example) Flags(flags *flag.FlagSet) {
	flags.Float64Var(&e.Rate, "rate", 0, "sampling rate in `Hz`, for a file that states none or several")
	flags.Func("columns", "`names` or numbers of the channels, such as 2-9 or biceps,triceps", func(list string) error {
		e.Columns = append(e.Columns, strings.Split(list, ",")...)
		return nil
	})
	flags.StringVar(&e.LabelColumn, "label", "", "`name` or number of the column of labels")
	flags.StringVar(&e.Variable, "variable", "", "`name` of the array in a MAT or .npz file")
	flags.IntVar(&e.Text.HeaderLine, "header", 0, "`line` that names the columns, or -1 for none")
	cli.Choose(flags, &e.layout, "layout", "`what` a row holds", []cli.Option[dataset.Layout]{
		{Name: "detect"}, {Name: "samples", Value: dataset.SamplesInRows}, {Name: "channels", Value: dataset.ChannelsInRows},
	}...)
	cli.Choose(flags, &e.missing, "missing", "`treatment` of a missing value", []cli.Option[dataset.Missing]{
		{Name: "refuse"}, {Name: "keep", Value: dataset.KeepMissing}, {Name: "drop", Value: dataset.DropMissing},
	}...)
	cli.Choose(flags, &e.separator, "separator", "`separator` of cells", []cli.Option[rune]{
		{Name: "detect"}, {Name: "comma", Value: ','}, {Name: "semicolon", Value: ';'}, {Name: "tab", Value: '\t'}, {Name: "bar", Value: '|'}, {Name: "space", Value: ' '},
	}...)
	cli.Choose(flags, &e.decimal, "decimal", "decimal `mark`", []cli.Option[rune]{
		{Name: "detect"}, {Name: "point", Value: '.'}, {Name: "comma", Value: ','},
	}...)
}

// asFlags rewords the options that a message names.
var asFlags = strings.NewReplacer(
	"Options.Rate", "-rate", "Options.Columns", "-columns", "Options.LabelColumn", "-label", "Options.Variable", "-variable",
	"Options.Layout", "-layout", "Options.Missing", "-missing", "KeepMissing", "-missing keep", "NoHeader", "-1",
	"Options.Text.HeaderLine", "-header", "Options.Text.Decimal", "-decimal", "Options.Text.Separator", "-separator",
	"Options.Text", "-separator, -decimal or -header",
)

func (e *example) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	e.Layout, e.Missing, e.Text.Separator, e.Text.Decimal = e.layout.Value, e.missing.Value, e.separator.Value, e.decimal.Value
	r, err := e.inspect(ctx, env.Data)
	if err == nil {
		err = e.plots(env)
	}
	switch {
	case errors.Is(err, context.Canceled), err == nil:
		return r, err
	case errors.Is(err, emg.ErrConfig):
		return nil, cli.Usagef("%s", asFlags.Replace(err.Error()))
	}
	return nil, errors.New(asFlags.Replace(err.Error()))
}

func (e *example) inspect(ctx context.Context, path string) (*report, error) {
	reader, err := e.open(path)
	if err != nil {
		return nil, err
	}
	r := newReport(reader.Format(), path == "")
	if err := errors.Join(r.read(ctx, reader), reader.Close()); err != nil {
		return nil, err
	}
	return r, nil
}

func (e *example) open(path string) (*dataset.Reader, error) {
	if path != "" {
		return dataset.Open(path, e.Options)
	}
	text, err := synthetic()
	if err != nil {
		return nil, fmt.Errorf("making a recording: %w", err)
	}
	return dataset.NewReader(text, e.Options)
}
