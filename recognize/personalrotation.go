package recognize

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

// Rotation returns by how many electrodes an armband has turned since training,
// given one trial of a gesture that the model knows. With a rotation of n, what
// channel c sensed then is now on channel c+n, round the ring. It is the nearest
// whole number, and at most half the ring either way.
func (m *PersonalModel) Rotation(trial emg.Trial) (int, error) {
	if !m.trained() {
		return 0, errUntrainedPersonal
	}
	if err := validateTrial(trial.Signal, m.format, personalEarliest); err != nil {
		return 0, err
	}
	k := slices.IndexFunc(m.classifier.gestures, func(g taughtGesture) bool { return g.label == trial.Label })
	if k < 0 {
		return 0, fmt.Errorf("%w: the trial is of %s; give one of a gesture that the model was taught", emg.ErrLabel, m.preset.Classes.Name(trial.Label))
	}
	sketcher, s, h := m.sketcher(), new(sketch), new(workspace)
	best, least := 0, math.Inf(1)
	for n := -(m.format.Channels - 1) / 2; n <= m.format.Channels/2; n++ {
		burst, err := m.strongestBurst(rotated(trial, -n))
		if err != nil {
			return 0, err
		}
		if burst.Len() == 0 {
			continue
		}
		if err := sketcher.sketch(s, burst.Signal); err != nil {
			return 0, err
		}
		distance, err := h.distance(s, &m.classifier.gestures[k])
		if err != nil {
			return 0, err
		}
		if distance < least {
			best, least = n, distance
		}
	}
	if math.IsInf(least, 1) {
		return 0, fmt.Errorf("%w: the trial does not rise above rest; record the gesture more firmly", emg.ErrEmpty)
	}
	return best, nil
}

// Rotate returns the model for an armband that has turned by n electrodes, as
// [PersonalModel.Rotation] counts them.
func (m *PersonalModel) Rotate(ctx context.Context, n int) (*PersonalModel, error) {
	if !m.trained() {
		return nil, errUntrainedPersonal
	}
	trials := make([]emg.Trial, len(m.trials))
	for i, trial := range m.trials {
		trials[i] = rotated(trial, n)
	}
	return m.preset.train(ctx, trials)
}

// rotated returns a copy of a valid trial with channel c moved to c+n.
func rotated(trial emg.Trial, n int) emg.Trial {
	trial.Signal, _ = filter.Placement{Turn: float64(n % trial.Channels)}.Apply(emg.Signal{}, trial.Signal)
	return trial
}
