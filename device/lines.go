package device

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/textfile"
)

// Lines describes a sensor that prints a line of text for each sample. The cells
// of a line are, in order: the counter if there is one, Leading others, the
// channels, and Trailing others.
//
// Commas, semicolons, tabs, bars or spaces part the cells; the first good line
// settles which. The text is ASCII or UTF-8, with or without a byte-order mark.
// Lines end in LF, CR LF or CR, and blank ones are ignored.
type Lines struct {
	Channels int
	Rate     float64 // samples a second
	// Leading and Trailing are the cells to ignore before and after the channels,
	// such as a clock or a label.
	Leading, Trailing int
	// CounterPeriod says that the first cell counts the lines, and returns to 0 at
	// this value. Use 1<<32 if it never does. 0 means that there is no counter.
	CounterPeriod int64
	// Skip is the lines to drop unread at the start. Set 1 for a header of numbers,
	// or for a sensor that is already sending, whose first number may be cut.
	Skip int
	// DecimalComma says that numbers are written 1,5 and not 1.5.
	DecimalComma bool
}

// Validate reports a field that is out of range.
func (l Lines) Validate() error {
	if l.Skip < 0 {
		return fmt.Errorf("%w: Skip is %d; it must not be negative", emg.ErrConfig, l.Skip)
	}
	return validateRecords(l.format(), l.CounterPeriod, l.Leading, l.Trailing)
}

func (l Lines) format() emg.Format { return emg.Format{Channels: l.Channels, Rate: l.Rate} }

// Stage returns the decoder for one stream. It takes bytes in pieces of any size,
// and emits each sample as soon as its line ends.
//
// The stream begins with the first good line. After that a garbled or lost line
// becomes a sample of NaN, for filter.Gaps to repair, so that later samples keep
// their places. Each fault goes to report, and wraps [ErrFormat], [ErrMissing] or
// [ErrTruncated]. Only a header or a partial line at the very start is skipped
// without one. If report is nil, Process returns the first fault of its input,
// after it has emitted the samples.
func (l Lines) Stage(report func(error)) emg.Stage[[]byte, emg.Signal] {
	d := &lineDecoder{Lines: l, first: l.Leading, timeline: newTimeline(l.format(), 1, l.CounterPeriod, report, l.Validate())}
	if l.CounterPeriod > 0 {
		d.first++
	}
	d.width = d.first + l.Channels + l.Trailing
	return d
}

type lineDecoder struct {
	Lines
	first, width int // the index of the first channel, and the cells in a line
	timeline     timeline

	line      []byte // so far
	overlong  bool
	afterCR   bool
	number    int64 // lines ended
	written   bool  // whether any of them was read and not blank
	separator byte  // 0 until the first good line

	cells  [][]byte
	digits []byte
	values []float64
	count  int64
}

func (d *lineDecoder) Process(p []byte, emit func(emg.Signal) error) error {
	if d.timeline.invalid != nil {
		return d.timeline.invalid
	}
	d.timeline.emit = emit
	longest := 4096 + 64*d.width
	for _, b := range p {
		switch {
		case b == '\n' && d.afterCR:
		case b == '\n' || b == '\r':
			d.endLine()
		case len(d.line) < longest:
			d.line = append(d.line, b)
		case !d.overlong:
			d.overlong = true
			d.timeline.faultf(ErrFormat, "line %d has no end within %d bytes", d.number+1, longest)
		}
		d.afterCR = b == '\r'
	}
	return d.timeline.finish()
}

func (d *lineDecoder) Flush(emit func(emg.Signal) error) error {
	d.timeline.emit = emit
	if line := d.trimmed(); len(line) > 0 {
		d.timeline.faultf(ErrTruncated, "line %d, %.60q, has no line end and may be cut; it is left out", d.number+1, line)
	} else if d.written && d.timeline.placed == 0 {
		d.timeline.faultf(ErrMissing, "no good line of %d cells among %d", d.width, d.number)
	}
	d.line, d.overlong, d.afterCR, d.number, d.written, d.separator = d.line[:0], false, false, 0, false, 0
	return d.timeline.flush()
}

func (d *lineDecoder) trimmed() []byte {
	return bytes.TrimSpace(bytes.TrimPrefix(d.line, []byte("\ufeff")))
}

func (d *lineDecoder) endLine() {
	line, overlong := d.trimmed(), d.overlong
	d.line, d.overlong = d.line[:0], false
	if d.number++; d.number <= int64(d.Skip) || len(line) == 0 && !overlong {
		return
	}
	opening := !d.written
	d.written = true
	if !overlong && d.read(line) {
		d.timeline.put(d.values, d.count)
		return
	}
	separator := d.separator
	if separator == 0 {
		separator = textfile.Separator(line)
	}
	d.cells = textfile.Cells(d.cells, line, separator)
	// Lines that have lost the ends between them count as several.
	d.timeline.lost += int64(max((len(d.cells)+d.width/2)/d.width, 1))
	switch {
	case overlong: // reported when it outgrew the limit
	case opening && d.opens():
		d.checkNames()
	default:
		d.timeline.faultf(ErrFormat, "line %d, %.60q, %s", d.number, line, d.flaw(line))
	}
}

// read puts a good line in values and count.
func (d *lineDecoder) read(line []byte) bool {
	if d.separator != 0 {
		return d.readWith(line, d.separator)
	}
	for _, separator := range []byte(";\t|, ") {
		if d.readWith(line, separator) {
			d.separator = separator
			return true
		}
	}
	return false
}

func (d *lineDecoder) readWith(line []byte, separator byte) bool {
	d.cells = textfile.Cells(d.cells, line, separator)
	return len(d.cells) == d.width && d.badCell() < 0
}

// badCell parses a full line's cells, and returns the first that fails, or -1.
func (d *lineDecoder) badCell() int {
	if d.CounterPeriod > 0 {
		v, ok := d.parse(d.cells[0])
		if !ok || v < 0 || v > 1<<53 || v != math.Trunc(v) {
			return 0
		}
		d.count = int64(v) % d.CounterPeriod
	}
	d.values = d.values[:0]
	for i := d.first; i < d.first+d.Channels; i++ {
		v, ok := d.parse(d.cells[i])
		if !ok {
			return i
		}
		d.values = append(d.values, v)
	}
	return -1
}

// parse refuses the other decimal mark, which may be a separator or group thousands.
func (d *lineDecoder) parse(cell []byte) (float64, bool) {
	comma := bytes.IndexByte(cell, ',')
	if d.DecimalComma && bytes.IndexByte(cell, '.') >= 0 || !d.DecimalComma && comma >= 0 {
		return 0, false
	}
	if comma >= 0 {
		d.digits = append(d.digits[:0], cell...)
		cell, d.digits[comma] = d.digits, '.'
	}
	return textfile.Number(cell)
}

// opens reports whether the cells look like a header, or like the end of a line.
func (d *lineDecoder) opens() bool {
	return len(d.cells) < d.width || !slices.ContainsFunc(d.cells, func(cell []byte) bool {
		_, ok := textfile.Number(cell)
		return ok
	})
}

// checkNames reports a header that names a channel as something else.
func (d *lineDecoder) checkNames() {
	for i := d.first; i < d.first+d.Channels && len(d.cells) == d.width; i++ {
		if name := string(d.cells[i]); notChannel(name) {
			d.timeline.faultf(ErrFormat, "cell %d is read as a channel, but the header calls it %.60q; check Leading and Trailing", i+1, name)
		}
	}
}

// flaw says what is wrong with a line and its cells.
func (d *lineDecoder) flaw(line []byte) string {
	if bytes.IndexByte(line, 0) >= 0 {
		return "has NUL bytes, as UTF-16, binary frames or a wrong baud rate give; send ASCII or UTF-8"
	}
	if len(d.cells) != d.width {
		return fmt.Sprintf("has %d cells, not %d; if all lines do, check Channels, Leading, Trailing and DecimalComma", len(d.cells), d.width)
	}
	return fmt.Sprintf("has no valid number in cell %d; if no line has, check Leading and DecimalComma", d.badCell()+1)
}
