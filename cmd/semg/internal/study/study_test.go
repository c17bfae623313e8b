package study_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/cmd/semg/internal/study"
	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
)

// echo decides what channel 0 says. It fails on a trial of a repetition, on channel 1,
// that it was trained on.
type echo struct{ seen []float64 }

func (echo) Format() emg.Format   { return emg.Format{Channels: 2, Rate: 20} }
func (echo) Classes() emg.Classes { return nil }

func (e echo) Stage() emg.Stage[emg.Signal, emg.Decision] {
	return emg.Map(func(block emg.Signal) (emg.Decision, error) {
		if slices.Contains(e.seen, block.Data[1]) {
			return emg.Decision{}, fmt.Errorf("repetition %v leaked", block.Data[1])
		}
		return emg.Decision{Label: emg.Label(block.Data[0])}, nil
	})
}

func trainEcho(_ context.Context, s study.Set) (recognize.Model, error) {
	var e echo
	for _, t := range s.Trials {
		e.seen = append(e.seen, t.Data[1])
	}
	return e, nil
}

// set has a trial of 5 s for each of decided, which is by label and then repetition.
func set(decided ...[]float64) study.Set {
	s := study.Set{Classes: emg.Classes{"rest", "fist", "open"}}
	for label, row := range decided {
		for repetition, d := range row {
			trial := emg.Trial{Label: emg.Label(label), Signal: emg.Signal{Channels: 2, Rate: 20}, Active: emg.Span{Start: 20, End: 80}}
			for i := range 100 {
				trial.Data = append(trial.Data, 0, float64(repetition))
				if 29 <= i && i < 85 {
					trial.Data[2*i] = d
				}
			}
			s.Trials, s.Repetitions = append(s.Trials, trial), append(s.Repetitions, repetition)
		}
	}
	return s
}

func TestHeldOutCountsAndAdvises(t *testing.T) {
	r, err := study.HeldOut(t.Context(), trainEcho, set([]float64{0, 0, 0, 0, 0, 2}, []float64{1, 2, 2, 1, 1, -1}, []float64{2, 2, 2, 1, 0, 2}), nil)
	testkit.NoError(t, err)
	s := r.Stream
	if got := fmt.Sprint(r.Folds, r.Classes, r.Confusion, s.Gestures, s.Wrong, s.False, s.IdleSeconds, s.DelaySeconds); got != "5 [rest fist open unknown] [[5 0 1 0] [0 3 2 1] [1 1 4 0] [0 0 0 0]] 12 3 1 30 0.5" {
		t.Error(got)
	}
	testkit.AllNear(t, "accuracy and hits", []float64{r.Accuracy, s.Hits}, []float64{100 * 12.0 / 18, 100 * 7.0 / 12}, 1e-12, 0)
	if len(r.Advice) != 4 || !strings.HasPrefix(r.Advice[0], "“fist” and “open” were confused in 3 trials") {
		t.Errorf("%q", r.Advice)
	}
	_, err = study.HeldOut(t.Context(), trainEcho, set([]float64{0, 0, 0}, []float64{1, 1}), nil)
	testkit.IsError(t, err, emg.ErrTooShort, `"fist" has 2`)
}

func TestBackgroundFilesAreNoGesture(t *testing.T) {
	s := study.FromFiles(&dataset.TrialSet{
		Classes: emg.Classes{"rest", "Background", "fist"}, Trials: []emg.Trial{{Label: 2}, {Label: 1}, {Label: 0}, {Label: 2}}, Repetitions: make([]int, 4),
	})
	if got := fmt.Sprint(s.Classes, int(s.Trials[0].Label), int(s.Trials[1].Label), s.Repetitions); got != "[rest fist] 1 -1 [1 1 1 2]" {
		t.Error(got)
	}
}
