package main

import (
	"errors"

	"gonum.org/v1/plot"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
)

// plots draws a wearer's filter, and the start of their first stream.
func plots(env cli.Env, w wearer, model *recognize.MendesModel) error {
	rate := model.Format().Rate
	return errors.Join(
		env.Plot("filter", "The notch and the band-pass", func() (*plot.Plot, error) {
			cascade, err := w.preset.Filter().Spec.Design(rate)
			if err != nil {
				return nil, err
			}
			return emgplot.Response(cascade.Response, rate)
		}),
		env.Plot("commands", "Commands, and in grey the true movements", func() (_ *plot.Plot, err error) {
			start, marks := w.streams[0].Slice(0, int(30*rate)), emgplot.Marks{Classes: model.Classes()}
			for _, truth := range w.streams[0].truth {
				marks.Spans = append(marks.Spans, truth.Span)
			}
			if marks.Decisions, err = emg.Collect(model.Stage(), start); err != nil {
				return nil, err
			}
			return emgplot.Channels(start, marks)
		}),
	)
}
