package recognize

import (
	"cmp"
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
//
// A stream finds a turn by itself, but only after a few gestures.
func (m *PersonalModel) Rotation(trial emg.Trial) (int, error) {
	if !m.trained() {
		return 0, errUntrainedPersonal
	}
	if err := validateTrial(trial.Signal, m.format, personalEarliest); err != nil {
		return 0, err
	}
	if !m.knows(trial.Label) {
		return 0, fmt.Errorf("%w: the trial is of %s; give one of a gesture that the model was taught", emg.ErrLabel, m.preset.Classes.Name(trial.Label))
	}
	turns := wholeTurns(m.format.Channels, false)
	costs := make([]float64, len(turns))
	switch found, err := m.addPlacementCosts(costs, turns, trial); {
	case err != nil:
		return 0, err
	case !found:
		return 0, fmt.Errorf("%w: the trial does not rise above rest; record the gesture more firmly", emg.ErrEmpty)
	}
	return int(turns[slices.Index(costs, slices.Min(costs))].Turn), nil
}

// Rotate returns the model for an armband that has turned by n electrodes, as
// [PersonalModel.Rotation] counts them.
func (m *PersonalModel) Rotate(ctx context.Context, n int) (*PersonalModel, error) {
	if !m.trained() {
		return nil, errUntrainedPersonal
	}
	return m.preset.train(ctx, moveTrials(m.trials, filter.Placement{Turn: float64(n % m.format.Channels)}), m.fresh)
}

// placementOf returns the whole turn, and the flip, that valid trials clearly show.
// It takes two gestures, for one may merely have changed.
func (m *PersonalModel) placementOf(ctx context.Context, trials []emg.Trial) (filter.Placement, error) {
	// movedCost is by how much a move must bring the trials nearer, as a sum of logarithms.
	const movedCost = 0.6
	labels := slices.DeleteFunc(labelsOf(trials), func(l emg.Label) bool { return !m.knows(l) })
	if !m.set.Turns() || len(slices.Compact(labels)) < 2 {
		return filter.Placement{}, nil
	}
	placements := slices.Concat(wholeTurns(m.format.Channels, false), wholeTurns(m.format.Channels, true))
	costs := make([]float64, len(placements))
	costs[slices.Index(placements, filter.Placement{})] = -movedCost
	for _, trial := range trials {
		if m.knows(trial.Label) {
			if _, err := m.addPlacementCosts(costs, placements, trial); cmp.Or(err, ctx.Err()) != nil {
				return filter.Placement{}, cmp.Or(err, ctx.Err())
			}
		}
	}
	return placements[slices.Index(costs, slices.Min(costs))], nil
}

// addPlacementCosts adds the logarithm of a trial's distance to its gesture, once each
// placement is undone. It reports whether the trial has a burst.
func (m *PersonalModel) addPlacementCosts(costs []float64, placements []filter.Placement, trial emg.Trial) (bool, error) {
	burst, err := m.burstOf(trial, firstStrong)
	if err != nil || burst.Len() == 0 {
		return false, err
	}
	undone := burst.Clone()
	for i, p := range placements {
		if undone.Signal, err = p.Inverse().Apply(undone.Signal, burst.Signal); err != nil {
			return false, err
		}
		distance, err := m.set.Distance(undone, trial.Label)
		if err != nil {
			return false, err
		}
		costs[i] += math.Log(distance)
	}
	return true, nil
}

func (m *PersonalModel) knows(label emg.Label) bool {
	return label.IsGesture() && slices.Contains(labelsOf(m.trials), label)
}

func wholeTurns(channels int, flip bool) (turns []filter.Placement) {
	for n := -(channels - 1) / 2; n <= channels/2; n++ {
		turns = append(turns, filter.Placement{Turn: float64(n), Flip: flip})
	}
	return turns
}

// moveTrials returns copies of valid trials under a valid placement.
func moveTrials(trials []emg.Trial, p filter.Placement) []emg.Trial {
	moved := slices.Clone(trials)
	for i, trial := range trials {
		moved[i].Signal, _ = p.Apply(emg.Signal{}, trial.Signal) // both are valid
	}
	return moved
}
