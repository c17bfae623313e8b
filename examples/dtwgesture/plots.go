package main

import (
	"cmp"
	"errors"
	"slices"

	"gonum.org/v1/plot"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/segment"
)

// plots draws the result, and the steps to it for one person's first test trial.
func plots(env cli.Env, r *report, person epn.Person) error {
	trial := person.Testing[0]
	return errors.Join(
		env.PlotConfusion(r.confusion(), r.classes),
		env.Plot("activity", "What the spectral detector finds", func() (*plot.Plot, error) {
			span, err := segment.Spectral{Threshold: r.Subjects[0].Thresholds[0]}.Span(trial.Signal)
			if err != nil {
				return nil, err
			}
			return emgplot.Channels(trial.Signal, emgplot.Marks{Spans: []emg.Span{span}})
		}),
		env.Plot("alignment", "The envelopes of two trials of one gesture, aligned by DTW", func() (*plot.Plot, error) {
			taught := person.Training[max(0, slices.IndexFunc(person.Training, func(t emg.Trial) bool { return t.Label == trial.Label }))]
			a, errA := gestureEnvelope(trial.Signal)
			b, errB := gestureEnvelope(taught.Signal)
			alignment, err := dtw.Align(a, b, dtw.Options{})
			if err = cmp.Or(errA, errB, err); err != nil {
				return nil, err
			}
			return emgplot.Alignment(a, b, alignment.Path)
		}),
	)
}

// gestureEnvelope returns that of a trial's gesture, or of all of it.
func gestureEnvelope(trial emg.Signal) (emg.Signal, error) {
	span, err := segment.Spectral{}.Span(trial)
	if err != nil {
		return emg.Signal{}, err
	}
	if !span.Empty() {
		trial = emg.Window{Signal: trial}.Cut(span).Signal
	}
	return filter.Envelope{}.ZeroPhase().Apply(emg.Signal{}, trial)
}
