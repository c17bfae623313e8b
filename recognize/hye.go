package recognize

import (
	"context"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// Hye configures the recogniser of Hye and others (2023), which takes each
// sample as one example, standardises it, may reduce it, and classifies it. A
// sample must therefore say how active the muscles are: give it an envelope, as
// Ninapro DB1 or filter.Envelope does, and not raw sEMG.
//
// The zero value is the paper's kNN, with no reducer.
type Hye struct {
	// Classes names the labels. It may be nil.
	Classes emg.Classes

	// Reducer is fitted on the standardised samples; nil means none.
	Reducer classify.Fitter
	// Classifier learns from what comes out. Nil means a vote of the two nearest
	// samples by Manhattan distance, weighted by its inverse.
	Classifier classify.Trainer
	// MinConfidence is the score under which a sample is rest; 0 means none.
	MinConfidence float64
}

// Validate reports a field that is out of range, whatever the trials.
func (h Hye) Validate() error { return validateMinConfidence(h.MinConfidence) }

// Train learns from the [Hye.Examples] of trials of each gesture and, if rest is
// to be told from them, of rest. The model keeps no reference to the trials.
func (h Hye) Train(ctx context.Context, trials []emg.Trial) (*ContinuousModel, error) {
	front, err := h.frontEnd(trials)
	if err != nil {
		return nil, err
	}
	return front.train(ctx, trials, h.Pipeline(), h.Classes, h.MinConfidence)
}

// Examples returns a copy of each sample in the trials' Active spans, or in the
// whole of a trial that has none. Example i is from trial origins[i].
func (h Hye) Examples(ctx context.Context, trials []emg.Trial) (set classify.Set, origins []int, err error) {
	front, err := h.frontEnd(trials)
	if err != nil {
		return classify.Set{}, nil, err
	}
	return front.examples(ctx, trials)
}

// Pipeline returns all that Train fits to the examples, to cross-validate.
func (h Hye) Pipeline() classify.Pipeline {
	p := classify.Pipeline{Steps: []classify.Fitter{classify.Standardize}, Classifier: h.Classifier}
	if h.Reducer != nil {
		p.Steps = append(p.Steps, h.Reducer)
	}
	if p.Classifier == nil {
		p.Classifier = classify.TrainerOf(classify.KNN{Neighbors: 2, Metric: classify.Manhattan, Weighted: true}.Train)
	}
	return p
}

func (h Hye) frontEnd(trials []emg.Trial) (frontEnd, error) {
	if err := h.Validate(); err != nil {
		return frontEnd{}, err
	}
	format, err := formatOf(trials, h.Classes)
	return frontEnd{format: format, windows: emg.Sliding{Size: 1}}, err
}
