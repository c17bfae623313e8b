package epn

import (
	"fmt"
	"io"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/tree"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// readClass returns the trials in the file of a class, checked and scaled.
func readClass(file tree.Entry, label emg.Label, limits input.Limits) (trials []emg.Trial, err error) {
	err = file.Read(limits, func(r io.Reader) (err error) {
		var signals []emg.Signal
		if tree.HasExt(file.Path, ".mat") {
			signals, err = readMAT(r, label, dataset.Limits(limits))
		} else {
			signals, err = readCSV(r, dataset.Limits(limits))
		}
		if err == nil {
			trials, err = trialsOf(signals, label)
		}
		return err
	})
	return trials, err
}

func trialsOf(signals []emg.Signal, label emg.Label) ([]emg.Trial, error) {
	if len(signals) == 0 {
		return nil, fmt.Errorf("%w: the class %s has no trials", emg.ErrEmpty, classes[label])
	}
	trials := make([]emg.Trial, len(signals))
	for i, s := range signals {
		err := s.Validate()
		if err == nil {
			err = emg.Format{Channels: channels, Rate: rate}.Match(s.Format())
		}
		if err != nil {
			return nil, fmt.Errorf("trial %d: %w", i+1, err)
		}
		trials[i] = emg.Trial{Signal: s, Label: label}
	}
	scale(trials)
	return trials, nil
}
