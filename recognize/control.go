package recognize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify/ring"
	"github.com/semg-go/semg/emg"
)

// Control configures the recogniser of held postures, for a prosthesis, a robot or
// a game. It says every 50 ms which posture is held and how hard, and goes on doing
// so when the band is put on again, turns, or loses a channel.
//
// It is filter.Repair, filter.Dehum, ring.Features of 200 ms, a ring.Tracker and
// postproc.Belief. It takes raw sEMG of any rate and of up to 256 channels, and has
// nothing to tune.
type Control struct {
	// Classes names the labels. It may be nil.
	Classes emg.Classes
	// NoRing says that the channels do not lie round a limb in their order. The band
	// is then not looked for in other placements.
	NoRing bool
}

// Validate reports nothing, since every Control is valid.
func (Control) Validate() error { return nil }

// Train learns from at least one trial of each posture and of rest, each held for a
// second or more. Three to five of about four seconds are better.
//
// A trial's Active span may be a cue that the muscles lag: its start is left out,
// and what lies well outside it is learnt as rest. Without a span, the posture is
// the part of the trial that stands out from rest. Training fails, and says why, on
// a flat channel, a rest that is stronger than the postures, and two classes that
// cannot be told apart. The model keeps no reference to the trials.
func (c Control) Train(ctx context.Context, trials []emg.Trial) (*ControlModel, error) {
	if len(trials) == 0 {
		return nil, fmt.Errorf("%w: no training trials", emg.ErrEmpty)
	}
	m := &ControlModel{format: trials[0].Format(), classes: slices.Clone(c.Classes), noRing: c.NoRing}
	if err := m.admit("training", trials); err != nil {
		return nil, err
	}
	if len(c.Classes) > 0 {
		// Rest may come from between the cues.
		if _, err := classSizes(append(labelsOf(trials), emg.Rest), c.Classes); err != nil {
			return nil, err
		}
	}
	m.floor = envelopeFloor(trials)
	set, err := m.examples(ctx, trials)
	if err != nil {
		return nil, err
	}
	if !slices.Contains(set.Labels, emg.Rest) {
		return nil, fmt.Errorf("%w: there is no rest to learn; add a trial of it, with label 0", emg.ErrEmpty)
	}
	if m.model, err = (ring.Classifier{NoRing: c.NoRing, Window: m.sliding().Size}).Train(ctx, set); err != nil {
		return nil, err
	}
	return m.checked()
}

// Refit returns a better model for the band as it sits now, from a trial or more of
// some or all of the classes. It keeps what m knew, as ring.Model.Refit tells.
func (m *ControlModel) Refit(ctx context.Context, trials []emg.Trial) (*ControlModel, error) {
	if !m.trained() {
		return nil, errUntrainedControl
	}
	if err := m.admit("refitting", trials); err != nil {
		return nil, err
	}
	set, err := m.examples(ctx, trials)
	if err != nil {
		return nil, err
	}
	refitted := *m
	if refitted.model, err = m.model.Refit(ctx, set); err != nil {
		return nil, err
	}
	return refitted.checked()
}

// admit reports trials that cannot be learnt from.
func (m *ControlModel) admit(role string, trials []emg.Trial) error {
	if err := cmp.Or(validateControlFormat(m.format), validateTrials(role, trials, m.format, 0)); err != nil {
		return err
	}
	for i, t := range trials {
		if !t.Active.Empty() && (t.Active.Start < 0 || t.Active.End > int64(t.Len())) {
			return fmt.Errorf("%s trial %d: %w: its Active span %v is not within its %d samples", role, i, emg.ErrLength, t.Active, t.Len())
		}
		if len(m.classes) > 0 && int(t.Label) >= len(m.classes) {
			return fmt.Errorf("%s trial %d: %w: Classes has %d names, and none for label %v", role, i, emg.ErrLabel, len(m.classes), t.Label)
		}
	}
	return errors.Join(trainingFaults(trials, m.classes)...)
}

// Classes nearer than these many deviations are the same, or are often confused.
const sameClasses, closeClasses = 0.5, 2.5

// checked returns m unless two of its classes cannot be told apart.
func (m *ControlModel) checked() (*ControlModel, error) {
	if pairs := m.nearerThan(sameClasses); len(pairs) > 0 {
		return nil, fmt.Errorf("%w: %s cannot be told apart, for the muscles do the same in both; check the labels, or choose another posture",
			emg.ErrLabel, pairs[0])
	}
	return m, nil
}

// Warnings names the pairs of classes that are so alike that they will be confused.
func (m *ControlModel) Warnings() (warnings []string) {
	for _, pair := range m.nearerThan(closeClasses) {
		warnings = append(warnings, pair+" are much alike; make them more firmly, or choose another posture")
	}
	return warnings
}

func (m *ControlModel) nearerThan(deviations float64) (pairs []string) {
	labels := m.Labels()
	for i := 1; i < len(labels); i++ {
		for _, other := range labels[i+1:] {
			if m.model.Separation(labels[i], other) < deviations {
				pairs = append(pairs, fmt.Sprintf("classes %s and %s", m.classes.Name(labels[i]), m.classes.Name(other)))
			}
		}
	}
	return pairs
}
