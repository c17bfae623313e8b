package emg

import (
	"cmp"
	"fmt"
)

// Sliding cuts a signal into windows of equal length. Samples that do not fill
// a last window are left out.
type Sliding struct {
	Size   int // samples in a window; see Samples to convert a duration
	Stride int // samples from one window's start to the next; 0 means Size
}

// Validate reports a size or a stride that is out of range.
func (s Sliding) Validate() error {
	if s.Size <= 0 || s.Stride < 0 {
		return fmt.Errorf("%w: window size %d and stride %d; the size must be positive and the stride not negative",
			ErrConfig, s.Size, s.Stride)
	}
	return nil
}

// Split returns the windows of a recording, which share its memory. A recording
// shorter than one window has none.
func (s Sliding) Split(recording Signal) ([]Window, error) {
	if err := recording.Validate(); err != nil {
		return nil, err
	}
	var windows []Window
	err := s.Stage().Process(recording, func(w Window) error {
		windows = append(windows, w)
		return nil
	})
	return windows, err
}

// Stage returns a windower for one stream, which takes blocks of any size and
// emits each window as soon as its last sample arrives. A window that lies
// within one block is not copied.
func (s Sliding) Stage() Stage[Signal, Window] { return &windower{Sliding: s} }

type windower struct {
	Sliding
	format Format
	seen   int64     // samples received
	next   int64     // start of the next window
	held   []float64 // the latest samples; at least those from next on
}

func (w *windower) Process(block Signal, emit func(Window) error) error {
	if err := w.Validate(); err != nil {
		return err
	}
	if err := w.format.Admit(block); err != nil {
		return err
	}
	size, stride := int64(w.Size), min(int64(cmp.Or(w.Stride, w.Size)), 1<<62)
	in := Window{block, w.seen}
	w.seen = in.Span().End

	// Windows that began in an earlier block need its head joined to what is held.
	var joined Window
	if w.next < in.Start {
		head := block.Slice(0, w.Size-1)
		w.keep(in.Start-w.next, head.Data)
		joined.Signal = Signal{w.held, block.Channels, block.Rate}
		joined.Start = in.Start + int64(head.Len()-joined.Len())
	}

	var err error
	for ; w.next <= w.seen-size; w.next += stride {
		from := in
		if w.next < in.Start {
			from = joined
		}
		if err == nil { // after an error, only keep the place
			err = emit(from.Cut(Span{w.next, w.next + size}))
		}
	}
	if w.next >= in.Start {
		w.keep(0, in.Cut(Span{w.next, w.seen}).Data)
	}
	return err
}

// keep appends data to the latest n held samples. Older ones are dropped only
// when room runs out, so each sample is moved about once.
func (w *windower) keep(n int64, data []float64) {
	if len(w.held)+len(data) > cap(w.held) || n == 0 {
		live := w.held[len(w.held)-int(n)*w.format.Channels:]
		if need := len(live) + len(data); 2*need > cap(w.held) {
			w.held = make([]float64, 0, 4*need)
		}
		w.held = append(w.held[:0], live...)
	}
	w.held = append(w.held, data...)
}

func (w *windower) Flush(func(Window) error) error {
	*w = windower{Sliding: w.Sliding, held: w.held[:0]}
	return nil
}
