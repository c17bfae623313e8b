package filter

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
)

// A Validate method reports the settings that suit no signal. What depends on the
// rate or the channels is reported when a filter meets them.

// validateIIR reports a Butterworth order, or frequencies that do not rise from 0.
func validateIIR(order int, hz ...float64) error {
	if order < 0 || order > maxOrder {
		return fmt.Errorf("%w: order %d; it must be from 1 to %d", emg.ErrConfig, order, maxOrder)
	}
	below := 0.0
	for _, f := range hz {
		if !(f > below) || math.IsInf(f, 0) {
			return fmt.Errorf("%w: a frequency of %v Hz; it must be finite and above %v Hz", emg.ErrConfig, f, below)
		}
		below = f
	}
	return nil
}

// validateSpec calls the Validate method of a Spec that has one.
func validateSpec(spec Spec) error {
	switch spec := spec.(type) {
	case nil:
		return errNoSpec
	case interface{ Validate() error }:
		return spec.Validate()
	}
	return nil
}

func validateWindow(window time.Duration) error {
	if window < 0 {
		return fmt.Errorf("%w: a window of %v; it must not be negative", emg.ErrConfig, window)
	}
	return nil
}

// Validate reports an order or a cutoff that suits no rate.
func (f LowPass) Validate() error { return validateIIR(f.Order, f.Cutoff) }

// Validate reports an order or a cutoff that suits no rate.
func (f HighPass) Validate() error { return validateIIR(f.Order, f.Cutoff) }

// Validate reports an order or edges that suit no rate.
func (f BandPass) Validate() error { return validateIIR(f.Order, f.Low, f.High) }

// Validate reports an order or edges that suit no rate.
func (f BandStop) Validate() error { return validateIIR(f.Order, f.Low, f.High) }

// Validate reports an order or a cutoff that suits no rate.
func (e Envelope) Validate() error { return e.lowPass().Validate() }

// Validate reports a field that suits no rate.
func (n Notch) Validate() error {
	if !(n.Q >= 0) || math.IsInf(n.Q, 0) || n.Harmonics < 0 {
		return fmt.Errorf("%w: a notch with Q %v and %d harmonics; both must be finite and not negative", emg.ErrConfig, n.Q, n.Harmonics)
	}
	return validateIIR(0, n.Frequency)
}

// Validate reports a mains frequency that is negative or not a number.
func (s Standard) Validate() error {
	if !(s.Mains >= 0) {
		return fmt.Errorf("%w: mains of %v Hz; give a frequency such as 50 or 60", emg.ErrConfig, s.Mains)
	}
	return nil
}

// Validate reports a cascade that has no rate or is not stable.
func (c Cascade) Validate() error {
	_, err := c.Design(c.Rate)
	return err
}

// Validate reports a filter of the series that suits no rate.
func (s Series) Validate() error {
	if len(s) == 0 {
		return fmt.Errorf("%w: the series has no filters", emg.ErrConfig)
	}
	for i, spec := range s {
		if err := validateSpec(spec); err != nil {
			return fmt.Errorf("filter %d of the series: %w", i, err)
		}
	}
	return nil
}

// Validate reports a Spec that is nil or suits no rate.
func (c Causal) Validate() error { return validateSpec(c.Spec) }

// Validate reports a Spec that is nil or suits no rate.
func (z ZeroPhase) Validate() error { return validateSpec(z.Spec) }

// Validate returns nil, since any rectifier will do.
func (Rectifier) Validate() error { return nil }

// Validate reports a negative Window.
func (m MovingAverage) Validate() error { return validateWindow(m.Window) }

// Validate reports a negative Window.
func (m MovingRMS) Validate() error { return validateWindow(m.Window) }

// Validate reports a Rate that is not positive and finite.
func (r Resampler) Validate() error {
	if checkRate(r.Rate) != nil {
		return fmt.Errorf("%w: resampling to %v Hz; set Rate to a positive value", emg.ErrConfig, r.Rate)
	}
	return nil
}

// Validate reports a choice that is empty or has a negative number.
func (c Channels) Validate() error {
	if len(c) == 0 || slices.Min(c) < 0 {
		return fmt.Errorf("%w: the channels %v; choose one or more, counted from 0", emg.ErrConfig, []int(c))
	}
	return nil
}

// Validate reports a Size that is negative or beyond use.
func (p Packets) Validate() error {
	if p.Size < 0 || p.Size > maxValues {
		return fmt.Errorf("%w: packets of %d samples; give from 1 to %d", emg.ErrConfig, p.Size, maxValues)
	}
	return nil
}

// Validate reports offsets and gains that are missing, not finite or unequal in number.
func (n Normalizer) Validate() error { return n.start(emg.Signal{Channels: len(n.Gain)}) }

// Validate reports a size, a stride or a taper that is out of range.
func (s STFT) Validate() error {
	f := newFraming(s.Size, s.Stride)
	if points := cmp.Or(s.FFTSize, f.size); points < f.size || points > maxValues {
		return fmt.Errorf("%w: an FFT of %d points; give from the frame's %d to %d", emg.ErrConfig, points, f.size, maxValues)
	}
	_, badFrames := f.count(f.size)
	_, badTaper := s.Taper.Weights(1)
	return cmp.Or(badFrames, badTaper)
}

// Validate reports a field that suits no rate.
func (s Spectrogram) Validate() error {
	for _, hz := range s.Frequencies {
		if !(hz >= 0) || math.IsInf(hz, 0) {
			return fmt.Errorf("%w: a spectrogram at %v Hz; frequencies must be from 0 to half the rate", emg.ErrConfig, hz)
		}
	}
	return STFT{Size: s.Size, Stride: s.Stride, Taper: s.Taper}.Validate()
}

// Validate reports a Fill that is none of the constants, or a negative time.
func (g Gaps) Validate() error {
	if g.Fill < Hold || g.Fill > Interpolate || g.MaxInterpolated < 0 || g.MaxJump < 0 {
		return fmt.Errorf("%w: gaps %+v; use a constant such as Hold, and times that are not negative", emg.ErrConfig, g)
	}
	return nil
}

// Validate reports a field that suits no signal.
func (q Quality) Validate() error {
	isShare := func(x float64) bool { return x >= 0 && x <= 1 }
	limited := q.Low < q.High || q.Low == 0 && q.High == 0
	if !(q.FlatRange >= 0 && q.Mains >= 0 && limited && isShare(q.ClippedShare) && isShare(q.HumShare)) {
		return fmt.Errorf("%w: quality %+v; shares run from 0 to 1, Low is below High, and nothing else is negative", emg.ErrConfig, q)
	}
	return validateWindow(q.Window)
}
