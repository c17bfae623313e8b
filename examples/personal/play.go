package main

import (
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// A tally is what a model emitted for some trials.
type tally struct {
	first  eval.Confusion // the first gesture emitted; else unknown if that was, else rest
	extra  int            // gestures after the first of a trial
	delays []float64      // ms from the end of each first gesture's span to its emission
	marked []float64      // the same from the end of the trial's marked span, if it has one
}

// play streams each trial to the model a sample at a time, as if it were live.
func play(model *recognize.PersonalModel, trials []emg.Trial) (*tally, error) {
	t, stage := new(tally), model.Stage()
	for _, trial := range trials {
		first, seen := emg.Rest, int64(0)
		since := func(place int64) float64 {
			return float64(emg.Duration(seen-place, trial.Rate)) / float64(time.Millisecond)
		}
		emit := func(d emg.Decision) error {
			switch {
			case !first.IsGesture():
				if first = d.Label; first.IsGesture() {
					t.delays = append(t.delays, since(d.Span.End))
					if !trial.Active.Empty() {
						t.marked = append(t.marked, since(trial.Active.End))
					}
				}
			case d.Label.IsGesture():
				t.extra++
			}
			return nil
		}
		for sample := range trial.Blocks(1) {
			seen++
			if err := stage.Process(sample, emit); err != nil {
				return nil, err
			}
		}
		if err := stage.Flush(emit); err != nil {
			return nil, err
		}
		t.first.Add(trial.Label, first)
	}
	return t, nil
}

// gestures returns how many gestures were emitted in all.
func (t *tally) gestures() int { return len(t.delays) + t.extra }

// mean is the mean of the percentages that it is given.
type mean struct {
	sum   float64
	count int
}

// add counts a share from 0 to 1, and returns the mean so far.
func (m *mean) add(share float64) float64 {
	m.sum += 100 * share
	m.count++
	return m.sum / float64(m.count)
}
