package recognize

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize/internal/templates"
)

// Personal configures the recommended recogniser, which learns one wearer's
// gestures from about five trials of each. It takes a raw signal of any rate,
// channel count and units, and the zero value needs no tuning.
//
// It repairs the signal, cuts out each burst that stands out, and compares it with
// those that it was taught in three ways: by DTW on their log envelopes, by the
// distance between their log-covariances, and by LDA on short windows of them.
// A stream follows the baseline, the gain, the noise and the placement of the band.
type Personal struct {
	// Classes names the labels. It may be nil.
	Classes emg.Classes
	// Early, if not 0, decides this long after each gesture began, while it is
	// still held, in place of waiting for its end. It is from 200 ms to 5 s.
	Early time.Duration
	// Tolerance scales how unlike its trials a gesture may be before it counts as
	// emg.Unknown. 0 means 1. Less gives fewer false commands, and more misses.
	Tolerance float64
	// Wake, unless it is emg.Rest, is the gesture after which commands count. It is
	// never emitted itself; [PersonalModel.Start] tells of it.
	Wake emg.Label
	// Awake is how long after the wake gesture a command may begin. 0 means 4 s, or
	// with Toggle, no limit.
	Awake time.Duration
	// Toggle makes the wake gesture also end the time awake.
	Toggle bool
	// NoRing says that the channels do not lie round the arm in order, so that no
	// turn of the band is sought.
	NoRing bool
}

const (
	personalSlowest  = 20 // Hz
	personalEarliest = 200 * time.Millisecond
	personalLongest  = 5 * time.Second
	personalAwake    = 4 * time.Second
	// earlyPeak raises the onset threshold, so that Early does not run out on a slow ramp.
	earlyPeak = 1.5
	// personalAdvised is the trials of a gesture under which training warns.
	personalAdvised = 3
)

// Validate reports a field that is out of range, whatever the signal.
func (p Personal) Validate() error {
	const longestAwake = 24 * time.Hour
	switch {
	case p.Early != 0 && (p.Early < personalEarliest || p.Early > personalLongest):
		return fmt.Errorf("%w: Early is %v; give from %v to %v, or 0 to wait for the end of each gesture",
			emg.ErrConfig, p.Early, personalEarliest, personalLongest)
	case !(p.Tolerance >= 0) || math.IsInf(p.Tolerance, 0):
		return fmt.Errorf("%w: Tolerance is %v; give a positive, finite factor, or 0 for 1", emg.ErrConfig, p.Tolerance)
	case p.Wake < emg.Rest:
		return fmt.Errorf("%w: Wake is %v; gestures count from 1", emg.ErrConfig, p.Wake)
	case p.Awake < 0 || p.Awake > longestAwake:
		return fmt.Errorf("%w: Awake is %v; give up to %v, or 0 for the default", emg.ErrConfig, p.Awake, longestAwake)
	case p.Wake == emg.Rest && (p.Awake != 0 || p.Toggle):
		return fmt.Errorf("%w: Awake or Toggle is set, but Wake names no gesture", emg.ErrConfig)
	}
	return nil
}

// Train learns from one or more trials of each gesture, and copies them. A trial
// holds one gesture, which is taken to be its first strong burst, or the first
// that meets its Active span if it has one. Trials of rest are needed only if the
// others have no rest before or after the gesture.
//
// Trials labelled emg.Unknown, of any length, are background: things that the wearer
// does, and that must give no command.
func (p Personal) Train(ctx context.Context, trials []emg.Trial) (*PersonalModel, error) {
	return p.train(ctx, cloneTrials(trials), 0)
}

// train keeps the trials, of which so many at the end are fresh.
func (p Personal) train(ctx context.Context, trials []emg.Trial, fresh int) (*PersonalModel, error) {
	format, gestures, err := p.survey(trials)
	if err != nil {
		return nil, err
	}
	p.Classes = slices.Clone(p.Classes)
	m := &PersonalModel{preset: p, format: format, trials: trials, fresh: fresh}
	for _, fault := range trainingFaults(trials, p.Classes) {
		m.warnings = append(m.warnings, fault.Error())
	}
	clean, err := p.prepare(ctx, trials)
	if err != nil {
		return nil, err
	}
	m.detector.Margin, m.detector.MaxLength = templates.Margin, cmp.Or(p.Early, personalLongest)
	if m.detector, err = m.detector.Calibrate(slices.DeleteFunc(slices.Clone(clean), isRepeat)); err != nil {
		return nil, err
	}
	if p.Early != 0 {
		m.detector.Peak *= earlyPeak
	}
	var examples []templates.Example
	for _, label := range gestures {
		if examples, err = m.appendExamples(ctx, examples, clean, label); err != nil {
			return nil, err
		}
	}
	var background []emg.Signal
	for _, trial := range clean {
		if trial.Label == emg.Unknown && !isRepeat(trial) {
			background = append(background, trial.Signal)
		}
	}
	if m.set, err = templates.Train(ctx, examples, background, m.detector.Rest, !p.NoRing); err != nil {
		return nil, err
	}
	return m, nil
}

// survey checks the trials, and returns their format and their gestures in order.
func (p Personal) survey(trials []emg.Trial) (emg.Format, []emg.Label, error) {
	if err := p.Validate(); err != nil {
		return emg.Format{}, nil, err
	}
	known := backgroundAsRest(trials)
	format, err := formatOf(known, p.Classes)
	if err != nil {
		return format, nil, err
	}
	if format.Rate < personalSlowest {
		return format, nil, fmt.Errorf("%w: %v Hz; a raw signal of %d Hz or more is needed", emg.ErrRate, format.Rate, personalSlowest)
	}
	if err := validatePersonalTrials("labelled", trials, format); err != nil {
		return format, nil, err
	}
	gestures := slices.DeleteFunc(labelsOf(trials), func(l emg.Label) bool { return !l.IsGesture() })
	slices.Sort(gestures)
	switch gestures = slices.Compact(gestures); {
	case len(gestures) == 0:
		return format, nil, fmt.Errorf("%w: all %d trials are of rest or background; label gestures from 1 up", emg.ErrEmpty, len(trials))
	case p.Wake != emg.Rest && !slices.Contains(gestures, p.Wake):
		return format, nil, fmt.Errorf("%w: no trial is of the wake gesture, %s; record some", emg.ErrLabel, p.Classes.Name(p.Wake))
	case p.Wake != emg.Rest && len(gestures) == 1:
		return format, nil, fmt.Errorf("%w: the wake gesture is the only one, and it is no command; record another", emg.ErrLabel)
	}
	return format, gestures, nil
}
