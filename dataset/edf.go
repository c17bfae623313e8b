package dataset

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/dataset/internal/edf"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/binnum"
	"github.com/semg-go/semg/internal/input"
)

// An edfReader reads EDF or BDF, a record at a time.
type edfReader struct {
	src *source
	edf.Header
	choice
	samples  int   // of the signal in a record
	records  int64 // read so far
	triggers []edfTrigger
	clock    edfClock
	record   []byte
	digital  []float64
}

// An edfTrigger is a signal of event codes.
type edfTrigger struct {
	edf.Signal
	last float64
}

func openEDF(s *source) (decoder, error) {
	h, err := edf.ReadHeader(s)
	if err != nil {
		return nil, err
	}
	const workBytes = 16 // for each byte of a record
	if err := s.budget.Check(h.RecordBytes, workBytes); err != nil {
		return nil, fmt.Errorf("a record of %d bytes: %w", h.RecordBytes, err)
	}
	columns, err := s.newColumns(int64(len(h.Signals)), Column{})
	if err != nil {
		return nil, err
	}
	r, format := &edfReader{src: s, Header: h}, FormatEDF
	if h.Width == 3 {
		format = FormatBDF
	}
	for i, signal := range h.Signals {
		columns[i] = r.column(signal)
	}
	if r.choice, err = s.choose(format, columns); err != nil {
		return nil, err
	}
	if err := r.check(columns); err != nil {
		return nil, err
	}
	r.clock = edfClock{src: s, Header: h, samples: float64(r.samples)}
	for i, signal := range h.Signals {
		switch {
		case signal.Samples == 0:
		case signal.IsAnnotations():
			r.clock.lists = append(r.clock.lists, signal)
		case isStatus(signal), columns[i].Role == RoleEvent && signal.Gain == 1:
			r.triggers = append(r.triggers, edfTrigger{Signal: signal})
		}
	}
	s.declare(float64(h.Records)*float64(r.samples), r.choice)
	return newBatcher(r.choice, r.next), nil
}

// isStatus recognises BioSemi's channel, whose low 16 bits are trigger inputs.
func isStatus(s edf.Signal) bool { return strings.EqualFold(s.Label, "Status") }

func (r *edfReader) column(s edf.Signal) Column {
	c := Column{Name: s.Label, Unit: s.Unit, Role: measuredRole(s.Label, s.Unit)}
	switch transducer := roleOf(s.Transducer, ""); {
	case s.IsAnnotations():
		return Column{Name: s.Label, Role: RoleEvent, Reason: "read as events"}
	case s.Samples == 0:
		c.Role, c.Reason = RoleOther, "it has no samples"
	case isStatus(s):
		c.Role, c.Reason = RoleEvent, "read as events"
	case c.Role == RoleSignal && slices.Contains([]Role{RoleEMG, RoleMotion, RoleBiosignal}, transducer):
		c.Role = transducer
	}
	if r.Duration > 0 {
		c.Rate = float64(s.Samples) / r.Duration
	}
	return c
}

// check reports a chosen signal that cannot be read beside the others.
func (r *edfReader) check(columns []Column) error {
	r.samples = r.Signals[r.channels[0]].Samples
	for k, i := range append(slices.Clip(r.channels), r.label) {
		if i < 0 {
			break
		}
		switch s := r.Signals[i]; {
		case s.IsAnnotations() || s.Samples == 0:
			return fmt.Errorf("%w: %s holds no samples; annotations are read as events", emg.ErrConfig, columns[i])
		case math.IsNaN(s.Offset) && !isStatus(s):
			return fmt.Errorf("%w: the physical and digital ranges of %s give no scale; leave it out with Options.Columns", ErrFormat, columns[i])
		case s.Samples != r.samples && k < len(r.channels):
			return fmt.Errorf("%w: %w: a record has %d samples of %s and %d of %s; choose with Options.Columns",
				ErrAmbiguous, emg.ErrRate, r.samples, columns[r.channels[0]], s.Samples, columns[i])
		case s.Gain == 0:
			r.src.warnf("%s has an empty physical range, so it is constant", columns[i])
		}
	}
	return nil
}

func (r *edfReader) next(b *Block) (err error) {
	if r.Records > 0 && r.records == r.Records {
		return r.end(b)
	}
	if r.record, err = input.Take(r.record, r.src, int(r.RecordBytes)); err != nil {
		return err
	}
	if int64(len(r.record)) < r.RecordBytes {
		if r.Records > 0 {
			return fmt.Errorf("%w: it holds %d of its %d records; a Reader gives those", ErrTruncated, r.records, r.Records)
		}
		if len(r.record) > 0 {
			r.src.warnf("the file ends inside a record, which is left out")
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
	n := r.samples * len(r.channels)
	if err := r.src.budget.Check(int64(r.samples), 8*int64(len(r.channels))); err != nil {
		return err
	}
	b.Signal.Data = slices.Grow(b.Signal.Data, n)[:n]
	for c, i := range r.channels {
		s := r.Signals[i]
		for k, v := range r.values(s) {
			b.Signal.Data[k*len(r.channels)+c] = s.Gain*v + s.Offset
		}
	}
	return nil
}

// values returns the digital values of s in the record, until the next call.
func (r *edfReader) values(s edf.Signal) []float64 {
	r.digital = binnum.Type{Kind: binnum.Int, Size: r.Width}.Append(r.digital[:0], r.record[s.Start:][:s.Samples*r.Width])
	return r.digital
}

// codes returns the values of a signal that holds whole numbers. Scaling may
// have moved each by up to a digital step.
func (r *edfReader) codes(s edf.Signal) []float64 {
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
func (r *edfReader) appendLabels(b *Block) error {
	if r.label < 0 {
		return nil
	}
	codes := r.codes(r.Signals[r.label])
	for i := range int64(r.samples) {
		if err := r.src.appendLabel(b, codes[i*int64(len(codes))/int64(r.samples)]); err != nil {
			return err
		}
	}
	return nil
}

// appendTriggers adds an event wherever a trigger takes a new code other than 0.
func (r *edfReader) appendTriggers(b *Block) {
	for k := range r.triggers {
		t := &r.triggers[k]
		for i, code := range r.codes(t.Signal) {
			if code != t.last && code != 0 {
				at := b.Start + int64(i)*int64(r.samples)/int64(t.Samples)
				b.Events = append(b.Events, pointEvent(at, strconv.FormatFloat(code, 'f', -1, 64)))
			}
			t.last = code
		}
	}
}

func (r *edfReader) end(b *Block) error {
	r.clock.flush(b)
	left, err := input.Skip(r.src, math.MaxInt64)
	if left > 0 {
		r.src.warnf("%d bytes after the %d declared records are not read", left, r.Records)
	}
	return cmp.Or(err, io.EOF)
}
