package emg

import "fmt"

// ActivePart returns the samples to which the label applies, without copying:
// those in Active, or all of them if that is empty.
func (t Trial) ActivePart() Window {
	if t.Active.Empty() {
		return Window{Signal: t.Signal}
	}
	return Window{Signal: t.Signal}.Cut(t.Active)
}

// SplitTrials returns the labelled windows of trials: those of the
// [Trial.ActivePart] of each, in order and sharing its memory. Window i is from
// trial origins[i], which lets a split keep a trial's windows together. A trial
// that is active for less than a window gives none.
func (s Sliding) SplitTrials(trials []Trial) (windows []Trial, origins []int, err error) {
	if err := s.Validate(); err != nil {
		return nil, nil, err
	}
	stage := s.Stage()
	for i, t := range trials {
		err := t.Validate()
		if err == nil {
			err = trials[0].Format().Match(t.Format())
		}
		if err == nil && !t.Active.Empty() && (t.Active.Start < 0 || t.Active.End > int64(t.Len())) {
			err = fmt.Errorf("%w: its Active span %v is not within its %d samples", ErrLength, t.Active, t.Len())
		}
		if err == nil {
			err = Run(stage, t.ActivePart().Signal, func(w Window) error {
				windows, origins = append(windows, Trial{Signal: w.Signal, Label: t.Label}), append(origins, i)
				return nil
			})
		}
		if err != nil {
			return nil, nil, fmt.Errorf("trial %d: %w", i, err)
		}
	}
	return windows, origins, nil
}
