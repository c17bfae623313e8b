package segment

import (
	"cmp"
	"time"

	"github.com/semg-go/semg/emg"
)

// CarryOver cuts a stream into windows of one length, as Mendes, Simão and Neto
// (2019) do. Each starts where the last one ended, unless that one's last burst
// began in its second half. Then it starts with that burst, and so holds more of
// the gesture. The Detector judges each window on its own.
type CarryOver struct {
	Detector Detector
	Window   time.Duration // 0 means 500 ms
}

// Stage returns the windower for one stream. It emits the windows at rest too:
// see [Whole]. If the samples after the last window hold activity, Flush emits
// one more, which ends with the stream.
func (c CarryOver) Stage() emg.Stage[emg.Signal, emg.Window] {
	s := &carrier{CarryOver: c}
	if c.Detector != nil {
		s.events = c.Detector.Events()
	}
	s.note = func(e Event) error {
		if e.Kind == Onset {
			s.burst.Start = e.At
		}
		s.burst.End = e.At
		return nil
	}
	return s
}

type carrier struct {
	CarryOver
	events emg.Stage[emg.Signal, Event]
	note   func(Event) error // keeps burst
	burst  emg.Span

	format     emg.Format
	size       int64
	history    history
	next, done int64 // the start of the next window, and the end of the last
}

func (c *carrier) Process(block emg.Signal, emit func(emg.Window) error) error {
	if err := c.admit(block); err != nil {
		return err
	}
	c.history.add(block, c.history.seen()-c.size)
	out := sink[emg.Window]{emit: emit}
	for c.next+c.size <= c.history.seen() {
		w := c.history.Cut(emg.Span{Start: c.next, End: c.next + c.size})
		burst, err := c.lastBurst(w)
		c.done, c.next, out.err = w.Span().End, w.Span().End, cmp.Or(out.err, err)
		if !burst.Empty() && 2*(burst.Start-w.Start) >= c.size {
			c.next = burst.Start
		}
		out.put(w)
	}
	return out.err
}

func (c *carrier) Flush(emit func(emg.Window) error) error {
	defer func() {
		c.format, c.next, c.done = emg.Format{}, 0, 0
		c.history.reset()
	}()
	seen := c.history.seen()
	if c.done == 0 || c.done == seen {
		return nil
	}
	w := c.history.Cut(emg.Span{Start: seen - c.size, End: seen})
	if burst, err := c.lastBurst(w); err != nil || burst.End <= c.done {
		return err
	}
	return emit(w)
}

func (c *carrier) admit(block emg.Signal) error {
	if c.events == nil {
		return errNoDetector
	}
	format := c.format
	if err := admit(&format, block); err != nil || format == c.format {
		return err
	}
	size, err := bufferSamples("Window", cmp.Or(c.Window, 500*time.Millisecond), format, 1)
	if err != nil {
		return err
	}
	// The detector refuses a format now, before the block is part of the stream.
	if err := emg.Run(c.events, block.Slice(0, 0), c.note); err != nil {
		return err
	}
	c.format, c.size = format, int64(size)
	return nil
}

// lastBurst returns a span of the stream, which is empty if w is at rest.
func (c *carrier) lastBurst(w emg.Window) (emg.Span, error) {
	c.burst = emg.Span{}
	err := emg.Run(c.events, w.Signal, c.note)
	return c.burst.Shift(w.Start), err
}
