package dataset

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/semg-go/semg/dataset/internal/array"
	"github.com/semg-go/semg/dataset/internal/c3d"
	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/edf"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/matfile"
	"github.com/semg-go/semg/dataset/internal/text"
	"github.com/semg-go/semg/dataset/internal/wav"
	"github.com/semg-go/semg/dataset/internal/wfdb"
	"github.com/semg-go/semg/dataset/internal/xdf"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/npz"
)

// formats is tried in order. What none matches is read as delimited text.
var formats = []format.Format{
	{Match: isRefused, Open: refuse},
	{Match: edf.Match, Open: edf.Open},
	{Match: wav.Match, Open: wav.Open},
	{Match: magic(npz.Magic), Open: array.OpenNPY},
	{Match: magic("PK\x03\x04"), Open: array.OpenNPZ},
	{Match: matfile.Match, Open: array.OpenMAT},
	{Match: c3d.Match, Open: c3d.Open},
	{Match: magic("XDF:"), Open: xdf.Open},
	{Match: wfdb.Match, Open: wfdb.Open},
}

// RegisterFormat adds a format to those that [ReadFile], [Open] and [ReadTrials]
// recognise, ahead of them. Call it from an init function.
//
// Match gets up to 4096 bytes from the start of a file, after any gzip. Decode
// reads the file, and returns all its columns as the Signal, with what the file
// declares of each in Channels. The rate is 0 if the file states none. The
// [Options] then apply as for any format.
func RegisterFormat(name FileFormat, match func(head []byte) bool, decode func(io.Reader, Limits) (*Recording, error)) error {
	if name == "" || match == nil || decode == nil {
		return fmt.Errorf("%w: the format %q needs a name and both functions", emg.ErrConfig, name)
	}
	format.Register(format.Format{Match: match, Open: func(f *format.File) (*format.Table, error) {
		rec, err := decode(f, Limits(f.Limits))
		if err != nil {
			return nil, err
		}
		return rec.table(f, name)
	}})
	return nil
}

// table offers what a registered format has decoded.
func (rec *Recording) table(f *format.File, name FileFormat) (*format.Table, error) {
	if rec == nil || rec.Signal.ValidateShape() != nil || len(rec.Channels) > rec.Signal.Channels || len(rec.Labels) > 0 && len(rec.Labels) != rec.Signal.Len() {
		return nil, fmt.Errorf("%w: the %s decoder gave no signal, or Channels or Labels that do not fit it", ErrFormat, name)
	}
	t := &column.Table{Columns: make([]column.Column, rec.Signal.Channels), Rates: []float64{rec.Signal.Rate}}
	for j, c := range rec.Channels {
		t.Columns[j] = column.Column{Name: c.Name, Unit: c.Unit, Role: column.Role(c.Role)}
	}
	f.Classes, f.Warnings = rec.Classes, slices.Clone(rec.Warnings)
	return f.Rows(string(name), t, func(b *format.Block) error {
		for _, e := range rec.Events {
			b.Events = append(b.Events, format.Event(e))
		}
		b.Signal.Data, b.Labels = rec.Signal.Data, rec.Labels
		return io.EOF
	}), nil
}

// open recognises the content of a file and reads up to its samples.
func open(f *format.File) (*format.Table, error) {
	head, err := f.Peek(format.HeadSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if t, err := wfdb.OpenByHeader(f, head); t != nil || err != nil {
		return t, err
	}
	for _, known := range slices.Concat(format.Register(), formats) {
		if known.Match(head) {
			return known.Open(f)
		}
	}
	t, err := text.Open(f)
	return t, wfdb.MissHeader(f, nameByExtension(f.Path, err))
}
