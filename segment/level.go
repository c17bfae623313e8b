package segment

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
)

// Level is the [Detector] for a signal that already measures activity, such as
// an envelope. A sample is active when enough channels are above a threshold.
type Level struct {
	Threshold   float64 // in the signal's units
	MinChannels int     // how many must be above it at once; 0 means any one
}

// Spans returns the runs of active samples.
func (l Level) Spans(dst []emg.Span, src emg.Signal) ([]emg.Span, error) {
	if err := l.admit(src); err != nil {
		return nil, err
	}
	dst = dst[:0]
	for i := range src.Len() {
		if !l.active(src.Sample(i)) {
			continue
		}
		if last := len(dst) - 1; last >= 0 && dst[last].End == int64(i) {
			dst[last].End++
		} else {
			dst = append(dst, emg.Span{Start: int64(i), End: int64(i) + 1})
		}
	}
	return dst, nil
}

// Stage returns the stage that emits the active part of each window.
func (l Level) Stage() emg.Stage[emg.Window, emg.Window] {
	return cutter(func(src emg.Signal) (emg.Span, error) {
		if err := l.admit(src); err != nil {
			return emg.Span{}, err
		}
		start, end := bounds(src.Len(), func(i int) bool { return l.active(src.Sample(i)) })
		return emg.Span{Start: int64(start), End: int64(end)}, nil
	})
}

func (l Level) admit(src emg.Signal) error {
	if math.IsNaN(l.Threshold) || l.MinChannels < 0 {
		return fmt.Errorf("%w: threshold %v on %d channels; give a number and a count that is not negative",
			emg.ErrConfig, l.Threshold, l.MinChannels)
	}
	if err := src.Validate(); err != nil {
		return err
	}
	if l.MinChannels > src.Channels {
		return fmt.Errorf("%w: got %d channels, but MinChannels is %d", emg.ErrChannels, src.Channels, l.MinChannels)
	}
	return nil
}

func (l Level) active(sample []float64) bool {
	above := 0
	for _, x := range sample {
		if x > l.Threshold {
			above++
		}
	}
	return above >= max(l.MinChannels, 1)
}
