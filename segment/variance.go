package segment

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// Variance is the threshold [Detector] of Mendes, Simão and Neto (2019), for a
// raw signal. [Genetic] trains its thresholds, as they do.
//
// The signal is cut into groups. At each sample, each channel's variance is taken
// over the length of a group. A channel is on in a group if any of the variances
// that end there is above its threshold, and the group is active if enough
// channels are on.
type Variance struct {
	Baseline Baseline
	Group    time.Duration // 0 means 25 ms
	// Thresholds has a multiple of the baseline for each channel; none means 16.
	Thresholds  []float64
	MinChannels int           // how many must be on; 0 means any one
	MinOff      time.Duration // shorter pauses are bridged
	MinOn       time.Duration // shorter bursts are then dropped
}

// Fit returns v with the Baseline of some recordings, as [DoubleThreshold.Fit]
// does. Trained thresholds thus carry over to another sitting.
func (v Variance) Fit(rest ...emg.Signal) (_ Variance, err error) {
	if v.Baseline, err = v.Baseline.fit(v.gauge(), rest); err != nil {
		return Variance{}, err
	}
	return v, nil
}

// Spans returns the bursts in a recording.
func (v Variance) Spans(dst []emg.Span, src emg.Signal) ([]emg.Span, error) {
	return spans(&varianceScanner{Variance: v}, dst, src)
}

// Events returns the stage that finds the bursts in a stream.
func (v Variance) Events() emg.Stage[emg.Signal, Event] {
	return &watcher{scanner: &varianceScanner{Variance: v}}
}

// Stage returns the stage that emits the active part of each window. Call Fit
// first, unless each window begins at rest.
func (v Variance) Stage() emg.Stage[emg.Window, emg.Window] {
	return cutterOf(&varianceScanner{Variance: v})
}

func (v Variance) gauge() gauge {
	return gauge{field: "Group", window: cmp.Or(v.Group, 25*time.Millisecond)}
}

type varianceScanner struct {
	Variance
	meter meter
	peaks []float64 // of the group so far, by channel
}

func (s *varianceScanner) start(f emg.Format) (t timing, err error) {
	if err := cmp.Or(s.Validate(), checkMinChannels(s.MinChannels, f)); err != nil {
		return t, err
	}
	if n := len(s.Thresholds); n > 0 && n != f.Channels {
		return t, fmt.Errorf("%w: got %d channels, but there are %d Thresholds", emg.ErrChannels, f.Channels, n)
	}
	s.peaks = scratch.Resize(s.peaks, f.Channels)
	clear(s.peaks)
	t = timing{minOn: s.MinOn, minOff: s.MinOff}
	t.fewest, err = s.meter.start(s.gauge(), s.Baseline, f)
	return t, err
}

func (s *varianceScanner) scan(block emg.Window, t *trigger) error {
	s.groups(block, func(peaks []float64, end int64) {
		on, threshold := 0, 16.0
		for c, peak := range peaks {
			if len(s.Thresholds) > 0 {
				threshold = s.Thresholds[c]
			}
			if peak > threshold {
				on++
			}
		}
		if on >= max(s.MinChannels, 1) {
			t.active(end, end)
		} else {
			t.quiet(end, end)
		}
	})
	return nil
}

// groups shows visit each group that ends in block: each channel's greatest
// variance over its baseline.
func (s *varianceScanner) groups(block emg.Window, visit func(peaks []float64, end int64)) {
	peaks := s.peaks
	s.meter.each(block, func(rows []float64, end int64) {
		for c, peak := range peaks {
			// Sizes order as their bits do, which compare without a branch.
			bits := math.Float64bits(peak)
			for i := c; i < len(rows); i += len(peaks) {
				bits = max(bits, math.Float64bits(math.Abs(rows[i])))
			}
			peaks[c] = math.Float64frombits(bits)
		}
		if end += int64(len(rows)/len(peaks) - 1); end%int64(s.meter.size) == 0 {
			for c, weight := range s.meter.rest.weights {
				peaks[c] *= weight
			}
			visit(peaks, end)
			clear(peaks)
		}
	})
}
