// Package input has the flags that say how to read a file or a source.
package input

import (
	"context"
	"errors"
	"flag"
	"strings"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
)

// File is the flags for reading a recording.
type File struct {
	options   dataset.Options
	layout    cli.Option[dataset.Layout]
	missing   cli.Option[dataset.Missing]
	separator cli.Option[rune]
	decimal   cli.Option[rune]
}

// Flags declares them.
func (f *File) Flags(flags *flag.FlagSet) {
	flags.Float64Var(&f.options.Rate, "rate", 0, "sampling rate in `Hz`, for an input that states none or several")
	flags.Func("columns", "`names` or numbers of a file's channels, such as 2-9 or biceps,triceps", func(list string) error {
		f.options.Columns = append(f.options.Columns, strings.Split(list, ",")...)
		return nil
	})
	flags.StringVar(&f.options.LabelColumn, "label", "", "`name` or number of a file's column of labels")
	flags.StringVar(&f.options.Variable, "variable", "", "`name` of the array in a MAT or .npz file")
	flags.IntVar(&f.options.Text.HeaderLine, "header", 0, "`line` that names a file's columns, or -1 for none")
	cli.Choose(flags, &f.layout, "layout", "`what` a row of a file holds", []cli.Option[dataset.Layout]{
		{Name: "detect"}, {Name: "samples", Value: dataset.SamplesInRows}, {Name: "channels", Value: dataset.ChannelsInRows},
	}...)
	cli.Choose(flags, &f.missing, "missing", "`treatment` of a file's missing values", []cli.Option[dataset.Missing]{
		{Name: "refuse"}, {Name: "keep", Value: dataset.KeepMissing}, {Name: "drop", Value: dataset.DropMissing},
	}...)
	cli.Choose(flags, &f.separator, "separator", "`separator` of a file's cells", []cli.Option[rune]{
		{Name: "detect"}, {Name: "comma", Value: ','}, {Name: "semicolon", Value: ';'}, {Name: "tab", Value: '\t'}, {Name: "bar", Value: '|'}, {Name: "space", Value: ' '},
	}...)
	cli.Choose(flags, &f.decimal, "decimal", "decimal `mark`", []cli.Option[rune]{
		{Name: "detect"}, {Name: "point", Value: '.'}, {Name: "comma", Value: ','},
	}...)
}

// Options returns what the parsed flags say.
func (f *File) Options() dataset.Options {
	opt := f.options
	opt.Layout, opt.Missing, opt.Text.Separator, opt.Text.Decimal = f.layout.Value, f.missing.Value, f.separator.Value, f.decimal.Value
	return opt
}

var asFlags = strings.NewReplacer(
	"Options.Rate", "-rate", "Options.Columns", "-columns", "Options.LabelColumn", "-label", "Options.Variable", "-variable",
	"Options.Layout", "-layout", "Options.Missing", "-missing", "KeepMissing", "-missing keep", "NoHeader", "-1",
	"Options.Text.HeaderLine", "-header", "Options.Text.Decimal", "-decimal", "Options.Text.Separator", "-separator",
	"Options.Text", "-separator, -decimal or -header",
	"TrialOptions.Classes", "-classes", "Columns or Rate in TrialOptions.File", "-columns or -rate",
	"set Rate", "set -rate", "Leading and Trailing", "-leading and -trailing",
)

// AsFlags rewords the options that a message names.
func AsFlags(message string) string { return asFlags.Replace(message) }

// Explain rewords an error for the command line, where a bad configuration is a bad flag.
func Explain(err error) error {
	switch {
	case err == nil, errors.Is(err, context.Canceled):
		return err
	case errors.Is(err, emg.ErrConfig):
		return cli.Usagef("%s", AsFlags(err.Error()))
	}
	return reworded{err}
}

type reworded struct{ error }

func (r reworded) Error() string { return AsFlags(r.error.Error()) }

func (r reworded) Unwrap() error { return r.error }
