package recognize

import (
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/parallel"
)

// frontEnd is the half of a ContinuousModel that turns a signal into vectors. It
// learns nothing.
type frontEnd struct {
	format   emg.Format
	windows  emg.Sliding
	features feature.Set // nil means the window's own values
}

// formatOf checks labelled trials and returns the format that they share.
func formatOf(trials []emg.Trial, names emg.Classes) (emg.Format, error) {
	var format emg.Format
	if len(trials) > 0 {
		format = trials[0].Format()
	}
	if err := validateTrials("labelled", trials, format, 0); err != nil {
		return format, err
	}
	for i, trial := range trials {
		if len(names) > 0 && int(trial.Label) >= len(names) {
			return format, fmt.Errorf("labelled trial %d: %w: Classes has %d names, and none for label %v; its first names rest",
				i, emg.ErrLabel, len(names), trial.Label)
		}
		if active := trial.Active; !active.Empty() && (active.Start < 0 || active.End > int64(trial.Len())) {
			return format, fmt.Errorf("labelled trial %d: %w: its Active span %v is not within its %d samples", i, emg.ErrLength, active, trial.Len())
		}
	}
	return format, nil
}

func (f frontEnd) stage() emg.Stage[emg.Signal, emg.Vector] {
	describe := emg.Map(func(w emg.Window) (emg.Vector, error) { return emg.Vector{Values: w.Data, Span: w.Span()}, nil })
	if f.features != nil {
		describe = f.features.Stage()
	}
	return emg.Then3(f.format.Stage(), f.windows.Stage(), describe)
}

// examples returns the vector of each window of valid trials, and the index of
// the trial that it is from.
func (f frontEnd) examples(ctx context.Context, trials []emg.Trial) (set classify.Set, origins []int, err error) {
	stages := make([]emg.Stage[emg.Signal, emg.Vector], parallel.Workers(len(trials)))
	for i := range stages {
		stages[i] = f.stage()
	}
	vectors := make([][]emg.Vector, len(trials))
	err = parallel.For(ctx, len(trials), len(stages), nil, func(worker, i int) (err error) {
		if vectors[i], err = emg.Collect(stages[worker], trials[i].ActivePart().Signal); err != nil {
			return fmt.Errorf("labelled trial %d: %w", i, err)
		}
		return nil
	})
	if err != nil {
		return classify.Set{}, nil, err
	}
	for i, trial := range trials {
		for _, v := range vectors[i] {
			set.Vectors, set.Labels = append(set.Vectors, v.Values), append(set.Labels, trial.Label)
			origins = append(origins, i)
		}
	}
	found := set.DistinctLabels()
	for _, trial := range trials {
		if !slices.Contains(found, trial.Label) {
			return classify.Set{}, nil, fmt.Errorf("%w: no trial of class %v is active for a whole window of %d samples; shorten the window",
				emg.ErrTooShort, trial.Label, f.windows.Size)
		}
	}
	return set, origins, nil
}

// train returns the model that has a pipeline, trained on valid trials, behind f.
func (f frontEnd) train(ctx context.Context, trials []emg.Trial, pipeline classify.Pipeline, names emg.Classes, minConfidence float64) (*ContinuousModel, error) {
	set, _, err := f.examples(ctx, trials)
	if err != nil {
		return nil, err
	}
	trained, err := pipeline.Train(ctx, set)
	if err != nil {
		return nil, err
	}
	return &ContinuousModel{front: f, classes: slices.Clone(names), pipeline: trained, minConfidence: minConfidence}, nil
}
