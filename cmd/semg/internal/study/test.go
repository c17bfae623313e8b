package study

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

const mostFolds = 5

// HeldOut trains up to five times, each without some of the repetitions, and tests on those.
func HeldOut(ctx context.Context, train Trainer, set Set, progress emg.Progress) (*Report, error) {
	repetitions := slices.Compact(slices.Sorted(slices.Values(set.Repetitions)))
	counts := map[emg.Label]int{}
	for _, t := range set.Trials {
		counts[t.Label]++
	}
	for _, label := range slices.Sorted(maps.Keys(counts)) {
		if label.IsGesture() && min(counts[label], len(repetitions)) < 3 {
			return nil, fmt.Errorf("%w: %q has %d sound trials; holding one out takes at least 3 repetitions",
				emg.ErrTooShort, set.Classes.Name(label), counts[label])
		}
	}
	t, folds := newTally(), min(len(repetitions), mostFolds)
	for fold := range folds {
		progress.Report(fold, folds)
		held := func(repetition int) bool { return slices.Index(repetitions, repetition)%folds == fold }
		model, err := train(ctx, set.pick(func(repetition int) bool { return !held(repetition) }))
		if err == nil {
			err = t.add(ctx, model, set.pick(held).Trials)
		}
		if err != nil {
			return nil, fmt.Errorf("with repetition %d held out: %w", repetitions[fold], err)
		}
	}
	progress.Report(folds, folds)
	return t.report(set, folds), nil
}

// Test tests a model on all of a set.
func Test(ctx context.Context, model recognize.Model, set Set) (*Report, error) {
	for _, name := range set.Relabel(model.Classes()) {
		set.Warnings = append(set.Warnings, fmt.Sprintf("the model has no class %q, so its trials count as background", name))
	}
	t := newTally()
	if err := t.add(ctx, model, set.pick(func(int) bool { return true }).Trials); err != nil {
		return nil, err
	}
	return t.report(set, 0), nil
}

type tally struct {
	confusion eval.Confusion
	stream    eval.WearScore
	held      bool // whether the model follows held postures
}

func newTally() *tally {
	return &tally{stream: eval.WearScore{Blocks: map[emg.Label]int{}, Right: map[emg.Label]int{}}}
}

// A moment is a label, and how many samples had been fed when it came out.
type moment struct {
	fed   int64
	label emg.Label
}

// add plays the trials as one stream. A recogniser that decides once for a movement
// also classifies each trial, and for another a trial has the state that lasted longest.
func (t *tally) add(ctx context.Context, model recognize.Model, trials []emg.Trial) error {
	personal, discrete := model.(*recognize.PersonalModel)
	var fed int64
	var moments []moment
	score, err := eval.WearTest{Discrete: discrete}.Run(ctx, emg.Then3(
		emg.Tap(func(block emg.Signal) { fed += int64(block.Len()) }),
		model.Stage(),
		emg.Tap(func(d emg.Decision) { moments = append(moments, moment{fed, d.Label}) }),
	), trials)
	if err != nil {
		return err
	}
	t.held = !discrete
	t.stream.Merge(score.StreamScore)
	for cue := range score.Blocks {
		t.stream.Blocks[cue] += score.Blocks[cue]
		t.stream.Right[cue] += score.Right[cue]
	}
	var start int64
	for _, trial := range trials {
		d := emg.Decision{Label: longest(moments, settled(trial).Shift(start))}
		if start += int64(trial.Len()); trial.Label == emg.Unknown {
			continue // background counts only by its false commands
		}
		if discrete {
			if d, err = personal.Classify(trial.Signal); err != nil {
				return err
			}
		}
		t.confusion.Add(trial.Label, d.Label)
	}
	return nil
}

// settled returns a trial's cue, less up to a second in which the wearer reacts.
func settled(trial emg.Trial) emg.Span {
	cue := trial.ActivePart().Span()
	cue.Start += min(cue.Len()/2, int64(emg.Samples(time.Second, trial.Rate)))
	return cue
}

// longest returns the label that was the latest for most of a span.
func longest(moments []moment, span emg.Span) (best emg.Label) {
	lasted := map[emg.Label]int64{}
	for i, m := range moments {
		until := span.End
		if i+1 < len(moments) {
			until = moments[i+1].fed
		}
		if lasted[m.label] += (emg.Span{Start: m.fed, End: until}).Intersect(span).Len(); lasted[m.label] > lasted[best] {
			best = m.label
		}
	}
	return best
}
