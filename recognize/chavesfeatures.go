package recognize

import (
	"context"
	"fmt"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/segment"
)

// chavesFeatures is the half of the recogniser that comes before the network,
// and takes nearly all its time.
type chavesFeatures struct {
	detector  segment.Spectral
	templates *feature.Templates
}

func chavesDetector(threshold float64) segment.Spectral {
	return segment.Spectral{Threshold: threshold, MinLength: chavesShortest}
}

// trainChavesFeatures chooses the templates, and returns with them the examples
// for the network.
func trainChavesFeatures(ctx context.Context, trials []emg.Trial, threshold float64) (chavesFeatures, classify.Set, error) {
	f := chavesFeatures{detector: chavesDetector(threshold)}
	bursts := make([]emg.Trial, len(trials))
	for i, trial := range trials {
		burst, err := f.trainingBurst(trial.Signal)
		if err != nil {
			return f, classify.Set{}, fmt.Errorf("training trial %d: %w", i, err)
		}
		bursts[i] = emg.Trial{Signal: burst, Label: trial.Label}
	}
	var err error
	if f.templates, err = (feature.Medoids{}).Train(ctx, bursts); err != nil {
		return f, classify.Set{}, err
	}

	var examples classify.Set
	describe := f.describe()
	for _, burst := range bursts {
		if err := ctx.Err(); err != nil {
			return f, classify.Set{}, err
		}
		err := emg.Run(describe, emg.Window{Signal: burst.Signal}, func(v emg.Vector) error {
			examples.Add(v.Values, burst.Label)
			return nil
		})
		if err != nil {
			return f, classify.Set{}, err
		}
	}
	return f, examples, nil
}

// trainingBurst returns the active part of a trial's envelope, or all of it if
// there is none. The paper's training cuts after it filters, while its
// classifying filters the cut afresh.
func (f chavesFeatures) trainingBurst(trial emg.Signal) (emg.Signal, error) {
	span, err := f.detector.Span(trial)
	if err != nil {
		return emg.Signal{}, err
	}
	envelope, err := f.envelope().Apply(emg.Signal{}, trial)
	if err != nil || span.Empty() {
		return envelope, err
	}
	return emg.Window{Signal: envelope}.Cut(span).Signal, nil
}

func (f chavesFeatures) envelope() filter.ZeroPhase { return f.detector.Envelope.ZeroPhase() }

// describe returns the stage from a burst's envelope to the network's input.
func (f chavesFeatures) describe() emg.Stage[emg.Window, emg.Vector] {
	return emg.Then(f.templates.Stage(), emg.MapVectors(feature.StandardizeVector))
}

// stage returns the stage that emits one vector for each window. That of a
// window without a whole burst has no values.
func (f chavesFeatures) stage(windows emg.Sliding) emg.Stage[emg.Signal, emg.Vector] {
	return emg.Then(windows.Stage(), emg.Gate(
		segment.Enclosed(f.detector),
		emg.Then(f.envelope().Stage(), f.describe()),
		func(w emg.Window) emg.Vector { return emg.Vector{Span: w.Span()} },
	))
}

// ofTrial returns what stage emits for a trial. One that is shorter than a
// window is a window itself.
func (f chavesFeatures) ofTrial(trial emg.Signal, windows emg.Sliding) ([]emg.Vector, error) {
	windows.Size = min(windows.Size, trial.Len())
	return emg.Collect(f.stage(windows), trial)
}
