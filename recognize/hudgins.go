package recognize

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
)

// Hudgins configures the recogniser that slides a window over raw sEMG, takes
// its time-domain features, standardises them and classifies them.
//
// The zero value has the windows and the features of Sri-iesaranusorn and others
// (2021), and LDA in place of their deep network.
type Hudgins struct {
	// Classes names the labels. It may be nil.
	Classes emg.Classes

	// Window is what each decision is drawn from; 0 means 200 ms.
	Window time.Duration
	// Stride is the time from one window to the next; 0 means 100 ms, or half the
	// window if that is less.
	Stride time.Duration
	// Features describes a window; nil means feature.HudginsRMS(0). To keep noise
	// out of the counts, give that a threshold in the signal's units.
	Features feature.Set

	// Classifier learns from the standardised features; nil means classify.LDA.
	Classifier classify.Trainer
	// MinConfidence is the score under which a window is rest; 0 means none.
	MinConfidence float64
}

// Validate reports a field that is out of range, whatever the trials.
func (h Hudgins) Validate() error {
	if h.Window < 0 || h.Stride < 0 {
		return fmt.Errorf("%w: a window of %v and a stride of %v; neither may be negative", emg.ErrConfig, h.Window, h.Stride)
	}
	if len(h.Features) > 0 {
		if err := h.Features.Validate(); err != nil {
			return err
		}
	}
	return validateMinConfidence(h.MinConfidence)
}

// Train learns from the [Hudgins.Examples] of trials of each gesture and, if rest
// is to be told from them, of rest. The model keeps no reference to the trials.
func (h Hudgins) Train(ctx context.Context, trials []emg.Trial) (*ContinuousModel, error) {
	front, err := h.frontEnd(trials)
	if err != nil {
		return nil, err
	}
	return front.train(ctx, trials, h.Pipeline(), h.Classes, h.MinConfidence)
}

// Examples returns the features of each window in the trials' Active spans, or in
// the whole of a trial that has none. Example i is from trial origins[i]. A trial
// may be too short to give any, but not all those of a class.
func (h Hudgins) Examples(ctx context.Context, trials []emg.Trial) (set classify.Set, origins []int, err error) {
	front, err := h.frontEnd(trials)
	if err != nil {
		return classify.Set{}, nil, err
	}
	return front.examples(ctx, trials)
}

// Pipeline returns all that Train fits to the examples, to cross-validate.
func (h Hudgins) Pipeline() classify.Pipeline {
	return classify.Pipeline{Steps: []classify.Fitter{classify.Standardize}, Classifier: h.Classifier}
}

// Sliding returns the window and the stride in samples at a rate.
func (h Hudgins) Sliding(rate float64) (emg.Sliding, error) {
	window := cmp.Or(h.Window, 200*time.Millisecond)
	stride := cmp.Or(h.Stride, min(100*time.Millisecond, window/2))
	if !(rate > 0) || max(window, stride).Seconds()*rate >= math.MaxInt32 || emg.Samples(window, rate) < 2 || emg.Samples(stride, rate) < 1 {
		return emg.Sliding{}, fmt.Errorf("%w: a window of %v and a stride of %v at %v Hz; the window must be 2 to %d samples, and the stride 1 or more",
			emg.ErrConfig, window, stride, rate, math.MaxInt32)
	}
	return emg.Sliding{Size: emg.Samples(window, rate), Stride: emg.Samples(stride, rate)}, nil
}

func (h Hudgins) frontEnd(trials []emg.Trial) (frontEnd, error) {
	if err := h.Validate(); err != nil {
		return frontEnd{}, err
	}
	format, err := formatOf(trials, h.Classes)
	if err != nil {
		return frontEnd{}, err
	}
	front := frontEnd{format: format, features: slices.Clone(h.Features)}
	if len(front.features) == 0 {
		front.features = feature.HudginsRMS(0)
	}
	front.windows, err = h.Sliding(format.Rate)
	return front, err
}
