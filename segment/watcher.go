package segment

import (
	"fmt"
	"math"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
)

// A scanner is the part that differs from one detector to the next.
type scanner interface {
	// start checks the settings and begins a stream.
	start(f emg.Format) (timing, error)
	// scan gives t the verdicts that a valid block completes.
	scan(block emg.Window, t *trigger) error
}

// timing is what a watcher must know of its scanner.
type timing struct {
	minOn, minOff time.Duration // negative for none
	fewest        int           // the samples that the first verdict needs
}

// watcher is the stage of a detector's events.
type watcher struct {
	scanner scanner
	trigger trigger
	format  emg.Format
	fewest  int
	seen    int64
}

func (w *watcher) Process(block emg.Signal, emit func(Event) error) error {
	if err := w.admit(block); err != nil {
		return err
	}
	in := emg.Window{Signal: block, Start: w.seen}
	w.trigger.sink, w.seen = sink[Event]{emit: emit}, in.Span().End
	if err := w.scanner.scan(in, &w.trigger); err != nil {
		return err
	}
	return w.trigger.err
}

func (w *watcher) Flush(emit func(Event) error) error {
	w.trigger.sink = sink[Event]{emit: emit}
	w.trigger.finish(w.seen)
	w.format, w.seen = emg.Format{}, 0
	return w.trigger.err
}

func (w *watcher) admit(block emg.Signal) error {
	format := w.format
	if err := admit(&format, block); err != nil || w.format == format {
		return err
	}
	t, err := w.scanner.start(format)
	if err != nil {
		return err
	}
	w.format, w.fewest = format, t.fewest
	w.trigger = trigger{minOn: int64(max(1, samples(t.minOn, format.Rate))), minOff: int64(max(1, samples(t.minOff, format.Rate)))}
	return nil
}

// run takes src as a whole stream.
func (w *watcher) run(src emg.Signal, emit func(Event) error) error {
	if len(src.Data) == 0 {
		return src.Validate()
	}
	if err := emg.Run(w, src, emit); err != nil {
		return err
	}
	if src.Len() < w.fewest {
		return fmt.Errorf("%w: %d samples; this detector needs %d to judge", emg.ErrTooShort, src.Len(), w.fewest)
	}
	return nil
}

// spans is the Spans method of a scanner's detector.
func spans(s scanner, dst []emg.Span, src emg.Signal) ([]emg.Span, error) {
	dst = dst[:0]
	err := (&watcher{scanner: s}).run(src, func(e Event) error {
		if e.Kind == Onset {
			dst = append(dst, emg.Span{Start: e.At})
		}
		dst[len(dst)-1].End = e.At
		return nil
	})
	if err != nil {
		return nil, err
	}
	return dst, nil
}

// cutterOf is the Stage method of a scanner's detector.
func cutterOf(s scanner) cutter {
	var hull emg.Span
	w := &watcher{scanner: s}
	widen := func(e Event) error {
		if e.Kind == Onset && hull.Empty() {
			hull.Start = e.At
		}
		hull.End = e.At
		return nil
	}
	return func(src emg.Signal) (emg.Span, error) {
		hull = emg.Span{}
		err := w.run(src, widen)
		return hull, err
	}
}

// admit is f.Admit that also rejects values whose squares could overflow a sum.
func admit(f *emg.Format, block emg.Signal) error {
	if err := block.ValidateShape(); err != nil {
		return err
	}
	if dsp.Bounded(block.Data) {
		return f.Admit(block.Slice(0, 0)) // no need to read the values again
	}
	if err := block.ValidateFinite(); err != nil {
		return err
	}
	return fmt.Errorf("%w: the samples are too large to process without overflow; scale them down", emg.ErrNonFinite)
}

// samples converts a time, to within 0 and the largest int of any platform.
func samples(d time.Duration, rate float64) int {
	return int(math.Round(min(max(d.Seconds()*rate, 0), math.MaxInt32)))
}

// bufferSamples converts the time in a field that sizes a buffer, so that a slip
// is an error and does not exhaust memory.
func bufferSamples(field string, d time.Duration, f emg.Format, least int) (int, error) {
	const maxValues = 1 << 26
	n := samples(d, f.Rate)
	if most := maxValues / f.Channels; n < least || n > most {
		return 0, fmt.Errorf("%w: a %s of %v is %d samples at %v Hz; it must hold from %d to %d",
			emg.ErrConfig, field, d, n, f.Rate, least, most)
	}
	return n, nil
}
