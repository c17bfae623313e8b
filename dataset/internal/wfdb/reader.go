package wfdb

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// What the WFDB format assumes where a header is silent.
const (
	defaultRate = 250
	defaultGain = 200
)

// A reader reads the signal files of a record in step.
type reader struct {
	src *format.File
	Header
	column.Selection
	files  []signalReader
	tracks []track        // the channels, then any labels
	frames int64          // read so far
	events []format.Event // not yet given, in order
}

type signalReader struct {
	*File
	content     io.Reader
	name        string
	first, last int // of its signals
	frames      []float64
}

// A track is a chosen signal.
type track struct {
	Signal
	file, start int       // its file, and its first sample in a frame of that
	skip        int       // samples of its skew that are still to come
	held        []float64 // until the other tracks have come as far
}

// Open reads a header, and opens the files that it names.
func Open(s *format.File) (*format.Table, error) {
	h, err := ReadHeader(s, s.Budget)
	if err != nil {
		return nil, err
	}
	if s.Path == "" {
		return nil, fmt.Errorf("%w: a WFDB header, whose samples lie in other files; read it by its path", input.ErrUnsupported)
	}
	return openRecord(s, h, s.Path), nil
}

// openRecord opens the files that the header at a path names.
func openRecord(s *format.File, h Header, path string) *format.Table {
	if h.Rate == 0 {
		if h.Rate = cmp.Or(s.Rate, defaultRate); s.Rate == 0 {
			s.Warnf("the header states no rate, which in WFDB means %d Hz", defaultRate)
		}
	}
	columns := make([]column.Column, len(h.Signals))
	for i, signal := range h.Signals {
		columns[i] = column.Column{
			Name: signal.Description, Unit: signal.Unit, Rate: h.Rate * float64(signal.PerFrame),
		}
	}
	return &format.Table{Format: "WFDB", Table: &column.Table{Columns: columns}, Start: func(c column.Selection) (format.Decoder, error) {
		return (&reader{src: s, Header: h, Selection: c}).start(columns, path)
	}}
}

func (r *reader) start(columns []column.Column, path string) (_ format.Decoder, err error) {
	s, h := r.src, r.Header
	perFrame := h.Signals[r.Channels[0]].PerFrame
	for _, i := range r.Channels {
		if h.Signals[i].PerFrame != perFrame {
			return nil, fmt.Errorf("%w: %w: %s and %s differ in rate; choose with Options.Columns",
				input.ErrAmbiguous, emg.ErrRate, columns[r.Channels[0]], columns[i])
		}
		if err := r.addTrack(i, path); err != nil {
			return nil, err
		}
	}
	if r.Label >= 0 {
		if err := r.addTrack(r.Label, path); err != nil {
			return nil, err
		}
	}
	if r.events, err = readEvents(s, path, h.Rate, perFrame); err != nil {
		return nil, err
	}
	s.Declare(float64(h.Frames)*float64(perFrame), r.Selection)
	return format.Batches(r.Selection, r.next), nil
}

// addTrack chooses signal i, and opens its file unless that is open.
func (r *reader) addTrack(i int, headerPath string) error {
	t := track{Signal: r.Signals[i]}
	if t.Gain == 0 {
		t.Gain = defaultGain
		r.src.Warnf("signal %d is not calibrated, which in WFDB means %d steps to a unit", i+1, defaultGain)
	}
	if t.Skew > 0 {
		r.src.Warnf("the signals are skewed; the samples at the end that only some of them have are left out")
	}
	if t.file = slices.IndexFunc(r.files, func(f signalReader) bool { return f.name == t.File }); t.file < 0 {
		if err := r.addFile(t.File, headerPath); err != nil {
			return err
		}
		t.file = len(r.files) - 1
	}
	f := r.files[t.file]
	if i > f.last {
		return fmt.Errorf("%w: the signals of %s do not stand together in the header", input.ErrFormat, t.File)
	}
	for _, before := range r.Signals[f.first:i] {
		t.start += before.PerFrame
	}
	t.skip = t.Skew * t.PerFrame
	r.tracks = append(r.tracks, t)
	return nil
}

func (r *reader) addFile(name, headerPath string) (err error) {
	f := signalReader{name: name, first: slices.IndexFunc(r.Signals, func(s Signal) bool { return s.File == name })}
	for f.last = f.first; f.last+1 < len(r.Signals) && r.Signals[f.last+1].File == name; {
		f.last++
	}
	if f.content, err = openSignalFile(r.src, headerPath, name); err != nil {
		return err
	}
	if f.File, err = NewFile(f.content, r.Signals[f.first:f.last+1], r.src.Budget); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	r.files = append(r.files, f)
	return nil
}

func (r *reader) next(b *format.Block) (err error) {
	width := 0
	for _, f := range r.files {
		width += f.Width
	}
	want := max(1, format.BatchValues/width)
	if r.Frames > 0 {
		want = int(min(int64(want), r.Frames-r.frames))
	}
	got, shortest := want, ""
	for i := range r.files {
		f := &r.files[i]
		if f.frames, err = f.Read(want); err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
		if n := len(f.frames) / f.Width; n < got {
			got, shortest = n, f.name
		}
	}
	r.frames += int64(got)
	if err := r.deliver(b, got); err != nil {
		return err
	}
	switch {
	case got < want && r.Frames > 0:
		return fmt.Errorf("%w: %s holds %d of its %d frames; a Reader gives those", input.ErrTruncated, shortest, r.frames, r.Frames)
	case got < want || r.frames == r.Frames:
		return r.end(b)
	}
	return nil
}

// deliver adds so many frames to the tracks, and moves to b what all of them have.
func (r *reader) deliver(b *format.Block, frames int) error {
	ready := math.MaxInt
	for i := range r.tracks {
		t := &r.tracks[i]
		f := r.files[t.file]
		for frame := range frames {
			t.held = append(t.held, f.frames[frame*f.Width+t.start:][:t.PerFrame]...)
		}
		skipped := min(t.skip, len(t.held))
		t.held, t.skip = slices.Delete(t.held, 0, skipped), t.skip-skipped
		ready = min(ready, len(t.held)/t.PerFrame)
	}
	channels, perFrame := r.tracks[:len(r.Channels)], r.tracks[0].PerFrame
	for i := range ready * perFrame {
		if t := &r.tracks[len(r.tracks)-1]; r.Label >= 0 {
			if err := r.src.AppendLabel(b, t.physical(int(int64(i)*int64(t.PerFrame)/int64(perFrame)))); err != nil {
				return err
			}
		}
		for c := range channels {
			b.Signal.Data = append(b.Signal.Data, channels[c].physical(i))
		}
	}
	for i := range r.tracks {
		r.tracks[i].held = slices.Delete(r.tracks[i].held, 0, ready*r.tracks[i].PerFrame)
	}
	for ; len(r.events) > 0 && r.events[0].Span.Start < b.Start+int64(b.Signal.Len()); r.events = r.events[1:] {
		b.Events = append(b.Events, r.events[0])
	}
	return nil
}

func (t *track) physical(i int) float64 { return (t.held[i] - t.Baseline) / t.Gain }

func (r *reader) end(b *format.Block) error {
	b.Events = append(b.Events, r.events...)
	for _, f := range r.files {
		left, err := input.Skip(f.content, math.MaxInt64)
		if err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
		if left > 0 {
			r.src.Warnf("the last %d bytes of %s lie beyond the record and are not read", left, f.name)
		}
		for i, s := range r.Signals[f.first : f.last+1] {
			if r.Frames > 0 && s.HasChecksum && s.Checksum != f.Checksum(i) {
				r.src.Warnf("signal %d does not have the checksum in the header; %s may be damaged", f.first+i+1, f.name)
			}
		}
	}
	return io.EOF
}
