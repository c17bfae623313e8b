package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/emg"
)

// BatchValues is about how many numbers a binary format reads at a time.
const BatchValues = 1 << 14

type batcher struct {
	next   func(*Block) error
	held   Block
	used   int // samples of held
	events int // of held, that have been given
	err    error
}

// Batches returns the Decoder of a format that is read in pieces of its own size.
// Next appends a piece to an empty block whose Start is set. It may give samples
// and events together with an error.
func Batches(c column.Selection, next func(*Block) error) Decoder {
	return &batcher{next: next, held: Block{Signal: emg.Signal{Channels: len(c.Channels)}}}
}

func (d *batcher) Decode(b *Block, n int) error {
	h := &d.held
	for d.used == h.Signal.Len() {
		b.Events = append(b.Events, h.Events[d.events:]...)
		h.Signal.Data, h.Labels, h.Events, d.used, d.events = h.Signal.Data[:0], h.Labels[:0], h.Events[:0], 0, 0
		if d.err != nil {
			return d.err
		}
		h.Start = b.Start
		d.err = d.next(h)
	}
	end := min(d.used+n, h.Signal.Len())
	b.Signal.Data = append(b.Signal.Data, h.Signal.Slice(d.used, end).Data...)
	if len(h.Labels) > 0 {
		b.Labels = append(b.Labels, h.Labels[d.used:end]...)
	}
	for d.used = end; d.events < len(h.Events) && h.Events[d.events].Span.Start < h.Start+int64(end); d.events++ {
		b.Events = append(b.Events, h.Events[d.events])
	}
	return nil
}

// Rows returns the Table of a format that is rows of numbers. Next appends whole
// rows to b.Signal.Data, as for [Batches], with a number for every column.
func (f *File) Rows(name string, t *column.Table, next func(b *Block) error) *Table {
	var all Block
	return &Table{Format: name, Table: t, Start: func(c column.Selection) (Decoder, error) {
		return Batches(c, func(b *Block) error {
			all = Block{Signal: emg.Signal{Data: all.Signal.Data[:0]}}
			err := next(&all)
			if b.Events = append(b.Events, all.Events...); c.Label < 0 {
				b.Labels = append(b.Labels, all.Labels...)
			}
			return cmp.Or(f.AppendRows(b, c, all.Signal.Data, len(t.Columns)), err)
		}), nil
	}}
}

// AppendRows appends the chosen columns of rows of a width to b, which is empty.
func (f *File) AppendRows(b *Block, c column.Selection, rows []float64, width int) error {
	b.Signal.Data = slices.Grow(b.Signal.Data, len(rows)/width*min(width, len(c.Channels)))
	for ; len(rows) >= width; rows = rows[width:] {
		if c.Label >= 0 {
			if err := f.AppendLabel(b, rows[c.Label]); err != nil {
				return err
			}
		}
		for _, j := range c.Channels {
			b.Signal.Data = append(b.Signal.Data, rows[j])
		}
	}
	return nil
}

// AppendLabel appends the label that a binary file stores as a number. Any other
// value is an error in a column that the caller asked for.
func (f *File) AppendLabel(b *Block, v float64) error {
	label := emg.Unknown
	switch {
	case v == math.Trunc(v) && math.Abs(v) <= math.MaxInt32:
		label = emg.Label(v)
	case f.LabelColumn != "" && !math.IsNaN(v):
		return fmt.Errorf("%w: sample %d has %v in Options.LabelColumn %q; labels are whole numbers of 32 bits",
			emg.ErrLabel, b.Start+int64(len(b.Labels)), v, f.LabelColumn)
	default:
		f.Warnf("labels that are missing, or not whole numbers of 32 bits, are read as unknown")
	}
	b.Labels = append(b.Labels, label)
	return nil
}

// NearestSample rounds a position in a recording, and keeps it from lying before
// the start or beyond what a number can hold.
func NearestSample(position float64) int64 {
	if !(position > 0) {
		return 0
	}
	return int64(math.Round(min(position, 1<<53)))
}

// PointEvent returns an event without a duration.
func PointEvent(sample int64, text string) Event {
	return Event{Span: emg.Span{Start: sample, End: sample}, Text: text}
}
