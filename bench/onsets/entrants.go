package main

import (
	"context"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/segment"
)

type events = emg.Stage[emg.Signal, segment.Event]

// An entrant is a detector and the way to prepare it for a person.
type entrant struct {
	name    string
	prepare func(ctx context.Context, training []emg.Trial) (events, error)
}

// The detectors without times of their own get those of DoubleThreshold.
const minOn, minOff = 100 * time.Millisecond, 250 * time.Millisecond

var entrants = []entrant{
	{"`DoubleThreshold`, self-calibrated", asItIs(segment.DoubleThreshold{})},
	{"`DoubleThreshold`, fitted", fitted(segment.DoubleThreshold{})},
	{"Teager-Kaiser, self-calibrated", asItIs(segment.DoubleThreshold{TeagerKaiser: true})},
	{"Teager-Kaiser, fitted", fitted(segment.DoubleThreshold{TeagerKaiser: true})},
	{"`Variance`, trained", func(ctx context.Context, training []emg.Trial) (events, error) {
		d, err := segment.Genetic{Detector: segment.Variance{MinOn: minOn, MinOff: minOff}}.Train(ctx, training)
		return d.Events(), err
	}},
	{"`KNN`, trained", func(ctx context.Context, training []emg.Trial) (events, error) {
		d, err := segment.KNN{Window: 100 * time.Millisecond, MinOn: minOn, MinOff: minOff}.Train(ctx, training)
		return d.Events(), err
	}},
	{"`Spectral`", asItIs(segment.Spectral{})},
	{"`Level` on an envelope", level},
}

func asItIs(d segment.Detector) func(context.Context, []emg.Trial) (events, error) {
	return func(context.Context, []emg.Trial) (events, error) { return d.Events(), nil }
}

func fitted(d segment.DoubleThreshold) func(context.Context, []emg.Trial) (events, error) {
	return func(_ context.Context, training []emg.Trial) (events, error) {
		d, err := d.Fit(signals(training)...)
		return d.Events(), err
	}
}

func signals(trials []emg.Trial) (all []emg.Signal) {
	for _, t := range trials {
		all = append(all, t.Signal)
	}
	return all
}

// level sets its threshold as a share of each channel's strongest contraction.
func level(_ context.Context, training []emg.Trial) (events, error) {
	var joined emg.Signal
	for _, s := range signals(training) {
		joined = emg.Signal{Data: append(joined.Data, s.Data...), Channels: s.Channels, Rate: s.Rate}
	}
	scale, err := filter.FitContraction(joined, 0)
	d := segment.Level{Threshold: 0.25, MinOn: minOn, MinOff: minOff}
	return emg.Then3(scale.Stage(), filter.MovingRMS{Window: 50 * time.Millisecond}.Stage(), d.Events()), err
}

// score runs the entrant on each scored trial, as a stream of its own.
func (e entrant) score(ctx context.Context, s *score, training, scored []emg.Trial) error {
	stage, err := e.prepare(ctx, training)
	if err != nil {
		return err
	}
	for _, trial := range scored {
		found, err := emg.Collect(stage, trial.Signal)
		if err != nil {
			return err
		}
		s.add(trial, found)
	}
	return nil
}
