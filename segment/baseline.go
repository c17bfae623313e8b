package segment

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// Baseline is the energy of each channel at rest, against which a detector
// measures activity. Thresholds are thus the same for any sensor and any units.
//
// The zero value calibrates itself: it knows a first baseline after 200 ms, and
// then follows the latest 20 s. The baseline is the level that a fifth of that
// time lies under, so gestures do not raise it while the muscle rests for a fifth
// of the time. Activity that never ends becomes the baseline after four fifths.
//
// A flat channel counts as unplugged and not as resting. It keeps the baseline
// that it had, and is ignored while it has none.
type Baseline struct {
	// Rest is the baseline at the start of each stream, recording or window; 0
	// for a channel that has none. A detector's Fit method measures it.
	Rest []float64
	Rate float64 // that Rest is for; 0 means any
	// Follow is how much of the stream the baseline is taken from, to follow drift.
	// 0 means that Rest stays as it is, or without a Rest, 20 s.
	Follow time.Duration
}

const maxFollow = time.Hour

func (b Baseline) validate(f emg.Format) error {
	if err := b.Validate(); err != nil || len(b.Rest) == 0 {
		return err
	}
	return emg.Format{Channels: len(b.Rest), Rate: cmp.Or(b.Rate, f.Rate)}.Match(f)
}

// fit returns b with the Rest that a gauge finds in the frames of all the
// recordings.
func (b Baseline) fit(g gauge, recordings []emg.Signal) (Baseline, error) {
	if len(recordings) == 0 {
		return b, fmt.Errorf("%w: no recording to fit the baseline to", emg.ErrEmpty)
	}
	var (
		format emg.Format
		m      meter
		frames [][]float64 // by channel
	)
	for i, src := range recordings {
		if err := admit(&format, src); err != nil || src.Len() == 0 {
			return b, fmt.Errorf("recording %d: %w", i, cmp.Or(src.Validate(), err))
		}
		fewest, err := m.start(g, Baseline{Follow: min(src.Duration(), maxFollow)}, format)
		if err != nil {
			return b, err
		}
		if src.Len() < fewest {
			return b, fmt.Errorf("%w: recording %d has %d samples; a baseline needs %d", emg.ErrTooShort, i, src.Len(), fewest)
		}
		m.each(emg.Window{Signal: src}, func([]float64, int64) {})
		frames = scratch.Resize(frames, format.Channels)
		for c, l := range m.rest.lanes {
			frames[c] = append(frames[c], l.sorted...)
		}
	}
	b.Rest, b.Rate = make([]float64, format.Channels), format.Rate
	for c, energies := range frames {
		if slices.Sort(energies); len(energies) > 0 {
			b.Rest[c] = restingLevel(energies)
		}
	}
	if slices.Max(b.Rest) == 0 {
		return b, fmt.Errorf("%w: every channel is flat, so there is no baseline; check the sensor", emg.ErrEmpty)
	}
	return b, b.validate(format)
}
