package segment

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
)

// A Validate method reports the settings that suit no signal. What depends on the
// rate or the channels is reported when a detector meets them.

// Validate reports a Follow, a Rest or a Rate that is out of range.
func (b Baseline) Validate() error {
	if b.Follow < 0 || b.Follow > maxFollow {
		return fmt.Errorf("%w: Follow is %v; give from 0 to %v", emg.ErrConfig, b.Follow, maxFollow)
	}
	if len(b.Rest) == 0 {
		return nil
	}
	if !(slices.Min(b.Rest) >= 0 && slices.Max(b.Rest) > 0 && slices.Max(b.Rest) <= math.MaxFloat64) {
		return fmt.Errorf("%w: Rest is %v; give finite energies, none negative and not all 0, or use Fit", emg.ErrConfig, b.Rest)
	}
	return emg.Format{Channels: len(b.Rest), Rate: cmp.Or(b.Rate, 1)}.Validate()
}

// Validate reports a field that suits no signal.
func (l Level) Validate() error {
	if math.IsNaN(l.Threshold) {
		return fmt.Errorf("%w: the threshold is NaN; give a number", emg.ErrConfig)
	}
	return checkMinChannels(l.MinChannels, emg.Format{Channels: math.MaxInt})
}

// Validate reports a field that suits no signal.
func (d DoubleThreshold) Validate() error {
	_, _, err := d.levels()
	return cmp.Or(err, notNegative("Window", d.Window), d.Baseline.Validate())
}

// Validate reports a field that suits no signal.
func (v Variance) Validate() error {
	if len(v.Thresholds) > 0 && !(slices.Min(v.Thresholds) > 0) {
		return fmt.Errorf("%w: Thresholds are %v; all must be positive", emg.ErrConfig, v.Thresholds)
	}
	return cmp.Or(Level{MinChannels: v.MinChannels}.Validate(), notNegative("Group", v.Group), v.Baseline.Validate())
}

// Validate reports a field that suits no signal. The Model may be nil, as it is
// before Train.
func (k KNN) Validate() error {
	if !(k.RestShare >= 0 && k.RestShare <= 1) {
		return fmt.Errorf("%w: RestShare is %v; give from 0 to 1", emg.ErrConfig, k.RestShare)
	}
	return cmp.Or(notNegative("Window", k.Window), notNegative("Stride", k.Stride), k.Baseline.Validate())
}

// Validate reports a field that suits no signal.
func (s Spectral) Validate() error {
	_, err := s.threshold()
	return cmp.Or(err, notNegative("Frame", s.Frame), notNegative("Stride", s.Stride), s.Envelope.Validate())
}

// Validate reports a negative Window, or a Detector that is nil or suits no signal.
func (c CarryOver) Validate() error {
	if c.Detector == nil {
		return errNoDetector
	}
	return cmp.Or(notNegative("Window", c.Window), validateDetector(c.Detector))
}

// Validate reports a negative MaxLength, or a Detector that suits no signal.
func (g Gestures) Validate() error {
	return cmp.Or(notNegative("MaxLength", g.MaxLength), validateDetector(g.Detector))
}

func validateDetector(d Detector) error {
	if settings, ok := d.(interface{ Validate() error }); ok {
		return settings.Validate()
	}
	return nil
}

func notNegative(field string, d time.Duration) error {
	if d < 0 {
		return fmt.Errorf("%w: %s is %v; it must not be negative", emg.ErrConfig, field, d)
	}
	return nil
}
