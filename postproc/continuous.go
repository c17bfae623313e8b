package postproc

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("postproc.dead_band",
		func(d DeadBand) (savedDeadBand, error) { return savedDeadBand{orOnly(d.Width, 0.1)}, nil },
		func(s savedDeadBand) (DeadBand, error) { return valid(DeadBand(s)) })
	store.Register("postproc.clamp",
		func(c Clamp) (savedClamp, error) { return savedClamp{orOnly(c.Low, -1), orOnly(c.High, 1)}, nil },
		func(s savedClamp) (Clamp, error) { return valid(Clamp(s)) })
}

// DeadBand keeps continuous outputs at 0 while the muscles rest. It moves each value
// towards 0 by a width, but not past it, so an output leaves the band without a jump.
// It has no delay.
type DeadBand struct {
	Width []float64 // one for all the outputs, or one for each; nil means 0.1
}

type savedDeadBand struct {
	Width []float64 `store:"width"`
}

// Validate reports a width that is negative or not finite.
func (d DeadBand) Validate() error {
	for _, w := range d.Width {
		if !(w >= 0 && w <= math.MaxFloat64) {
			return fmt.Errorf("%w: a dead band of %v; it must be finite and not negative", emg.ErrConfig, w)
		}
	}
	return nil
}

// Transform puts the outputs of src in dst, which may be nil or src.
func (d DeadBand) Transform(dst, src []float64) ([]float64, error) {
	if err := cmp.Or(d.Validate(), validateOutputs(src, d.Width)); err != nil {
		return nil, err
	}
	dst = scratch.Resize(dst, len(src))
	for i, v := range src {
		width := setting(d.Width, i, 0.1)
		dst[i] = v - max(-width, min(v, width))
	}
	return dst, nil
}

// Stage returns the stage that applies Transform to each vector.
func (d DeadBand) Stage() emg.Stage[emg.Vector, emg.Vector] {
	return emg.MapVectors(DeadBand{slices.Clone(d.Width)}.Transform)
}

// Clamp keeps continuous outputs within the range of what they drive. It has no delay.
type Clamp struct {
	// Low and High each have one bound for all the outputs, or one for each. Nil means
	// -1 and 1.
	Low, High []float64
}

type savedClamp struct {
	Low  []float64 `store:"low"`
	High []float64 `store:"high"`
}

// Validate reports bounds that are not finite, cross, or differ in number.
func (c Clamp) Validate() error {
	if len(c.Low) > 1 && len(c.High) > 1 && len(c.Low) != len(c.High) {
		return fmt.Errorf("%w: %d low bounds and %d high ones", emg.ErrConfig, len(c.Low), len(c.High))
	}
	for i := range max(len(c.Low), len(c.High)) {
		if low, high := setting(c.Low, i, -1), setting(c.High, i, 1); !(-math.MaxFloat64 <= low && low <= high && high <= math.MaxFloat64) {
			return fmt.Errorf("%w: output %d is clamped from %v to %v; use finite bounds in order", emg.ErrConfig, i, low, high)
		}
	}
	return nil
}

// Transform puts the outputs of src in dst, which may be nil or src.
func (c Clamp) Transform(dst, src []float64) ([]float64, error) {
	if err := cmp.Or(c.Validate(), validateOutputs(src, c.Low), validateOutputs(src, c.High)); err != nil {
		return nil, err
	}
	dst = scratch.Resize(dst, len(src))
	for i, v := range src {
		dst[i] = max(setting(c.Low, i, -1), min(v, setting(c.High, i, 1)))
	}
	return dst, nil
}

// Stage returns the stage that applies Transform to each vector.
func (c Clamp) Stage() emg.Stage[emg.Vector, emg.Vector] {
	return emg.MapVectors(Clamp{slices.Clone(c.Low), slices.Clone(c.High)}.Transform)
}

// validateOutputs reports outputs that are not finite, or not as many as their settings.
func validateOutputs(outputs, settings []float64) error {
	if len(settings) > 1 {
		return emg.ValidateVector(outputs, len(settings))
	}
	return emg.ValidateVector(outputs, len(outputs))
}

// setting returns that of output i, from none, one for all, or one for each.
func setting(settings []float64, i int, fallback float64) float64 {
	if len(settings) == 0 {
		return fallback
	}
	return settings[min(i, len(settings)-1)]
}

func orOnly(settings []float64, fallback float64) []float64 {
	if len(settings) == 0 {
		return []float64{fallback}
	}
	return settings
}
