package dataset

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// Options configures [ReadFile], [Read] and a [Reader]. The zero value reads
// any file that leaves no doubt; the error for one that does names the field
// that settles it.
type Options struct {
	// Rate is the sampling rate in Hz, for a file that states none. It chooses
	// the channels of that rate in a file that states several, and otherwise
	// replaces the rate of the file, with a warning if they differ.
	Rate float64
	// Columns chooses the channels and their order. Each is the name of a
	// column, in any letter case, or else its number from 1, or a range of
	// numbers such as "2-9". Empty means the columns that hold EMG.
	Columns []string
	// LabelColumn is the name or number of the column with each sample's label.
	// In a MAT or .npz file it may name a variable. Empty means the first column
	// whose name says that it holds labels.
	LabelColumn string
	// Targets names the columns to predict, such as angles or forces, as Columns
	// does. In a MAT or .npz file each may name a variable, such as "glove". They
	// are never channels. Only ReadFile, Read and ReadTrials take targets that have
	// another rate than the signal.
	Targets []string
	// Variable is what holds the signal in a file of several tables: an array of a
	// MAT or .npz file, such as "emg" or "session.emg", a sheet, an XDF stream, a
	// Vicon section, or the number of a LabChart block. Empty means the only
	// candidate, or all the blocks.
	Variable string
	// Unit converts every channel to "V", "mV", "uV" or "nV". Empty keeps the
	// units of the file.
	Unit string
	// Layout tells which way an array, or a table without a header, lies.
	Layout Layout
	// Missing tells what becomes of a sample that lacks a finite value.
	Missing Missing
	Text    TextOptions
	Raw     RawOptions
	Limits  Limits
}

// TextOptions overrides what is otherwise found from the first lines of a
// delimited text.
type TextOptions struct {
	// Separator is a comma, a semicolon, a tab, a bar, or a space for any run of
	// blanks.
	Separator rune
	// Decimal is the decimal mark: a point or a comma. If it is set, the other
	// may group thousands.
	Decimal rune
	// HeaderLine is the line, from 1, that names the columns. The samples follow
	// it. [NoHeader] says that no line does.
	HeaderLine int
}

// RawOptions describes a binary file without a header. If Channels is set, the
// file is read so, whatever it starts with, and its numbers as they are stored.
// The channels of a sample lie side by side, unless the Layout is ChannelsInRows.
type RawOptions struct {
	Channels  int
	Type      device.SampleType
	BigEndian bool
	Skip      int64 // bytes before the first sample
}

// NoHeader is the [TextOptions] HeaderLine of a table without column names.
const NoHeader = -1

// Layout is the direction of time in an array.
type Layout int

// The layouts.
const (
	// DetectLayout goes by the shape, and fails where that leaves doubt.
	DetectLayout Layout = iota
	// SamplesInRows has a row for each sample and a column for each channel.
	SamplesInRows
	// ChannelsInRows has a row for each channel and a column for each sample.
	ChannelsInRows
)

// Missing is a treatment of empty cells, NaNs and infinities in the channels.
type Missing int

// The treatments of missing values.
const (
	// RefuseMissing makes one an error that names its place.
	RefuseMissing Missing = iota
	// KeepMissing gives NaN for an empty cell and keeps the others as they are.
	// Package filter repairs such gaps.
	KeepMissing
	// DropMissing leaves out the whole sample, with a warning.
	DropMissing
)

// Validate reports a field that is out of range.
func (o Options) Validate() error {
	switch {
	case !(o.Rate >= 0) || math.IsInf(o.Rate, 0):
		return fmt.Errorf("%w: Options.Rate is %v; use a positive number of Hz, or 0 for the file's", emg.ErrRate, o.Rate)
	case o.Layout < DetectLayout || o.Layout > ChannelsInRows:
		return fmt.Errorf("%w: Options.Layout is %d; use one of the Layout constants", emg.ErrConfig, o.Layout)
	case o.Missing < RefuseMissing || o.Missing > DropMissing:
		return fmt.Errorf("%w: Options.Missing is %d; use one of the Missing constants", emg.ErrConfig, o.Missing)
	case o.Unit != "" && !column.IsVoltage(o.Unit):
		return fmt.Errorf("%w: Options.Unit is %q; use V, mV, uV or nV", emg.ErrConfig, o.Unit)
	}
	return cmp.Or(o.Text.Validate(), o.Raw.Validate(), o.Limits.Validate())
}

// Validate reports a field that is out of range.
func (t TextOptions) Validate() error {
	switch {
	case t.Separator != 0 && !strings.ContainsRune(",;\t| ", t.Separator):
		return fmt.Errorf("%w: Options.Text.Separator is %q; use a comma, semicolon, tab, bar or space", emg.ErrConfig, t.Separator)
	case t.Decimal != 0 && t.Decimal != '.' && t.Decimal != ',':
		return fmt.Errorf("%w: Options.Text.Decimal is %q; use a point or a comma", emg.ErrConfig, t.Decimal)
	case t.HeaderLine < NoHeader:
		return fmt.Errorf("%w: Options.Text.HeaderLine is %d; count from 1, or use NoHeader", emg.ErrConfig, t.HeaderLine)
	}
	return nil
}

// Validate reports a field that is out of range.
func (r RawOptions) Validate() error {
	switch {
	case r.Channels < 0 || r.Channels == 0 && r != RawOptions{}:
		return fmt.Errorf("%w: Options.Raw.Channels is %d; give the number of channels in the file", emg.ErrConfig, r.Channels)
	case !rawTypes[r.Type].Valid():
		return fmt.Errorf("%w: Options.Raw.Type is %d; use one of the constants of package device", emg.ErrConfig, r.Type)
	case r.Skip < 0:
		return fmt.Errorf("%w: Options.Raw.Skip is %d; use 0 or more bytes", emg.ErrConfig, r.Skip)
	}
	return nil
}

func (o Options) forFormats() format.Options {
	return format.Options{
		Request: column.Request{
			Rate: o.Rate, Columns: o.Columns, LabelColumn: o.LabelColumn, Targets: slices.Clone(o.Targets),
			Unit: o.Unit, RefuseMissing: o.Missing == RefuseMissing,
		},
		Variable: o.Variable, Layout: format.Layout(o.Layout),
		Separator: byte(o.Text.Separator), Decimal: byte(o.Text.Decimal), HeaderLine: o.Text.HeaderLine,
	}
}

// Limits bounds what reading one file may cost. A zero field takes its default,
// which is well above real recordings: lower them for files from strangers.
type Limits struct {
	// FileBytes bounds the file as stored. The default is 16 GiB.
	FileBytes int64
	// DecompressedBytes bounds what its compressed parts expand to, in all. The
	// default is 16 GiB.
	DecompressedBytes int64
	// MemoryBytes bounds the arrays that are read, at 8 bytes a number. Declared
	// dimensions are held against it before anything is allocated. The default
	// is 4 GiB, or 2 GiB on a 32-bit machine.
	MemoryBytes int64
	// Depth bounds how far cells and structs nest. The default is 64.
	Depth int
}

// Validate reports a negative limit.
func (l Limits) Validate() error {
	_, err := input.NewBudget(input.Limits(l))
	return err
}
