// Package input has the flags that say how to read a file or a source.
package input

import (
	"context"
	"errors"
	"flag"
	"strings"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/device"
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
	rawType   cli.Option[device.SampleType]
}

// Flags declares them.
func (f *File) Flags(flags *flag.FlagSet) {
	flags.Float64Var(&f.options.Rate, "rate", 0, "sampling rate in `Hz`, for an input that states none or several")
	flags.Func("columns", "`names` or numbers of a file's channels, such as 2-9 or biceps,triceps", func(list string) error {
		f.options.Columns = append(f.options.Columns, strings.Split(list, ",")...)
		return nil
	})
	flags.StringVar(&f.options.LabelColumn, "label", "", "`name` or number of a file's column of labels")
	flags.StringVar(&f.options.Variable, "variable", "", "`name` of the array, sheet, XDF stream or Vicon section, or number of the LabChart block")
	flags.StringVar(&f.options.Unit, "unit", "", "`unit` to convert a file's channels to: V, mV, uV or nV")
	flags.IntVar(&f.options.Raw.Channels, "raw-channels", 0, "`count` of channels in a binary file without a header")
	flags.BoolVar(&f.options.Raw.BigEndian, "raw-big-endian", false, "such a file has the high byte first")
	flags.Int64Var(&f.options.Raw.Skip, "raw-skip", 0, "`bytes` before the samples of such a file")
	cli.Choose(flags, &f.rawType, "raw-type", "`type` of such a file's numbers", []cli.Option[device.SampleType]{
		{Name: "int16", Value: device.Int16}, {Name: "uint16", Value: device.Uint16}, {Name: "int8", Value: device.Int8}, {Name: "uint8", Value: device.Uint8},
		{Name: "int24", Value: device.Int24}, {Name: "uint24", Value: device.Uint24}, {Name: "int32", Value: device.Int32}, {Name: "uint32", Value: device.Uint32},
		{Name: "float32", Value: device.Float32}, {Name: "float64", Value: device.Float64},
	}...)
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
	opt.Raw.Type = f.rawType.Value
	opt.Layout, opt.Missing, opt.Text.Separator, opt.Text.Decimal = f.layout.Value, f.missing.Value, f.separator.Value, f.decimal.Value
	return opt
}

var asFlags = strings.NewReplacer(
	"Options.Rate", "-rate", "Options.Columns", "-columns", "Options.LabelColumn", "-label", "Options.Variable", "-variable",
	"Options.Layout", "-layout", "Options.Missing", "-missing", "KeepMissing", "-missing keep", "NoHeader", "-1",
	"Options.Text.HeaderLine", "-header", "Options.Text.Decimal", "-decimal", "Options.Text.Separator", "-separator",
	"Options.Targets", "-targets", "Options.Unit", "-unit", "Options.Raw.Channels", "-raw-channels", "Options.Raw.Skip", "-raw-skip", "Options.Raw", "-raw-channels and -raw-type",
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
