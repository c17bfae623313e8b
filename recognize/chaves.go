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
	"github.com/semg-go/semg/postproc"
)

// Chaves configures the recogniser of Chaves, Vieira and Lima (2024), which
// learns one person's gestures from a few trials of each. It waits until a
// window holds a whole burst of activity, measures the DTW distance from the
// burst's envelope to a template of each class, classifies those distances with
// a shallow network, and votes over the windows.
//
// The zero value is the paper's best set-up that needs only training trials. It
// takes any rate and channel count, and expects a signal whose full scale is 1;
// for other units, set Thresholds.
type Chaves struct {
	// Classes names the labels. It may be nil.
	Classes emg.Classes

	// Window must be longer than any gesture; 0 means 3.5 s.
	Window time.Duration
	// Stride is the time from one window to the next; 0 means 50 ms.
	Stride time.Duration

	// Thresholds are the candidates, in order, for the activity threshold of
	// segment.Spectral. Nil means 10, 11, ... 20 for eight channels, and in
	// proportion for other counts.
	Thresholds []float64
	// Tuning chooses among them. TuneCV needs two trials of each class.
	Tuning Tuning
	// Validation is the trials that TuneHoldout scores on, best recorded like
	// those to be classified. No other tuning takes any.
	Validation []emg.Trial

	// Hidden is the size of the network's hidden layer; 0 means 8.
	Hidden int
	// MinConfidence is the probability under which a window is rest; 0 means 0.5,
	// and a negative value none.
	MinConfidence float64
	// Vote reduces the windows of a gesture to one decision.
	Vote postproc.Vote

	// Seed chooses the network's starting weights.
	Seed uint64
	// Progress counts the networks that tuning has scored.
	Progress emg.Progress
}

const (
	// chavesShortest is the least activity that counts as a gesture.
	chavesShortest = 500 * time.Millisecond
	// chavesPause is the run of resting windows that ends a gesture on a stream.
	// Windows are rest for as long as a gesture crosses their edge, so half the
	// shortest gesture parts any two.
	chavesPause = chavesShortest / 2
)

// Train learns from trials of rest and of each gesture, labelled from 1 with no
// gaps. A gesture trial goes from rest to the gesture and back, and its Active
// span is not used. The model keeps no reference to the trials.
func (c Chaves) Train(ctx context.Context, trials []emg.Trial) (*ChavesModel, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if (c.Tuning == TuneHoldout) != (len(c.Validation) > 0) {
		return nil, fmt.Errorf("%w: tuning %v with %d Validation trials; TuneHoldout needs some, and the others take none",
			emg.ErrConfig, c.Tuning, len(c.Validation))
	}
	study, err := newChavesStudy(trials)
	if err != nil {
		return nil, err
	}
	if c.Tuning == TuneHoldout {
		if err := study.add("validation", c.Validation); err != nil {
			return nil, err
		}
	}
	return study.train(ctx, c, study.unseen)
}

// Validate reports a field that is out of range, whatever the trials.
func (c Chaves) Validate() error {
	switch {
	case c.Window != 0 && c.Window <= chavesShortest:
		return fmt.Errorf("%w: a window of %v; it must be longer than the shortest gesture, %v", emg.ErrConfig, c.Window, chavesShortest)
	case c.Stride < 0:
		return fmt.Errorf("%w: a stride of %v; it must be positive", emg.ErrConfig, c.Stride)
	case !(c.MinConfidence <= 1):
		return fmt.Errorf("%w: minimum confidence %v; it must be 1 or less", emg.ErrConfig, c.MinConfidence)
	}
	for _, threshold := range c.Thresholds {
		if !(threshold > 0) || math.IsInf(threshold, 0) {
			return fmt.Errorf("%w: threshold %v; it must be positive and finite", emg.ErrConfig, threshold)
		}
	}
	return cmp.Or(c.Tuning.validate(), c.Vote.Validate(), classify.Shallow{Hidden: c.Hidden}.Validate())
}

// untrained returns a model with all of c's settings and nothing learned.
func (c Chaves) untrained(format emg.Format) (ChavesModel, error) {
	window, stride := cmp.Or(c.Window, 3500*time.Millisecond), cmp.Or(c.Stride, 50*time.Millisecond)
	if max(window, stride).Seconds()*format.Rate >= math.MaxInt32 || emg.Samples(stride, format.Rate) < 1 {
		return ChavesModel{}, fmt.Errorf("%w: a window of %v and a stride of %v at %v Hz; each must be 1 to %d samples",
			emg.ErrConfig, window, stride, format.Rate, math.MaxInt32)
	}
	return ChavesModel{
		format:        format,
		classes:       slices.Clone(c.Classes),
		windows:       emg.Sliding{Size: emg.Samples(window, format.Rate), Stride: emg.Samples(stride, format.Rate)},
		minConfidence: max(cmp.Or(c.MinConfidence, 0.5), 0),
		vote:          c.Vote,
		gap:           int(chavesPause / stride),
	}, nil
}

// candidates returns the thresholds to choose from, in a new slice.
func (c Chaves) candidates(channels int) []float64 {
	thresholds := slices.Clone(c.Thresholds)
	if len(thresholds) == 0 {
		for t := 10.0; t <= 20; t++ {
			thresholds = append(thresholds, t*float64(channels)/8)
		}
	}
	if c.Tuning == TuneNone {
		return thresholds[:1]
	}
	return thresholds
}
