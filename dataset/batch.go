package dataset

import (
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
)

// batchValues is about how many numbers a binary format reads at a time.
const batchValues = 1 << 14

// A batcher is the decoder of a format that is read in pieces of its own size.
type batcher struct {
	// next appends a piece to an empty block whose Start is set. It may give
	// samples and events together with an error.
	next   func(*Block) error
	held   Block
	used   int // samples of held
	events int // of held, that have been given
	err    error
}

func newBatcher(c choice, next func(*Block) error) *batcher {
	return &batcher{next: next, held: Block{Signal: emg.Signal{Channels: len(c.channels)}}}
}

func (d *batcher) decode(b *Block, n int) error {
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

// appendRows appends the chosen columns of rows of a width to b, which is empty.
func (s *source) appendRows(b *Block, c choice, rows []float64, width int) error {
	b.Signal.Data = slices.Grow(b.Signal.Data, len(rows)/width*min(width, len(c.channels)))
	for ; len(rows) >= width; rows = rows[width:] {
		if c.label >= 0 {
			if err := s.appendLabel(b, rows[c.label]); err != nil {
				return err
			}
		}
		for _, column := range c.channels {
			b.Signal.Data = append(b.Signal.Data, rows[column])
		}
	}
	return nil
}

// appendLabel appends the label that a binary file stores as a number. Any other
// value is an error in a column that the caller asked for.
func (s *source) appendLabel(b *Block, v float64) error {
	label := emg.Unknown
	switch {
	case v == math.Trunc(v) && math.Abs(v) <= math.MaxInt32:
		label = emg.Label(v)
	case s.opt.LabelColumn != "" && !math.IsNaN(v):
		return fmt.Errorf("%w: sample %d has %v in Options.LabelColumn %q; labels are whole numbers of 32 bits",
			emg.ErrLabel, b.Start+int64(len(b.Labels)), v, s.opt.LabelColumn)
	default:
		s.warnf("labels that are missing, or not whole numbers of 32 bits, are read as unknown")
	}
	b.Labels = append(b.Labels, label)
	return nil
}

// nearestSample rounds a place in a recording, and keeps it from lying before
// the start or beyond what a number can hold.
func nearestSample(place float64) int64 {
	if !(place > 0) {
		return 0
	}
	return int64(math.Round(min(place, 1<<53)))
}

func pointEvent(sample int64, text string) Event {
	return Event{Span: emg.Span{Start: sample, End: sample}, Text: text}
}

// measuredRole returns the role of a channel that a converter has measured. A
// lead in volts may have a name such as T3, I or "target muscle", but one that
// is just "time" or "label" has been given the unit of its neighbours.
func measuredRole(name, unit string) Role {
	role := roleOf(name, unit)
	isWord := len(name) > 2 && !notLetters.MatchString(name)
	if voltage.MatchString(unit) && (role == RoleCounter || !isWord && (role == RoleClock || role == RoleLabel)) {
		return RoleSignal
	}
	return role
}

// newColumns returns n columns like one, within the limits.
func (s *source) newColumns(n int64, like Column) ([]Column, error) {
	const columnBytes = 512 // with its copies in the header
	if err := s.budget.Reserve(n, columnBytes); err != nil {
		return nil, fmt.Errorf("%d columns: %w", n, err)
	}
	return slices.Repeat([]Column{like}, int(n)), nil
}

// declare notes the size that a file claims for the chosen signal, which a read
// of the whole holds against the limits first.
func (s *source) declare(samples float64, c choice) {
	s.declared = nearestSample(samples * float64(len(c.channels)))
}

var errNoSamples = fmt.Errorf("%w: the file has no samples", emg.ErrEmpty)
