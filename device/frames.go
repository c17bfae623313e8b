package device

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/bits"

	"github.com/semg-go/semg/emg"
)

// SampleType is how a frame stores one channel's value. Integers are read as
// they are, without scaling.
type SampleType int

// The sample types. Signed integers are in two's complement.
const (
	Int16 SampleType = iota
	Uint16
	Int8
	Uint8
	Int24
	Uint24
	Int32
	Uint32
	Float32
	Float64
)

var typeBytes = [...]int{Int16: 2, Uint16: 2, Int8: 1, Uint8: 1, Int24: 3, Uint24: 3, Int32: 4, Uint32: 4, Float32: 4, Float64: 8}

// value returns the number that the low bytes of u store.
func (t SampleType) value(u uint64) float64 {
	switch t {
	case Float32:
		return float64(math.Float32frombits(uint32(u)))
	case Float64:
		return math.Float64frombits(u)
	case Int8, Int16, Int24, Int32:
		spare := 64 - 8*typeBytes[t]
		return float64(int64(u<<spare) >> spare)
	}
	return float64(u)
}

// Frames describes a sensor that sends binary frames of one size. A frame is, in
// order: Sync, the counter if there is one, Leading bytes, the samples with their
// channels side by side, and Trailing bytes.
//
// With Sync or Check, the decoder finds the frames wherever it joins the stream,
// and again after damage. With neither, a lost byte garbles all that follows.
type Frames struct {
	Channels  int
	Rate      float64 // samples a second
	Samples   int     // in a frame; 0 means 1
	Type      SampleType
	BigEndian bool   // of the samples and the counter
	Sync      []byte // what each frame begins with; may be empty
	// Leading and Trailing are the bytes to ignore before and after the samples,
	// such as a clock or a checksum.
	Leading, Trailing int
	// CounterPeriod says that a count of the frames follows Sync, and returns to 0
	// at this value. It takes the fewest bytes that will do: one for 256, two for
	// 1<<16. 0 means that there is no counter.
	CounterPeriod int64
	// Check reports whether a whole frame is sound, by its checksum or its footer.
	// It must not change or keep the frame. If it is nil, only the next Sync can
	// show that a frame was whole, so each is held back until that arrives.
	Check func(frame []byte) bool
}

// Validate reports a field that is out of range.
func (f Frames) Validate() error {
	switch err := validateRecords(f.format(), f.CounterPeriod, f.Leading, f.Trailing); {
	case err != nil:
		return err
	case f.Type < 0 || int(f.Type) >= len(typeBytes):
		return fmt.Errorf("%w: Type is %d; use one of the SampleType constants", emg.ErrConfig, f.Type)
	case f.Samples < 0 || f.Samples > maxRecord/f.Channels:
		return fmt.Errorf("%w: Samples is %d; a frame holds from 1 to %d values", emg.ErrConfig, f.Samples, maxRecord)
	}
	return nil
}

func (f Frames) format() emg.Format { return emg.Format{Channels: f.Channels, Rate: f.Rate} }

// Stage returns the decoder for one stream, which takes bytes in pieces of any
// size. The stream begins with the first good frame. After that, damaged and lost
// frames become samples of NaN, and are reported, as in [Lines.Stage].
func (f Frames) Stage(report func(error)) emg.Stage[[]byte, emg.Signal] {
	f.Sync = bytes.Clone(f.Sync)
	d := &frameDecoder{Frames: f, timeline: newTimeline(f.format(), cmp.Or(f.Samples, 1), f.CounterPeriod, report, f.Validate())}
	if d.timeline.invalid == nil {
		d.counter = (bits.Len64(uint64(max(f.CounterPeriod-1, 0))) + 7) / 8
		d.size = len(f.Sync) + d.counter + f.Leading + d.timeline.size*typeBytes[f.Type] + f.Trailing
		d.values = make([]float64, d.timeline.size)
	}
	return d
}

type frameDecoder struct {
	Frames
	counter, size int // bytes in the counter and in a frame
	timeline      timeline

	pending []byte
	passed  int64 // bytes before those
	skipped int64 // bytes since the last good frame
	values  []float64
}

func (d *frameDecoder) Process(p []byte, emit func(emg.Signal) error) error {
	if d.timeline.invalid != nil {
		return d.timeline.invalid
	}
	d.timeline.emit, d.pending = emit, append(d.pending, p...)
	if d.Check == nil {
		d.scan(d.size + len(d.Sync))
	} else {
		d.scan(d.size)
	}
	return d.timeline.finish()
}

func (d *frameDecoder) Flush(emit func(emg.Signal) error) error {
	if d.size == 0 { // a bad configuration, which Process has reported
		return nil
	}
	d.timeline.emit = emit
	d.scan(d.size)
	if n := int64(len(d.pending)); n > 0 {
		d.timeline.faultf(ErrTruncated, "the last %d bytes are no whole frame of %d; they are left out", n, d.size)
		if d.skipped > 0 {
			d.skipped += n
		}
	}
	d.endSkip()
	d.pending, d.passed = d.pending[:0], 0
	return d.timeline.flush()
}

// scan takes frames, or else single bytes, as long as enough are pending.
func (d *frameDecoder) scan(enough int) {
	rest := d.pending
	for len(rest) >= enough {
		step := 1
		if d.sound(rest) {
			d.endSkip()
			d.decode(rest[len(d.Sync):])
			step = d.size
		} else {
			d.skip()
		}
		rest, d.passed = rest[step:], d.passed+int64(step)
	}
	d.pending = append(d.pending[:0], rest...)
}

// sound reports whether p begins with a good frame.
func (d *frameDecoder) sound(p []byte) bool {
	if !bytes.HasPrefix(p, d.Sync) {
		return false
	}
	if d.Check != nil {
		return d.Check(p[:d.size:d.size])
	}
	return bytes.HasPrefix(d.Sync, p[d.size:min(len(p), d.size+len(d.Sync))])
}

// skip passes a byte, and reports once for each stretch of them. To join a stream
// in the middle of a frame is no fault.
func (d *frameDecoder) skip() {
	d.skipped++
	if begun := d.timeline.placed > 0; begun && d.skipped == 1 {
		d.timeline.faultf(ErrFormat, "no good frame at byte %d; searching for the next", d.passed)
	} else if !begun && d.skipped == int64(d.size) {
		d.timeline.faultf(ErrFormat, "no good frame of %d bytes at the start; if none follows, check Sync, Check and the sizes", d.size)
	}
}

// endSkip counts the skipped bytes as the nearest whole number of frames.
func (d *frameDecoder) endSkip() {
	d.timeline.lost += (d.skipped + int64(d.size/2)) / int64(d.size)
	d.skipped = 0
}

// decode reads a frame from after its Sync.
func (d *frameDecoder) decode(p []byte) {
	count, width := int64(d.word(p[:d.counter])), typeBytes[d.Type]
	p = p[d.counter+d.Leading:]
	for i := range d.values {
		d.values[i] = d.Type.value(d.word(p[i*width:][:width]))
	}
	d.timeline.put(d.values, count)
}

func (d *frameDecoder) word(p []byte) (u uint64) {
	for i, b := range p {
		if d.BigEndian {
			i = len(p) - 1 - i
		}
		u |= uint64(b) << (8 * i)
	}
	return u
}
