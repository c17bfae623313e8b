package feature

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// Templates describes a signal by its DTW distance to each of several labelled
// signals. It is immutable and safe to share.
type Templates struct {
	signals    []emg.Signal
	labels     []emg.Label
	options    dtw.Options
	workspaces scratch.Pool[dtw.Workspace]
}

// NewTemplates makes a template of a copy of each trial's whole signal. The
// trials may differ in length and share labels, but have one channel count and
// rate.
func NewTemplates(trials []emg.Trial, opt dtw.Options) (*Templates, error) {
	if err := validateTrials(trials); err != nil {
		return nil, err
	}
	t := &Templates{options: opt}
	for _, trial := range trials {
		t.signals = append(t.signals, trial.Signal.Clone())
		t.labels = append(t.labels, trial.Label)
	}
	return t, nil
}

// Trials returns copies of the templates, in the order of the distances.
func (t *Templates) Trials() []emg.Trial {
	if t == nil {
		return nil
	}
	trials := make([]emg.Trial, len(t.signals))
	for i, s := range t.signals {
		trials[i] = emg.Trial{Signal: s.Clone(), Label: t.labels[i]}
	}
	return trials
}

// Extract puts in dst the distance from src to each template.
func (t *Templates) Extract(dst []float64, src emg.Signal) ([]float64, error) {
	if t == nil || len(t.signals) == 0 {
		return nil, fmt.Errorf("%w: no templates; make them with NewTemplates or Medoids.Train", emg.ErrConfig)
	}
	if err := t.signals[0].Format().Match(src.Format()); err != nil {
		return nil, err
	}
	w := t.workspaces.Get()
	defer t.workspaces.Put(w)
	return w.Distances(dst, src, t.signals, t.options)
}

// Stage returns the stage that emits the distances of each window.
func (t *Templates) Stage() emg.Stage[emg.Window, emg.Vector] { return emg.Extract(t.Extract) }

// Medoids chooses one template for each class: the trial with the least total
// distance to the others of its class.
type Medoids struct {
	DTW dtw.Options // for the choice, and for the distances afterwards

	// Progress counts classes.
	Progress emg.Progress
}

// Validate reports DTW options that are out of range.
func (m Medoids) Validate() error { return m.DTW.Validate() }

// Train returns the templates in ascending order of label. It compares whole
// signals, so cut and filter the trials first.
func (m Medoids) Train(ctx context.Context, trials []emg.Trial) (*Templates, error) {
	if err := validateTrials(trials); err != nil {
		return nil, err
	}
	classes := make(map[emg.Label][]emg.Signal)
	for _, trial := range trials {
		classes[trial.Label] = append(classes[trial.Label], trial.Signal)
	}
	var chosen []emg.Trial
	for _, label := range slices.Sorted(maps.Keys(classes)) {
		i, err := dtw.Medoid(ctx, classes[label], m.DTW)
		if err != nil {
			return nil, fmt.Errorf("class %v: %w", label, err)
		}
		chosen = append(chosen, emg.Trial{Signal: classes[label][i], Label: label})
		m.Progress.Report(len(chosen), len(classes))
	}
	return NewTemplates(chosen, m.DTW)
}

func validateTrials(trials []emg.Trial) error {
	if len(trials) == 0 {
		return fmt.Errorf("%w: no trials", emg.ErrEmpty)
	}
	for i, trial := range trials {
		err := trial.Validate()
		if err == nil {
			err = trials[0].Format().Match(trial.Format())
		}
		if err != nil {
			return fmt.Errorf("trial %d: %w", i, err)
		}
	}
	return nil
}
