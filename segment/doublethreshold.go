package segment

import (
	"cmp"
	"fmt"
	"time"

	"github.com/semg-go/semg/emg"
)

// DoubleThreshold is the [Detector] that switches on when a raw signal's level
// rises above one threshold, and off when it falls to a lower one. The zero value
// calibrates itself and suits any sensor.
//
// The level is an amplitude in multiples of that at rest: the root of the mean,
// over the channels, of each one's energy in the latest window over its baseline.
// A burst runs from the end of the last quiet window to the start of the next.
// Its onset is reported MinOn and one window later, and its offset MinOff later,
// or one window if that is longer.
type DoubleThreshold struct {
	Baseline Baseline
	// TeagerKaiser takes as energy the mean size of x[n]² - x[n-1]x[n+1], in place
	// of the variance. It discounts slow artefacts, but not an offset: high-pass
	// a signal that has one.
	TeagerKaiser bool
	Window       time.Duration // 0 means 50 ms
	On           float64       // 0 means 3
	Off          float64       // 0 means the level halfway from 1 to On
	MinOff       time.Duration // shorter pauses are bridged; 0 means 250 ms, and a negative value none
	MinOn        time.Duration // shorter bursts are then dropped; 0 means 100 ms, and a negative value none
}

// Fit returns d with the Baseline of some recordings. A few seconds of rest are
// enough, and they may hold gestures if a good fifth of their time is rest. Set
// TeagerKaiser and Window first.
func (d DoubleThreshold) Fit(rest ...emg.Signal) (_ DoubleThreshold, err error) {
	if d.Baseline, err = d.Baseline.fit(d.gauge(), rest); err != nil {
		return DoubleThreshold{}, err
	}
	return d, nil
}

// Spans returns the bursts in a recording.
func (d DoubleThreshold) Spans(dst []emg.Span, src emg.Signal) ([]emg.Span, error) {
	return spans(&doubleScanner{DoubleThreshold: d}, dst, src)
}

// Events returns the stage that finds the bursts in a stream.
func (d DoubleThreshold) Events() emg.Stage[emg.Signal, Event] {
	return &watcher{scanner: &doubleScanner{DoubleThreshold: d}}
}

// Stage returns the stage that emits the active part of each window. Call Fit
// first, unless each window begins at rest.
func (d DoubleThreshold) Stage() emg.Stage[emg.Window, emg.Window] {
	return cutterOf(&doubleScanner{DoubleThreshold: d})
}

func (d DoubleThreshold) gauge() gauge {
	return gauge{"Window", cmp.Or(d.Window, 50*time.Millisecond), d.TeagerKaiser}
}

// levels returns On and Off with their defaults.
func (d DoubleThreshold) levels() (on, off float64, err error) {
	on = cmp.Or(d.On, 3)
	off = cmp.Or(d.Off, min(on, (1+on)/2))
	if !(off > 0 && off <= on) {
		return 0, 0, fmt.Errorf("%w: On is %v and Off %v; both must be positive, and Off no higher than On", emg.ErrConfig, on, off)
	}
	return on, off, nil
}

type doubleScanner struct {
	DoubleThreshold
	meter   meter
	on, off float64 // as energies
}

func (s *doubleScanner) start(f emg.Format) (t timing, err error) {
	on, off, err := s.levels()
	if err != nil {
		return t, err
	}
	s.on, s.off = on*on, off*off
	t = timing{minOn: cmp.Or(s.MinOn, 100*time.Millisecond), minOff: cmp.Or(s.MinOff, 250*time.Millisecond)}
	t.fewest, err = s.meter.start(s.gauge(), s.Baseline, f)
	return t, err
}

func (s *doubleScanner) scan(block emg.Window, t *trigger) error {
	size, lag := int64(s.meter.size), int64(0)
	if s.TeagerKaiser {
		lag = 1
	}
	s.meter.each(block, func(rows []float64, seen int64) {
		weights, known := s.meter.rest.weights, float64(s.meter.rest.known)
		for ; len(rows) > 0; rows, seen = rows[len(weights):], seen+1 {
			sum, limit := 0.0, s.on
			for c, energy := range rows[:len(weights)] {
				sum += energy * weights[c]
			}
			if t.loud {
				limit = s.off
			}
			if sum > limit*known {
				t.active(seen-lag-size+1, seen)
			} else {
				t.quiet(seen-lag, seen)
			}
		}
	})
	return nil
}
