package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/segment"
)

// windowScores are percentages of the test windows, which overlap by half.
type windowScores struct {
	Threshold float64 `json:"threshold_detector"` // balanced, of rest or activity
	KNN       float64 `json:"knn_detector"`
	Accuracy  float64 `json:"accuracy"`       // of the network alone, over its seven classes
	Gated     float64 `json:"gated_accuracy"` // of the network behind the threshold detector
}

func scoreWindows(ctx context.Context, w wearer, model *recognize.MendesModel) (windowScores, error) {
	training, err := clean(w.preset, model, w.training)
	if err != nil {
		return windowScores{}, err
	}
	testing, err := clean(w.preset, model, w.testing)
	if err != nil {
		return windowScores{}, err
	}
	size := model.Network().Architecture().Input.Width
	neighbours, err := segment.KNN{Window: emg.Duration(int64(size), model.Format().Rate)}.Train(ctx, training)
	if err != nil {
		return windowScores{}, err
	}

	var threshold, knn, alone, gated eval.Confusion
	byThreshold, byKNN, network := model.Detector().Stage(), neighbours.Stage(), model.Classifier()
	for _, trial := range testing {
		windows, err := emg.Sliding{Size: size, Stride: size / 2}.Split(trial.Signal)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return windowScores{}, err
		}
		for _, window := range windows {
			open, errThreshold := activity(byThreshold, window)
			near, errKNN := activity(byKNN, window)
			d, err := classify.Predict(network, window.Data, 0)
			if err = cmp.Or(errThreshold, errKNN, err); err != nil {
				return windowScores{}, err
			}
			threshold.Add(min(trial.Label, active), open)
			knn.Add(min(trial.Label, active), near)
			alone.Add(w.class(trial.Label), d.Label)
			if open == emg.Rest {
				d.Label = emg.Rest
			}
			gated.Add(w.class(trial.Label), d.Label)
		}
	}
	if alone.Total() == 0 {
		return windowScores{}, fmt.Errorf("%w: no test trial fills a window of %d samples", emg.ErrTooShort, size)
	}
	return windowScores{100 * threshold.BalancedAccuracy(), 100 * knn.BalancedAccuracy(), 100 * alone.Accuracy(), 100 * gated.Accuracy()}, nil
}

// clean returns the trials as the model's detector and network take them.
func clean(preset recognize.Mendes, model *recognize.MendesModel, raw []emg.Trial) (trials []emg.Trial, err error) {
	trials = slices.Clone(raw)
	for i := range trials {
		t := &trials[i]
		if t.Signal, err = preset.Filter().Apply(emg.Signal{}, t.Signal); err != nil {
			return nil, err
		}
		if t.Signal, err = model.Normalizer().Apply(t.Signal, t.Signal); err != nil {
			return nil, err
		}
	}
	return trials, nil
}

// active is a detector's one class besides rest.
const active emg.Label = 1

func activity(detector emg.Stage[emg.Window, emg.Window], w emg.Window) (label emg.Label, err error) {
	err = detector.Process(w, func(emg.Window) error {
		label = active
		return nil
	})
	return label, err
}

// packet is how much signal arrives at once, as from the paper's sensor.
const packet = 20 * time.Millisecond

// streamScores sums over everyone's streams.
type streamScores struct {
	Unconfirmed streamScore `json:"unconfirmed"`
	Confirmed   streamScore `json:"confirmed"`
}

func (s *streamScores) add(ctx context.Context, streams []stream, model *recognize.MendesModel) error {
	test := eval.StreamTest{Block: emg.Samples(packet, model.Format().Rate)}
	for _, st := range streams {
		unconfirmed, err := test.Run(ctx, model.Decisions(), st.Signal, st.truth)
		if err != nil {
			return err
		}
		confirmed, err := test.Run(ctx, model.Stage(), st.Signal, st.truth)
		if err != nil {
			return err
		}
		s.Unconfirmed.Merge(unconfirmed)
		s.Confirmed.Merge(confirmed)
	}
	return nil
}
