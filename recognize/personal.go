package recognize

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/segment"
)

// Personal configures the recommended recogniser, which learns one wearer's
// gestures from about five trials of each. It takes a raw signal of any rate,
// channel count and units, and the zero value needs no tuning.
//
// It cuts each burst of activity out of a stream, and compares it with those
// that it was taught in three ways: by DTW on their log envelopes, by the
// distance between their log-covariances, and by LDA on short windows of them.
type Personal struct {
	// Classes names the labels. It may be nil.
	Classes emg.Classes
	// Early, if not 0, decides this long after each gesture began, while it is
	// still held, in place of waiting for its end. It is from 200 ms to 5 s.
	Early time.Duration
	// Tolerance scales how unlike its trials a gesture may be before it counts as
	// emg.Unknown. 0 means 1. Less rejects more.
	Tolerance float64
}

// Validate reports a field that is out of range, whatever the signal.
func (p Personal) Validate() error {
	if p.Early != 0 && (p.Early < personalEarliest || p.Early > personalLongest) {
		return fmt.Errorf("%w: Early is %v; give from %v to %v, or 0 to wait for the end of each gesture",
			emg.ErrConfig, p.Early, personalEarliest, personalLongest)
	}
	if !(p.Tolerance >= 0) || math.IsInf(p.Tolerance, 0) {
		return fmt.Errorf("%w: Tolerance is %v; give a positive, finite factor, or 0 for 1", emg.ErrConfig, p.Tolerance)
	}
	return nil
}

// Train learns from at least two trials of each gesture, and copies them. A trial
// holds one gesture, which is taken to be its strongest burst, or the strongest
// that meets its Active span if it has one. Trials of rest are needed only if the
// others have no rest before or after the gesture.
func (p Personal) Train(ctx context.Context, trials []emg.Trial) (*PersonalModel, error) {
	return p.train(ctx, cloneTrials(trials))
}

// train keeps the trials.
func (p Personal) train(ctx context.Context, trials []emg.Trial) (*PersonalModel, error) {
	format, gestures, err := p.survey(trials)
	if err != nil {
		return nil, err
	}
	p.Classes = slices.Clone(p.Classes)
	m := &PersonalModel{preset: p, format: format, trials: trials}
	detector := segment.DoubleThreshold{Window: burstWindow, MinOn: burstMinOn, MinOff: burstMinOff}
	if m.detector, err = detector.Calibrate(trials); err != nil {
		return nil, err
	}
	taught := make([]taughtGesture, len(gestures))
	err = parallel.For(ctx, len(gestures), parallel.Workers(len(gestures)), nil, func(_, k int) (err error) {
		taught[k], err = m.teach(gestures[k])
		return err
	})
	if err != nil {
		return nil, err
	}
	if m.classifier, err = trainBurstClassifier(ctx, taught); err != nil {
		return nil, err
	}
	return m, nil
}

// survey checks the trials, and returns their format and their gestures in order.
func (p Personal) survey(trials []emg.Trial) (emg.Format, []emg.Label, error) {
	if err := p.Validate(); err != nil {
		return emg.Format{}, nil, err
	}
	format, err := formatOf(trials, p.Classes)
	if err != nil {
		return format, nil, err
	}
	if format.Rate < personalSlowest {
		return format, nil, fmt.Errorf("%w: %v Hz; a raw signal of %d Hz or more is needed", emg.ErrRate, format.Rate, personalSlowest)
	}
	if err := validateTrials("labelled", trials, format, personalEarliest); err != nil {
		return format, nil, err
	}
	gestures := slices.DeleteFunc(labelsOf(trials), func(l emg.Label) bool { return !l.IsGesture() })
	if len(gestures) == 0 {
		return format, nil, fmt.Errorf("%w: all %d trials are of rest; label gestures from 1 up", emg.ErrEmpty, len(trials))
	}
	slices.Sort(gestures)
	return format, slices.Compact(gestures), nil
}

// teach sketches the burst of each trial of a gesture. A trial that is too weak
// to have one would not be heard on a stream either, and is passed over.
func (m *PersonalModel) teach(label emg.Label) (taughtGesture, error) {
	taught, given, sketcher := taughtGesture{label: label}, 0, m.sketcher()
	for i, trial := range m.trials {
		if trial.Label != label {
			continue
		}
		given++
		burst, err := m.strongestBurst(trial)
		if err == nil && burst.Len() > 0 {
			var s sketch
			err = sketcher.sketch(&s, burst.Signal)
			taught.sketches = append(taught.sketches, s)
		}
		if err != nil {
			return taught, fmt.Errorf("labelled trial %d: %w", i, err)
		}
	}
	switch name := m.preset.Classes.Name(label); {
	case given < 2:
		return taught, fmt.Errorf("%w: class %s has one trial; record at least 2, and better 5", emg.ErrEmpty, name)
	case len(taught.sketches) < 2:
		return taught, fmt.Errorf("%w: only %d of the %d trials of class %s rise above rest, and 2 must; record it more firmly, or add trials of rest",
			emg.ErrEmpty, len(taught.sketches), given, name)
	}
	return taught, nil
}

func cloneTrials(trials []emg.Trial) []emg.Trial {
	clones := make([]emg.Trial, len(trials))
	for i, trial := range trials {
		clones[i] = trial.Clone()
	}
	return clones
}
