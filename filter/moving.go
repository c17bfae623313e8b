package filter

import (
	"cmp"
	"fmt"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
)

// MovingAverage is the envelope that gives, at each sample, the mean absolute
// value of the window that ends there. Silence precedes the first sample.
type MovingAverage struct {
	Window time.Duration // rounded to whole samples; 0 means 100 ms
}

// Apply returns the envelope of a whole recording.
func (m MovingAverage) Apply(dst, src emg.Signal) (emg.Signal, error) {
	return apply(&moving{window: m.Window}, dst, src)
}

// Stage returns the envelope for one stream.
func (m MovingAverage) Stage() emg.Stage[emg.Signal, emg.Signal] {
	return &stream{processor: &moving{window: m.Window}}
}

// MovingRMS is [MovingAverage] with the root mean square.
type MovingRMS struct {
	Window time.Duration // rounded to whole samples; 0 means 100 ms
}

// Apply returns the envelope of a whole recording.
func (m MovingRMS) Apply(dst, src emg.Signal) (emg.Signal, error) {
	return apply(&moving{window: m.Window, rms: true}, dst, src)
}

// Stage returns the envelope for one stream.
func (m MovingRMS) Stage() emg.Stage[emg.Signal, emg.Signal] {
	return &stream{processor: &moving{window: m.Window, rms: true}}
}

// maxValues bounds a buffer whose size comes from a configuration, so that a
// slip is an error and does not exhaust memory.
const maxValues = 1 << 26

// windowSamples returns the samples in a window, which needs at least some.
func windowSamples(window time.Duration, f emg.Format, least int) (int, error) {
	limit := maxValues / f.Channels
	if n := window.Seconds() * f.Rate; n < float64(least)-0.5 || n > float64(limit) {
		return 0, fmt.Errorf("%w: a window of %v is %.3g samples at %v Hz; it must hold from %d to %d",
			emg.ErrConfig, window, n, f.Rate, least, limit)
	}
	return emg.Samples(window, f.Rate), nil
}

type moving struct {
	window time.Duration
	rms    bool
	mean   dsp.Moving
}

func (m *moving) start(first emg.Signal) error {
	size, err := windowSamples(cmp.Or(m.window, 100*time.Millisecond), first.Format(), 1)
	if err != nil {
		return err
	}
	m.mean.Reset(size, first.Channels, m.rms)
	return nil
}

func (m *moving) process(dst []float64, src emg.Signal) error {
	if !dsp.Bounded(src.Data) {
		return errNonFinite(src)
	}
	m.mean.Forward(dst, src.Data)
	return nil
}
