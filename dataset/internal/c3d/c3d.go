// Package c3d reads the analog channels and the events of C3D files.
//
// A file is blocks of 512 bytes: a header, the parameters, and then frames. A
// frame has four numbers for each point, and then samples of all the channels.
package c3d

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
	"github.com/semg-go/semg/internal/input"
)

const blockSize = 512

// Match reports whether a file that starts with head is C3D. Its mark is one
// byte, so the header must also be largely empty, and the processor known.
func Match(head []byte) bool {
	if len(head) < blockSize || head[0] < 2 || head[1] != 0x50 || bytes.Count(head[:blockSize], []byte{0}) < blockSize/4 {
		return false
	}
	i := (int(head[0])-1)*blockSize + 3
	return i >= len(head) || processor(head[i]) >= intel && processor(head[i]) <= mips
}

type reader struct {
	parameters
	src    *format.File
	header []byte

	points, channels, perFrame int
	floats, unsigned           bool
	offsets, scales            []float64
	frames, read               int64 // frames is -1 if the file does not tell
	raw                        []byte
}

// Open reads a file that Match accepts up to its frames.
func Open(f *format.File) (*format.Table, error) {
	r := &reader{src: f}
	if err := r.readParameters(); err != nil {
		return nil, err
	}
	if err := r.measure(); err != nil {
		return nil, err
	}
	t := new(column.Table)
	var err error
	if t.Columns, err = r.describe(); err != nil {
		return nil, err
	}
	first := &format.Block{Events: r.events(t.Columns[0].Rate)}
	firstErr := r.next(first)
	t.Profile(first.Signal.Data, r.channels)
	table := f.Rows("C3D", t, func(b *format.Block) error {
		if first == nil {
			return r.next(b)
		}
		*b, first = *first, nil
		return firstErr
	})
	start := table.Start
	table.Start = func(chosen column.Selection) (format.Decoder, error) {
		f.Declare(float64(r.frames)*float64(r.perFrame), chosen)
		return start(chosen)
	}
	return table, nil
}

// headerWord returns a word of the header, counting from 1 as the specification does.
func (r *reader) headerWord(n int) int { return int(r.word(r.header[2*n-2:])) }

func (r *reader) headerFloat(n int) float64 { return r.float(r.header[2*n-2:]) }

func (r *reader) take(n int) ([]byte, error) {
	const workBytes = 32 // for each stored byte
	if err := r.src.Budget.Reserve(int64(n), workBytes); err != nil {
		return nil, fmt.Errorf("%d bytes of C3D parameters: %w", n, err)
	}
	b, err := input.Take(nil, r.src, n)
	if err == nil && len(b) < n {
		err = fmt.Errorf("%w: it ends before the frames of the C3D file", input.ErrTruncated)
	}
	return b, err
}

// readParameters reads up to the first frame, as writers miscount the blocks of parameters.
func (r *reader) readParameters() (err error) {
	head, _ := r.src.Peek(1) // as when it matched
	start := int(head[0])
	if r.header, err = r.take(start * blockSize); err != nil {
		return err
	}
	block := r.header[(start-1)*blockSize:]
	if r.processor = processor(block[3]); r.processor < intel || r.processor > mips {
		return fmt.Errorf("%w: the C3D file has the processor type %d", input.ErrFormat, block[3])
	}
	if r.headerWord(9) <= start {
		return fmt.Errorf("%w: the C3D header puts the frames at block %d, and the parameters at %d", input.ErrFormat, r.headerWord(9), start)
	}
	rest, err := r.take((r.headerWord(9) - start - 1) * blockSize)
	if err != nil {
		return err
	}
	var whole bool
	if r.parameters, whole = parseParameters(slices.Concat(block, rest)); !whole {
		r.src.Warnf("the C3D parameters are damaged from some point on; names, units or scales may be missing")
	}
	return nil
}

// measure finds the size of a frame and their count.
func (r *reader) measure() error {
	values := r.headerWord(3)
	r.points, r.perFrame, r.floats = r.headerWord(2), max(1, r.headerWord(10)), r.headerFloat(7) < 0
	if r.channels = int(min(format.NearestSample(r.number("ANALOG:USED", float64(values/r.perFrame))), math.MaxUint16)); r.channels == 0 || values == 0 {
		return fmt.Errorf("%w: the C3D file has no analog channels, only %d points; export it again with the devices", input.ErrMissing, r.points)
	}
	if int64(r.channels)*int64(r.perFrame)&math.MaxUint16 != int64(values) {
		if r.perFrame = values / r.channels; values%r.channels != 0 {
			return fmt.Errorf("%w: a C3D frame has %d analog values for %d channels", input.ErrFormat, values, r.channels)
		}
	}
	if err := r.src.Budget.Check(int64(r.channels)*int64(r.perFrame)+4*int64(r.points), 32); err != nil {
		return fmt.Errorf("a frame of %d samples of %d channels: %w", r.perFrame, r.channels, err)
	}
	// The header counts to 65,535, and programs note a longer trial in three ways.
	r.frames = max(0, int64(r.headerWord(5)-r.headerWord(4)+1))
	start, end := r.longFrame("TRIAL:ACTUAL_START_FIELD"), r.longFrame("TRIAL:ACTUAL_END_FIELD")
	switch long := format.NearestSample(max(r.number("POINT:LONG_FRAMES", 0), r.number("POINT:FRAMES", 0))); {
	case end >= math.MaxUint16 && start <= end:
		r.frames = end - start + 1
	case long > math.MaxUint16:
		r.frames = long
	case r.headerWord(5) == math.MaxUint16:
		r.frames = -1
		r.src.Warnf("the C3D file is too long for its header, so it is read to its end, with any padding there")
	}
	return nil
}

func (r *reader) longFrame(name string) int64 {
	words := r.numbers(name, false)
	return format.NearestSample(at(words, 0, 0) + at(words, 1, 0)*(1<<16))
}

// shortest returns the decimal that a float of 32 bits was rounded from.
func shortest(v float64) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', -1, 32), 64)
	return v
}

func (r *reader) describe() ([]column.Column, error) {
	rate := shortest(r.headerFloat(11)) * float64(r.perFrame)
	if stated := shortest(r.number("ANALOG:RATE", rate)); column.SameRate(stated, rate) || !(rate > 0) {
		rate = stated
	} else {
		r.src.Warnf("ANALOG:RATE is %g Hz, but the frames give %g Hz, which is taken", stated, rate)
	}
	if !(rate > 0) || math.IsInf(rate, 0) {
		rate = 0
	}
	columns, err := r.src.NewColumns(int64(r.channels), column.Column{Rate: rate})
	r.unsigned = strings.EqualFold(at(r.texts("ANALOG:FORMAT"), 0, ""), "unsigned")
	offsets, scales := r.numbers("ANALOG:OFFSET", !r.unsigned), r.numbers("ANALOG:SCALE", true)
	if len(scales) < len(columns) {
		r.src.Warnf("the C3D file has scales for %d of its %d channels; the others are read as stored", len(scales), len(columns))
	}
	names, units, descriptions := r.texts("ANALOG:LABELS"), r.texts("ANALOG:UNITS"), r.texts("ANALOG:DESCRIPTIONS")
	general := r.number("ANALOG:GEN_SCALE", 1)
	for j := range columns {
		c := &columns[j]
		c.Name, c.Unit, c.Type = at(names, j, ""), at(units, j, ""), at(descriptions, j, "")
		if device, _, ok := strings.Cut(c.Type, "::"); ok { // as Nexus writes it
			c.Device = device
		}
		r.offsets, r.scales = append(r.offsets, at(offsets, j, 0)), append(r.scales, at(scales, j, 1)*general)
	}
	plates, perPlate := r.number("FORCE_PLATFORM:USED", 0), float64(at(r.named["FORCE_PLATFORM:CHANNEL"].dims, 0, 0))
	for i, number := range r.numbers("FORCE_PLATFORM:CHANNEL", true) {
		if float64(i) < plates*perPlate && number >= 1 && number <= float64(len(columns)) {
			columns[int(number)-1].Role, columns[int(number)-1].Reason = column.Motion, "a channel of a force plate"
		}
	}
	return columns, err
}

// events returns those of the parameters, or else of the header. Their times count
// from frame 1, and the file may start later.
func (r *reader) events(rate float64) (events []format.Event) {
	first, outside := max(1, int64(r.headerWord(4)), r.longFrame("TRIAL:ACTUAL_START_FIELD")), 0
	add := func(seconds float64, text string) {
		if sample := seconds*rate - float64(first-1)*float64(r.perFrame); sample > -0.5 && (r.frames < 0 || sample < float64(r.frames)*float64(r.perFrame)+0.5) {
			events = append(events, format.PointEvent(format.NearestSample(sample), text))
		} else {
			outside++
		}
	}
	times, names, contexts := r.numbers("EVENT:TIMES", true), r.texts("EVENT:LABELS"), r.texts("EVENT:CONTEXTS")
	used := r.number("EVENT:USED", float64(len(times)/2))
	for i := 0; i < len(times)/2 && float64(i) < used; i++ {
		add(60*times[2*i]+times[2*i+1], strings.TrimSpace(at(contexts, i, "")+" "+at(names, i, "")))
	}
	const countWord, timesWord, labelsWord, most, longLabels = 151, 153, 199, 18, 12345
	width := 2
	if r.headerWord(countWord-1) == longLabels {
		width = 4
	}
	for i := 0; !(used > 0) && r.headerWord(countWord) <= most && i < r.headerWord(countWord); i++ {
		add(r.headerFloat(timesWord+2*i), input.Text(r.header[2*labelsWord-2+i*width:][:width]))
	}
	if outside > 0 {
		r.src.Warnf("%d events lie outside the frames and are left out", outside)
	}
	slices.SortStableFunc(events, func(a, b format.Event) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return events
}

// next appends the samples of some frames, with all the channels.
func (r *reader) next(b *format.Block) (err error) {
	size := 2
	if r.floats {
		size = 4
	}
	skip := 4 * r.points * size
	frame := skip + r.channels*r.perFrame*size
	want := int64(max(1, format.BatchValues*size/frame))
	if r.frames >= 0 {
		want = min(want, r.frames-r.read)
	}
	if r.raw, err = input.Take(r.raw, r.src, int(want)*frame); err != nil {
		return err
	}
	for raw := r.raw; len(raw) >= frame; raw, r.read = raw[frame:], r.read+1 {
		for at := skip; at < frame; {
			for j, scale := range r.scales {
				b.Signal.Data, at = append(b.Signal.Data, (r.value(raw[at:])-r.offsets[j])*scale), at+size
			}
		}
	}
	switch short := len(r.raw) < int(want)*frame; {
	case short && r.frames >= 0:
		return fmt.Errorf("%w: it holds %d of its %d frames; a Reader gives those", input.ErrTruncated, r.read, r.frames)
	case short, r.read == r.frames:
		return io.EOF
	}
	return nil
}

func (r *reader) value(b []byte) float64 {
	switch {
	case r.floats:
		return r.float(b)
	case r.unsigned:
		return float64(r.word(b))
	}
	return float64(int16(r.word(b)))
}
