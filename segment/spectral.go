package segment

import (
	"cmp"
	"fmt"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

// Spectral is the [Detector] that finds gestures in a raw signal from the
// spectrum of its envelope. The zero value has the settings of Chaves, Vieira
// and Lima (2024) at 200 Hz, and gives about the same energies and times at any
// other rate.
//
// The zero-phase envelope is summed over the channels and cut into Hamming
// frames. A frame's energy is the sum of its magnitudes at the lowest 26 bins of
// a DFT of twice its length, times 13 over the sum of the taper. The gesture
// runs from the middle of the first frame at or above the threshold to the middle
// of the last, with a margin on each side. The signal's final frame can neither
// start nor end a gesture: the frame before it stands in as the end.
//
// That is the paper's rule, which Span and Stage follow. Events and Spans cannot
// look ahead. They run the envelope forwards only and allow for its lag, and
// they part two gestures wherever the margins do not meet.
type Spectral struct {
	// Threshold is the least energy of an active frame; 0 means 10, which suits
	// eight channels with a full scale of 1. A steady envelope has an energy of
	// about 32 times its sum over the channels.
	Threshold float64
	Envelope  filter.Envelope
	Frame     time.Duration // 0 means 125 ms
	Stride    time.Duration // from one frame's start to the next; 0 means 75 ms
	Margin    time.Duration // 0 means 125 ms, and a negative value none
	MinLength time.Duration // of a span with its margins; 0 means 500 ms, and a negative value none
}

// Span returns the gesture in a recording, or the zero Span if there is none.
func (s Spectral) Span(src emg.Signal) (emg.Span, error) { return s.finder()(src) }

// Spans returns the bursts that Events finds in a recording.
func (s Spectral) Spans(dst []emg.Span, src emg.Signal) ([]emg.Span, error) {
	return spans(&spectralScanner{Spectral: s}, dst, src)
}

// Events returns the stage that finds any number of gestures in a stream.
func (s Spectral) Events() emg.Stage[emg.Signal, Event] {
	return &watcher{scanner: &spectralScanner{Spectral: s}}
}

// Stage returns the stage that emits the raw samples of the gesture in each
// window, or nothing.
func (s Spectral) Stage() emg.Stage[emg.Window, emg.Window] { return s.finder() }

// Energies returns the energy of each frame of a recording. They do not depend
// on Threshold, Margin or MinLength.
func (s Spectral) Energies(dst []float64, src emg.Signal) ([]float64, error) {
	return newEnergyMeter(s).measure(dst, src)
}

// Locate returns what Span would for a recording of n samples at a rate, given
// its Energies. A search for a threshold thus filters each recording once.
func (s Spectral) Locate(energies []float64, n int, rate float64) (emg.Span, error) {
	g, err := s.geometry(rate)
	if err != nil {
		return emg.Span{}, err
	}
	threshold, err := s.threshold()
	if err != nil {
		return emg.Span{}, err
	}
	_, frames, err := filter.Spectrogram{Size: g.frame, Stride: g.stride}.Shape(n)
	if err != nil {
		return emg.Span{}, err
	}
	if err := emg.ValidateVector(energies, frames); err != nil {
		return emg.Span{}, fmt.Errorf("the frame energies of %d samples: %w", n, err)
	}

	first, end := bounds(frames, func(i int) bool { return energies[i] >= threshold })
	last := min(end-1, frames-2)
	if first > last {
		return emg.Span{}, nil
	}
	span := emg.Span{Start: g.middle(first) - 1 - int64(g.margin), End: g.middle(last) + int64(g.margin)}
	if span = span.Intersect(emg.Span{End: int64(n)}); span.Len() < int64(g.minLength) {
		return emg.Span{}, nil
	}
	return span, nil
}

func (s Spectral) threshold() (float64, error) {
	if !(s.Threshold >= 0) {
		return 0, fmt.Errorf("%w: threshold %v; it must be positive", emg.ErrConfig, s.Threshold)
	}
	return cmp.Or(s.Threshold, 10), nil
}

func (s Spectral) minLength() time.Duration { return cmp.Or(s.MinLength, 500*time.Millisecond) }

// bounds returns the shortest range [start, end) that holds every active index
// below n. It is empty if there is none.
func bounds(n int, active func(i int) bool) (start, end int) {
	for start < n && !active(start) {
		start++
	}
	end = n
	for end > start && !active(end-1) {
		end--
	}
	return start, end
}

// finder returns Span with a workspace of its own.
func (s Spectral) finder() cutter {
	meter := newEnergyMeter(s)
	var buf []float64
	return func(src emg.Signal) (emg.Span, error) {
		energies, err := meter.measure(buf, src)
		if err != nil {
			return emg.Span{}, err
		}
		buf = energies
		return s.Locate(energies, src.Len(), src.Rate)
	}
}

// geometry is the times of a Spectral in samples.
type geometry struct {
	frame, stride, margin, minLength int
}

func (g geometry) middle(frame int) int64 { return int64(frame*g.stride + g.frame/2) }

func (s Spectral) geometry(rate float64) (geometry, error) {
	if err := (emg.Format{Channels: 1, Rate: rate}).Validate(); err != nil {
		return geometry{}, err
	}
	frame, stride := cmp.Or(s.Frame, 125*time.Millisecond), cmp.Or(s.Stride, 75*time.Millisecond)
	g := geometry{
		frame:     samples(frame, rate),
		stride:    samples(stride, rate),
		margin:    samples(cmp.Or(s.Margin, 125*time.Millisecond), rate),
		minLength: samples(s.minLength(), rate),
	}
	if g.frame < 2 || g.stride < 1 {
		return geometry{}, fmt.Errorf("%w: a frame of %v and a stride of %v at %v Hz; the frame needs two samples and the stride one",
			emg.ErrConfig, frame, stride, rate)
	}
	return g, nil
}
