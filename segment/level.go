package segment

import (
	"fmt"
	"time"

	"github.com/semg-go/semg/emg"
)

// Level is the [Detector] for a signal that already measures activity, such as
// an envelope. A sample is active when enough channels are above a threshold.
type Level struct {
	Threshold   float64       // in the signal's units
	MinChannels int           // how many must be above it at once; 0 means any one
	MinOff      time.Duration // shorter pauses are bridged
	MinOn       time.Duration // shorter bursts are then dropped
}

// Spans returns the bursts in a recording.
func (l Level) Spans(dst []emg.Span, src emg.Signal) ([]emg.Span, error) { return spans(l, dst, src) }

// Events returns the stage that finds the bursts in a stream.
func (l Level) Events() emg.Stage[emg.Signal, Event] { return &watcher{scanner: l} }

// Stage returns the stage that emits the active part of each window.
func (l Level) Stage() emg.Stage[emg.Window, emg.Window] { return cutterOf(l) }

func (l Level) start(f emg.Format) (timing, error) {
	if err := l.Validate(); err != nil {
		return timing{}, err
	}
	return timing{minOn: l.MinOn, minOff: l.MinOff}, checkMinChannels(l.MinChannels, f)
}

func (l Level) scan(block emg.Window, t *trigger) error {
	for i := range block.Len() {
		above := 0
		for _, x := range block.Sample(i) {
			if x > l.Threshold {
				above++
			}
		}
		if seen := block.Start + int64(i) + 1; above >= max(l.MinChannels, 1) {
			t.active(seen, seen)
		} else {
			t.quiet(seen, seen)
		}
	}
	return nil
}

func checkMinChannels(n int, f emg.Format) error {
	if n < 0 {
		return fmt.Errorf("%w: MinChannels is %d; it must not be negative", emg.ErrConfig, n)
	}
	if n > f.Channels {
		return fmt.Errorf("%w: got %d channels, but MinChannels is %d", emg.ErrChannels, f.Channels, n)
	}
	return nil
}
