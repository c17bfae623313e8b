package recognize

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
)

// Chain configures a recogniser of the caller's own parts, which run in the order
// of its fields. [Chain.Train] makes a model of them all, and [Chain.Around] puts
// the filters and the post-processing around a model that is trained already.
//
// Every part of this module is saved with the model. One of the caller's own needs
// store.Register first. The zero value decides as that of [Hudgins] does.
type Chain struct {
	// Classes names the labels. It may be nil.
	Classes emg.Classes

	// Filters condition the signal, in training as in use. They may change its
	// channels and its rate.
	Filters []Filter

	// Window is what each decision is drawn from; 0 means 200 ms.
	Window time.Duration
	// Stride is the time from one window to the next; 0 means 100 ms, or half the
	// window if that is less.
	Stride time.Duration
	// Features describes a window; nil means feature.HudginsRMS(0).
	Features feature.Set
	// Steps are fitted to the features in order, as scalers and reducers are; nil
	// means classify.Standardize alone.
	Steps []classify.Fitter
	// Classifier learns from the result; nil means classify.LDA.
	Classifier classify.Trainer

	// Smoothers steady the classifier's probabilities.
	Smoothers []Smoother
	// Decider turns those into decisions; nil means the likeliest class.
	Decider Decider
	// Post steadies the decisions, or makes commands of them. A part that counts
	// samples counts those of the filtered signal.
	Post []Postprocessor
}

// Validate reports a field or a part that is out of range, whatever the trials.
func (c Chain) Validate() error {
	if slices.ContainsFunc(c.Steps, func(f classify.Fitter) bool { return f == nil }) {
		return fmt.Errorf("%w: a step is nil; make one with classify.FitterOf", emg.ErrConfig)
	}
	return cmp.Or(c.hudgins().Validate(), c.parts().validate())
}

// Train filters each trial from its start, and learns from the windows in its
// Active span, or in the whole of a trial that has none. It needs trials of each
// gesture and, if rest is to be told from them, of rest. The model keeps no
// reference to the trials.
func (c Chain) Train(ctx context.Context, trials []emg.Trial) (*ChainModel, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if len(trials) == 0 {
		return nil, fmt.Errorf("%w: no labelled trials", emg.ErrEmpty)
	}
	m := &ChainModel{format: trials[0].Format(), classes: slices.Clone(c.Classes), parts: c.parts()}
	filtered, err := m.filterTrials(ctx, trials)
	if err != nil {
		return nil, err
	}
	front, err := c.hudgins().frontEnd(filtered)
	if err != nil {
		return nil, err
	}
	if m.model, err = front.train(ctx, filtered, c.pipeline(), c.Classes, 0); err != nil {
		return nil, err
	}
	return m, nil
}

// Around returns the model that filters a stream of the input format, gives it to
// a trained model, and post-processes what that decides. A zero input means the
// model's own format, and nil Classes its names. The fields from Window to
// Classifier must be unset.
//
// Smoothers and a Decider need a [Scorer]. They take its probabilities, and so
// replace its own way from those to decisions.
func (c Chain) Around(model Model, input emg.Format) (*ChainModel, error) {
	if c.Window != 0 || c.Stride != 0 || len(c.Features) > 0 || len(c.Steps) > 0 || c.Classifier != nil {
		return nil, fmt.Errorf("%w: a trained model has its own windows, features and classifier; unset the chain's, or use Train", emg.ErrConfig)
	}
	if model == nil {
		return nil, fmt.Errorf("%w: the model is nil", emg.ErrConfig)
	}
	m := &ChainModel{format: cmp.Or(input, model.Format()), classes: slices.Clone(c.Classes), parts: c.parts(), model: model}
	if len(m.classes) == 0 {
		m.classes = model.Classes()
	}
	if err := m.validate(); err != nil {
		return nil, err
	}
	if err := m.checkFit(); err != nil {
		return nil, err
	}
	return m, nil
}

func (c Chain) hudgins() Hudgins {
	return Hudgins{Classes: c.Classes, Window: c.Window, Stride: c.Stride, Features: c.Features}
}

func (c Chain) pipeline() classify.Pipeline {
	if c.Steps == nil {
		c.Steps = []classify.Fitter{classify.Standardize}
	}
	return classify.Pipeline{Steps: c.Steps, Classifier: c.Classifier}
}

func (c Chain) parts() chainParts {
	return chainParts{slices.Clone(c.Filters), slices.Clone(c.Smoothers), c.Decider, slices.Clone(c.Post)}
}
