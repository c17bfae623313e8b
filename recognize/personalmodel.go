package recognize

import (
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/segment"
)

// PersonalModel is a trained [Personal] recogniser. It is immutable and safe to
// share, and takes signals of the format that it was trained on. It holds its
// trials, also when saved, so that it can learn more.
type PersonalModel struct {
	preset     Personal
	format     emg.Format
	trials     []emg.Trial
	detector   segment.DoubleThreshold
	classifier burstClassifier
}

var errUntrainedPersonal = fmt.Errorf("%w: the model is not trained; make it with Personal.Train", emg.ErrConfig)

// Format returns the channel count and the rate that the model takes.
func (m *PersonalModel) Format() emg.Format { return m.format }

// Classes returns the names that the model was trained with.
func (m *PersonalModel) Classes() emg.Classes { return slices.Clone(m.preset.Classes) }

// Trials returns a copy of what the model was trained on. Train on them to change
// a setting, or to name a new gesture.
func (m *PersonalModel) Trials() []emg.Trial { return cloneTrials(m.trials) }

// Add returns the model that has learnt from some more trials as well.
func (m *PersonalModel) Add(ctx context.Context, trials ...emg.Trial) (*PersonalModel, error) {
	if !m.trained() {
		return nil, errUntrainedPersonal
	}
	if err := validateTrials("added", trials, m.format, personalEarliest); err != nil {
		return nil, err
	}
	return m.preset.train(ctx, slices.Concat(m.trials, cloneTrials(trials)))
}

// Stage returns the stage that emits one decision for each movement of a stream:
// its gesture, or emg.Unknown if it is like none. The decision comes 280 ms after
// the burst has ended, or once it has lasted for Early or for 5 s, or on Flush.
//
// Nothing is emitted for rest or a twitch. A burst within 0.6 s of a gesture is a
// part of it, unless it is another gesture at about its usual strength.
func (m *PersonalModel) Stage() emg.Stage[emg.Signal, emg.Decision] {
	if !m.trained() {
		return emg.Map(func(emg.Signal) (emg.Decision, error) { return emg.Decision{}, errUntrainedPersonal })
	}
	admit := emg.Map(func(block emg.Signal) (emg.Signal, error) { return block, m.format.Match(block.Format()) })
	return emg.Then3(admit, m.bursts(m.preset.Early), m.decider())
}

// Classify returns the decision for the strongest burst of a recording, or rest
// if it has none.
func (m *PersonalModel) Classify(trial emg.Signal) (emg.Decision, error) {
	if !m.trained() {
		return emg.Decision{}, errUntrainedPersonal
	}
	if err := validateTrial(trial, m.format, personalEarliest); err != nil {
		return emg.Decision{}, err
	}
	burst, err := m.strongestBurst(emg.Trial{Signal: trial})
	if err != nil {
		return emg.Decision{}, err
	}
	if burst.Len() == 0 {
		return emg.AtRest(emg.Window{Signal: trial}), nil
	}
	return m.decider().decide(burst)
}

func (m *PersonalModel) trained() bool { return m != nil && m.classifier.gestures != nil }
