package recognize

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
)

// MotionRecording is an unbroken signal with the values to predict from it.
type MotionRecording struct {
	Signal emg.Signal
	// Targets has a channel for each output, at any rate, and is interpolated linearly.
	// It starts with the signal and lasts as long. A NaN is a missing value: a window that
	// ends there is not learned from or scored.
	Targets emg.Signal
}

func (r MotionRecording) validate(outputs int) error {
	if len(r.Targets.Data) == 0 {
		return fmt.Errorf("%w: it has no targets", emg.ErrEmpty)
	}
	if err := cmp.Or(r.Targets.ValidateShape(), r.Targets.Format().Validate()); err != nil {
		return fmt.Errorf("targets: %w", err)
	}
	if len(r.Signal.Data) == 0 {
		return r.Signal.Validate()
	}
	if err := cmp.Or(r.Signal.ValidateShape(), r.Signal.Format().Validate()); err != nil {
		return err
	}
	if r.Targets.Channels != outputs {
		return fmt.Errorf("%w: %d targets, want %d", emg.ErrChannels, r.Targets.Channels, outputs)
	}
	if i := slices.IndexFunc(r.Targets.Data, func(v float64) bool { return math.IsInf(v, 0) }); i >= 0 {
		return fmt.Errorf("%w: target %d is %v at sample %d; mark a missing value with NaN", emg.ErrNonFinite, i%outputs, r.Targets.Data[i], i/outputs)
	}
	// Two devices may stop a sample apart, and their clocks drift by up to a thousandth.
	signal, targets := float64(r.Signal.Len())/r.Signal.Rate, float64(r.Targets.Len())/r.Targets.Rate
	if math.Abs(signal-targets) > 1.5/min(r.Signal.Rate, r.Targets.Rate)+signal/1000 {
		return fmt.Errorf("%w: the signal lasts %v and its targets %v; cut them to one length, or correct a rate",
			emg.ErrLength, r.Signal.Duration(), r.Targets.Duration())
	}
	return nil
}

// targetsAt returns the targets at a time in seconds, and whether all are known.
func (r MotionRecording) targetsAt(seconds float64) ([]float64, bool) {
	const rounding = 1e-6 // of a sample
	at := seconds*r.Targets.Rate + rounding
	if !(at < float64(r.Targets.Len())) {
		return nil, false
	}
	before := int(at)
	targets := slices.Clone(r.Targets.Sample(before))
	if share := at - rounding - float64(before); share > rounding && before+1 < r.Targets.Len() {
		for k, next := range r.Targets.Sample(before + 1) {
			targets[k] += share * (next - targets[k])
		}
	}
	return targets, numeric.AllFinite(targets)
}

// errNoTargets explains why no window of some recordings has all its targets.
func errNoTargets(recordings []MotionRecording) error {
	known := make([]bool, recordings[0].Targets.Channels)
	for _, r := range recordings {
		for i, v := range r.Targets.Data {
			known[i%len(known)] = known[i%len(known)] || !math.IsNaN(v)
		}
	}
	if k := slices.Index(known, false); k >= 0 {
		return fmt.Errorf("%w: target %d is missing throughout; leave that column out", emg.ErrEmpty, k)
	}
	return fmt.Errorf("%w: no window ends where all the targets are known", emg.ErrEmpty)
}
