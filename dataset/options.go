package dataset

import (
	"fmt"
	"math"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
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
	// Variable is the array of a MAT or .npz file that holds the signal, such as
	// "emg" or "session.emg". Empty means the only candidate.
	Variable string
	// Layout tells which way an array, or a table without a header, lies.
	Layout Layout
	// Missing tells what becomes of a sample that lacks a finite value.
	Missing Missing
	Text    TextOptions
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

func (o Options) validate() error {
	switch t := o.Text; {
	case !(o.Rate >= 0) || math.IsInf(o.Rate, 0):
		return fmt.Errorf("%w: Options.Rate is %v; use a positive number of Hz, or 0 for the file's", emg.ErrRate, o.Rate)
	case o.Layout < DetectLayout || o.Layout > ChannelsInRows:
		return fmt.Errorf("%w: Options.Layout is %d; use one of the Layout constants", emg.ErrConfig, o.Layout)
	case o.Missing < RefuseMissing || o.Missing > DropMissing:
		return fmt.Errorf("%w: Options.Missing is %d; use one of the Missing constants", emg.ErrConfig, o.Missing)
	case t.Separator != 0 && !strings.ContainsRune(",;\t| ", t.Separator):
		return fmt.Errorf("%w: Options.Text.Separator is %q; use a comma, semicolon, tab, bar or space", emg.ErrConfig, t.Separator)
	case t.Decimal != 0 && t.Decimal != '.' && t.Decimal != ',':
		return fmt.Errorf("%w: Options.Text.Decimal is %q; use a point or a comma", emg.ErrConfig, t.Decimal)
	case t.HeaderLine < NoHeader:
		return fmt.Errorf("%w: Options.Text.HeaderLine is %d; count from 1, or use NoHeader", emg.ErrConfig, t.HeaderLine)
	}
	return nil
}

func (o Options) forFormats() format.Options {
	return format.Options{
		Request:  column.Request{Rate: o.Rate, Columns: o.Columns, LabelColumn: o.LabelColumn},
		Variable: o.Variable, Layout: format.Layout(o.Layout), RefuseMissing: o.Missing == RefuseMissing,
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
