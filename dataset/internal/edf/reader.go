package edf

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/binnum"
	"github.com/semg-go/semg/internal/input"
)

// A reader reads EDF or BDF, a record at a time.
type reader struct {
	src     *format.File
	content io.Reader // from the first record on
	Header
	column.Selection
	columns  []column.Column
	samples  int   // of the signal in a record
	records  int64 // read so far
	triggers []trigger
	clock    timeline
	record   []byte
	digital  []float64
}

// A trigger is a signal of event codes.
type trigger struct {
	Signal
	last float64
}

// Open reads EDF or BDF up to its records.
func Open(s *format.File) (*format.Table, error) {
	h, err := ReadHeader(s)
	if err != nil {
		return nil, err
	}
	const workBytes = 16 // for each byte of a record
	if err := s.Budget.Check(h.RecordBytes, workBytes); err != nil {
		return nil, fmt.Errorf("a record of %d bytes: %w", h.RecordBytes, err)
	}
	columns, err := s.NewColumns(int64(len(h.Signals)), column.Column{})
	if err != nil {
		return nil, err
	}
	r, name := &reader{src: s, Header: h}, map[int]string{2: "EDF", 3: "BDF"}[h.Width]
	typed := slices.ContainsFunc(h.Signals, func(s Signal) bool { return plainTypes[s.labelType()] != "" })
	for i, signal := range h.Signals {
		columns[i] = r.describe(signal, typed)
	}
	r.columns = columns
	return &format.Table{Format: name, Table: &column.Table{Columns: columns}, Start: r.start}, r.profile()
}

func (r *reader) start(chosen column.Selection) (format.Decoder, error) {
	s, h, columns := r.src, r.Header, r.columns
	r.Selection = chosen
	if err := r.check(columns); err != nil {
		return nil, err
	}
	r.clock = timeline{src: s, Header: h, samples: float64(r.samples)}
	for i, signal := range h.Signals {
		switch {
		case signal.Samples == 0:
		case signal.IsAnnotations():
			r.clock.lists = append(r.clock.lists, signal)
		case isStatus(signal), columns[i].Role == column.Event && (signal.Gain == 1 || columns[i].Steady()):
			r.triggers = append(r.triggers, trigger{Signal: signal})
		}
	}
	s.Declare(float64(h.Records)*float64(r.samples), r.Selection)
	return format.Batches(r.Selection, r.next), nil
}

// isStatus recognises BioSemi's channel, whose low 16 bits are trigger inputs.
func isStatus(s Signal) bool { return strings.EqualFold(s.Label, "Status") }

// The label of an EDF+ signal starts with its type. Some types could as well be
// short for a muscle, and count only in a file that has others.
var (
	plainTypes = map[string]column.Role{"EMG": column.EMG, "EEG": column.Biosignal, "ECG": column.Biosignal, "EKG": column.Biosignal, "EOG": column.Biosignal}
	rareTypes  = map[string]column.Role{
		"ERG": column.Biosignal, "MEG": column.Biosignal, "MCG": column.Biosignal, "EP": column.Biosignal, "RESP": column.Biosignal,
		"SAO2": column.Biosignal, "LIGHT": column.Other, "SOUND": column.Other, "EVENT": column.Event,
	}
)

func (s Signal) labelType() string {
	word, _, _ := strings.Cut(s.Label, " ")
	return strings.ToUpper(word)
}

// profile reads the first records ahead, and sums up the values of each signal whose
// name they may bear out.
func (r *reader) profile() error {
	const aheadBytes, most = 64 << 10, 2048
	size := int(r.RecordBytes)
	ahead, err := input.Take(nil, r.src, size*max(1, aheadBytes/max(1, size)))
	r.content = io.MultiReader(bytes.NewReader(ahead), r.src)
	for i, s := range r.Signals {
		c := &r.columns[i]
		if c.Role != "" || column.RoleOf(c.Name) == column.Signal {
			continue
		}
		for r.record = ahead; len(r.record) >= size && c.Numbers < most; r.record = r.record[size:] {
			for _, v := range r.codes(s) {
				c.Add(v, c.Numbers)
			}
		}
	}
	r.record = nil
	return err
}

func (r *reader) describe(s Signal, typed bool) column.Column {
	c := column.Column{Name: s.Label, Unit: s.Unit, Type: s.Transducer}
	switch name, written := writtenName(s); {
	case s.IsAnnotations():
		return column.Column{Name: s.Label, Role: column.Event, Reason: "read as events"}
	case s.Samples == 0:
		c.Role, c.Reason = column.Other, "it has no samples"
	case isStatus(s):
		c.Role, c.Reason = column.Event, "read as events"
	case math.IsNaN(s.Offset):
		if c.Role, c.Reason = column.Other, "its physical and digital ranges give no scale"; len(r.src.Columns) == 0 {
			r.src.Warnf("the signal %q is left out, as %s", s.Label, c.Reason)
		}
	case written:
		c.Name, c.Role = name, column.EMG
	case plainTypes[s.labelType()] != "":
		c.Type = s.labelType()
	case typed:
		c.Role = rareTypes[s.labelType()]
	}
	if r.Duration > 0 {
		c.Rate = float64(s.Samples) / r.Duration
	}
	return c
}

// check reports a chosen signal that cannot be read beside the others.
func (r *reader) check(columns []column.Column) error {
	r.samples = r.Signals[r.Channels[0]].Samples
	for k, i := range append(slices.Clip(r.Channels), r.Label) {
		if i < 0 {
			break
		}
		switch s := r.Signals[i]; {
		case s.IsAnnotations() || s.Samples == 0:
			return fmt.Errorf("%w: %s holds no samples; annotations are read as events", emg.ErrConfig, columns[i])
		case math.IsNaN(s.Offset) && !isStatus(s):
			return fmt.Errorf("%w: the physical and digital ranges of %s give no scale; leave it out with Options.Columns", input.ErrFormat, columns[i])
		case s.Samples != r.samples && k < len(r.Channels):
			return fmt.Errorf("%w: %w: a record has %d samples of %s and %d of %s; choose with Options.Columns",
				input.ErrAmbiguous, emg.ErrRate, r.samples, columns[r.Channels[0]], s.Samples, columns[i])
		case s.Gain == 0:
			r.src.Warnf("%s has an empty physical range, so it is constant", columns[i])
		}
	}
	return nil
}

func (r *reader) next(b *format.Block) (err error) {
	if r.Records > 0 && r.records == r.Records {
		return r.end(b)
	}
	if r.record, err = input.Take(r.record, r.content, int(r.RecordBytes)); err != nil {
		return err
	}
	if int64(len(r.record)) < r.RecordBytes {
		if r.Records > 0 {
			return fmt.Errorf("%w: it holds %d of its %d records; a Reader gives those", input.ErrTruncated, r.records, r.Records)
		}
		if len(r.record) > 0 {
			r.src.Warnf("the file ends inside a record, which is left out")
		}
		return r.end(b)
	}
	if err := r.clock.read(b, r.record, r.records); err != nil {
		return err
	}
	r.records++

	r.appendTriggers(b)
	if err := r.appendLabels(b); err != nil {
		return err
	}
	n := r.samples * len(r.Channels)
	if err := r.src.Budget.Check(int64(r.samples), 8*int64(len(r.Channels))); err != nil {
		return err
	}
	b.Signal.Data = slices.Grow(b.Signal.Data, n)[:n]
	for c, i := range r.Channels {
		s := r.Signals[i]
		for k, v := range r.values(s) {
			b.Signal.Data[k*len(r.Channels)+c] = s.Gain*v + s.Offset
		}
	}
	r.dropPadding(b)
	return nil
}

// dropPadding ends the signal where [Write] says that it filled up the last record.
func (r *reader) dropPadding(b *format.Block) {
	last := len(b.Events) - 1
	if r.records != r.Records || last < 0 || b.Events[last].Text != padding {
		return
	}
	if n := b.Events[last].Span.Start - b.Start; n > 0 && n < int64(r.samples) {
		b.Signal.Data, b.Labels, b.Events = b.Signal.Data[:int(n)*len(r.Channels)], b.Labels[:min(int(n), len(b.Labels))], b.Events[:last]
	}
}

// values returns the digital values of s in the record, until the next call.
func (r *reader) values(s Signal) []float64 {
	r.digital = binnum.Type{Kind: binnum.Int, Size: r.Width}.Append(r.digital[:0], r.record[s.Start:][:s.Samples*r.Width])
	return r.digital
}

// codes returns the values of a signal that holds whole numbers. Scaling may
// have moved each by up to a digital step.
func (r *reader) codes(s Signal) []float64 {
	codes, status := r.values(s), isStatus(s)
	for i, v := range codes {
		if status {
			codes[i] = float64(uint16(int32(v)))
		} else if codes[i] = s.Gain*v + s.Offset; math.Abs(codes[i]-math.Round(codes[i])) <= math.Abs(s.Gain) {
			codes[i] = math.Round(codes[i])
		}
	}
	return codes
}

// appendLabels gives each sample the label that holds at its time.
func (r *reader) appendLabels(b *format.Block) error {
	if r.Label < 0 {
		return nil
	}
	codes := r.codes(r.Signals[r.Label])
	for i := range int64(r.samples) {
		if err := r.src.AppendLabel(b, codes[i*int64(len(codes))/int64(r.samples)]); err != nil {
			return err
		}
	}
	return nil
}

// appendTriggers adds an event wherever a trigger takes a new code other than 0.
func (r *reader) appendTriggers(b *format.Block) {
	for k := range r.triggers {
		t := &r.triggers[k]
		for i, code := range r.codes(t.Signal) {
			if code != t.last && code != 0 {
				at := b.Start + int64(i)*int64(r.samples)/int64(t.Samples)
				b.Events = append(b.Events, format.PointEvent(at, strconv.FormatFloat(code, 'f', -1, 64)))
			}
			t.last = code
		}
	}
}

func (r *reader) end(b *format.Block) error {
	r.clock.flush(b)
	left, err := input.Skip(r.content, math.MaxInt64)
	if left > 0 {
		r.src.Warnf("%d bytes after the %d declared records are not read", left, r.Records)
	}
	return cmp.Or(err, io.EOF)
}
