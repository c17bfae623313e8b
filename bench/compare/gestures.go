package compare

import (
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/segment"
)

// Gestures turns raw trials into the series that DTW recognisers compare. It
// takes the first perClass trials of each class, or all if that is 0, and returns
// the [filter.Envelope] of each, cut to the activity that [segment.Spectral]
// finds. A trial without any stays whole.
func Gestures(trials []emg.Trial, perClass int) ([]emg.Trial, error) {
	if perClass < 0 {
		return nil, fmt.Errorf("%w: %d trials of each class; use 0 for all", emg.ErrConfig, perClass)
	}
	var gestures []emg.Trial
	seen := make(map[emg.Label]int)
	for i, trial := range trials {
		if seen[trial.Label]++; perClass > 0 && seen[trial.Label] > perClass {
			continue
		}
		s, err := activeEnvelope(trial.Signal)
		if err != nil {
			return nil, fmt.Errorf("trial %d: %w", i, err)
		}
		gestures = append(gestures, emg.Trial{Signal: s, Label: trial.Label})
	}
	return gestures, nil
}

func activeEnvelope(raw emg.Signal) (emg.Signal, error) {
	envelope, err := filter.Envelope{}.ZeroPhase().Apply(emg.Signal{}, raw)
	if err != nil {
		return emg.Signal{}, err
	}
	span, err := segment.Spectral{}.Span(envelope)
	if err != nil || span.Empty() {
		return envelope, err
	}
	return envelope.Slice(int(span.Start), int(span.End)), nil
}
