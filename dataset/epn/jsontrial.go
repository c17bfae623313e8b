package epn

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// A storedTrial is a trial as a JSON file gives it.
type storedTrial struct {
	gesture string
	series  [channels][]float64
	bounds  []float64 // the first and last sample of the gesture, from 1
	mask    []float64 // 1 for each sample of the gesture
}

func (t *storedTrial) reset() {
	t.gesture, t.bounds, t.mask = "", t.bounds[:0], t.mask[:0]
	for c := range t.series {
		t.series[c] = t.series[c][:0]
	}
}

// convert returns the trial, checked but not yet scaled.
func (t *storedTrial) convert(budget *input.Budget) (trial emg.Trial, err error) {
	if trial.Signal, err = t.signal(budget); err != nil {
		return trial, err
	}
	if t.gesture == "" {
		trial.Label = emg.Unknown
		return trial, nil
	}
	i := slices.IndexFunc(jsonClasses, func(class string) bool { return strings.EqualFold(class, t.gesture) })
	if i < 0 {
		return trial, fmt.Errorf("%w: gestureName %q is none of %q", emg.ErrLabel, t.gesture, jsonClasses)
	}
	if trial.Label = emg.Label(i); trial.Label.IsGesture() {
		trial.Active, err = t.active(trial.Len())
	}
	return trial, err
}

func (t *storedTrial) signal(budget *input.Budget) (emg.Signal, error) {
	n := len(t.series[0])
	for c, series := range t.series {
		switch {
		case len(series) == 0:
			return emg.Signal{}, fmt.Errorf("%w: emg has no samples of ch%d", emg.ErrEmpty, c+1)
		case len(series) != n:
			return emg.Signal{}, fmt.Errorf("%w: ch%d has %d samples but ch1 has %d", emg.ErrRagged, c+1, len(series), n)
		}
	}
	const bookkeeping = 32 // the size of a trial besides its samples, in numbers
	if err := budget.Reserve(int64(n)*channels+bookkeeping, 8); err != nil {
		return emg.Signal{}, err
	}
	s, err := emg.FromChannels(t.series[:], rate)
	if err != nil {
		return emg.Signal{}, err
	}
	return s, s.ValidateFinite()
}

// active returns the span of the gesture among n samples, or an empty one if the
// file does not give it. A gesture may outlast its trial.
func (t *storedTrial) active(n int) (emg.Span, error) {
	if len(t.bounds) == 0 {
		var span emg.Span
		for i, v := range t.mask[:min(n, len(t.mask))] {
			if v == 1 {
				span = span.Union(emg.Span{Start: int64(i), End: int64(i + 1)})
			}
		}
		return span, nil
	}
	if len(t.bounds) != 2 {
		return emg.Span{}, fmt.Errorf("%w: groundTruthIndex has %d values, want 2", emg.ErrLength, len(t.bounds))
	}
	first, last := t.bounds[0], t.bounds[1]
	if first != math.Trunc(first) || last != math.Trunc(last) || first < 1 || first > min(last, float64(n)) {
		return emg.Span{}, fmt.Errorf("%w: groundTruthIndex %v is no span of the samples 1 to %d", emg.ErrLabel, t.bounds, n)
	}
	return emg.Span{Start: int64(first) - 1, End: int64(min(last, float64(n)))}, nil
}
