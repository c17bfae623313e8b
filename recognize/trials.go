package recognize

import (
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
)

// validateTrial reports a signal that is malformed, is not of the format or
// lasts less than shortest.
func validateTrial(s emg.Signal, format emg.Format, shortest time.Duration) error {
	if err := s.Validate(); err != nil {
		return err
	}
	if err := format.Match(s.Format()); err != nil {
		return err
	}
	if s.Duration() < shortest {
		return fmt.Errorf("%w: %d samples last %v, and a trial needs %v", emg.ErrTooShort, s.Len(), s.Duration(), shortest)
	}
	return nil
}

// validateTrials is validateTrial for labelled trials, of which there must be
// some. Its errors call them by their role, such as "training".
func validateTrials(role string, trials []emg.Trial, format emg.Format, shortest time.Duration) error {
	if len(trials) == 0 {
		return fmt.Errorf("%w: no %s trials", emg.ErrEmpty, role)
	}
	for i, trial := range trials {
		if err := validateTrial(trial.Signal, format, shortest); err != nil {
			return fmt.Errorf("%s trial %d: %w", role, i, err)
		}
		if trial.Label < emg.Rest {
			return fmt.Errorf("%s trial %d: %w: %v is neither rest nor a gesture", role, i, emg.ErrLabel, trial.Label)
		}
	}
	return nil
}

// classSizes counts the training trials of rest and of each gesture, none of
// which may be missing. The names, if there are any, say how many classes there
// are; otherwise the highest label does.
func classSizes(labels []emg.Label, names emg.Classes) ([]int, error) {
	highest := max(slices.Max(labels), 1)
	if len(names) > 0 {
		if int(highest) >= len(names) {
			return nil, fmt.Errorf("%w: Classes has %d names, and none for label %v; its first names rest", emg.ErrLabel, len(names), highest)
		}
		highest = emg.Label(len(names) - 1)
	}
	counts := make(map[emg.Label]int)
	for _, label := range labels {
		counts[label]++
	}
	var sizes []int
	for label := emg.Rest; label <= highest; label++ {
		if counts[label] == 0 {
			return nil, fmt.Errorf("%w: class %s has no training trials; rest and each gesture from 1 up need some", emg.ErrEmpty, names.Name(label))
		}
		sizes = append(sizes, counts[label])
	}
	return sizes, nil
}

func labelsOf(trials []emg.Trial) []emg.Label {
	labels := make([]emg.Label, len(trials))
	for i, trial := range trials {
		labels[i] = trial.Label
	}
	return labels
}
