package recognize

import (
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize/internal/templates"
	"github.com/semg-go/semg/segment"
)

// PersonalModel is a trained [Personal] recogniser. It is immutable and safe to
// share, and takes signals of the format that it was trained on. It holds its
// trials, also when saved, so that it can learn more.
type PersonalModel struct {
	preset   Personal
	format   emg.Format
	trials   []emg.Trial
	fresh    int // the last of them, from the latest Add
	warnings []string
	detector segment.Prominence
	set      *templates.Set
}

var errUntrainedPersonal = fmt.Errorf("%w: the model is not trained; make it with Personal.Train", emg.ErrConfig)

func (m *PersonalModel) trained() bool { return m != nil && m.set != nil }

func (m *PersonalModel) orZero() *PersonalModel {
	if m == nil {
		return new(PersonalModel)
	}
	return m
}

// Format returns the channel count and the rate that the model takes.
func (m *PersonalModel) Format() emg.Format { return m.orZero().format }

// Classes returns the names that the model was trained with.
func (m *PersonalModel) Classes() emg.Classes { return slices.Clone(m.orZero().preset.Classes) }

// Trials returns a copy of what the model was trained on. Train on them to change
// a setting, or to name a new gesture.
func (m *PersonalModel) Trials() []emg.Trial { return cloneTrials(m.orZero().trials) }

// Warnings returns what is amiss with the trials, and the remedy: a flat channel, a
// rest that is stronger than a gesture, trials without a burst, or too few of them.
func (m *PersonalModel) Warnings() []string { return slices.Clone(m.orZero().warnings) }

// Add returns the model that has learnt from some more trials as well. Until the
// next Add they count twice, so one fresh trial can decide for its gesture. If they
// are of two gestures or more, and show that the band has turned, the earlier trials are turned to match.
func (m *PersonalModel) Add(ctx context.Context, trials ...emg.Trial) (*PersonalModel, error) {
	if !m.trained() {
		return nil, errUntrainedPersonal
	}
	if err := validatePersonalTrials("added", trials, m.format); err != nil {
		return nil, err
	}
	placement, err := m.placementOf(ctx, trials)
	if err != nil {
		return nil, err
	}
	earlier, fresh := moveTrials(m.trials, placement), len(trials)
	if !slices.ContainsFunc(trials, func(t emg.Trial) bool { return t.Label.IsGesture() }) {
		fresh += m.fresh // rest and background make no gesture stale
	}
	return m.preset.train(ctx, slices.Concat(earlier, cloneTrials(trials)), fresh)
}

// Stage returns the stage that emits one decision for each movement of a stream:
// its gesture, or emg.Unknown if it is no command. The decision comes 275 ms after
// the burst has ended, or once it has lasted for Early or for 5 s, or on Flush.
//
// Nothing is emitted for rest or a twitch, nor for a gesture while asleep. A burst
// within 0.6 s of a gesture is a part of it, unless it is another gesture at about
// its usual strength.
func (m *PersonalModel) Stage() emg.Stage[emg.Signal, emg.Decision] { return m.Start(nil) }

// Classify returns the decision for the strongest burst of a recording, or rest
// if it has none. It needs no wake gesture, and names that like any other.
func (m *PersonalModel) Classify(trial emg.Signal) (emg.Decision, error) {
	if !m.trained() {
		return emg.Decision{}, errUntrainedPersonal
	}
	if err := validateTrial(trial, m.format, personalEarliest); err != nil {
		return emg.Decision{}, err
	}
	burst, err := m.burstOf(emg.Trial{Signal: trial}, strongest)
	if err != nil {
		return emg.Decision{}, err
	}
	if burst.Len() == 0 {
		return emg.AtRest(emg.Window{Signal: trial}), nil
	}
	burst.Continued = false
	return m.matcher().Decide(burst)
}

// burstOf is mainBurst for a valid trial that is not yet clean.
func (m *PersonalModel) burstOf(trial emg.Trial, share float64) (_ segment.Burst, err error) {
	if trial.Signal, err = m.preset.clean(trial.Signal); err != nil {
		return segment.Burst{}, err
	}
	return m.mainBurst(trial, share)
}
