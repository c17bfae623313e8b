package main

import (
	"errors"

	"gonum.org/v1/plot"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
)

// plots draws the results, and what one person's model makes of a stream.
func plots(env cli.Env, r *report, model *recognize.PersonalModel, person epn.Person) error {
	err := errors.Join(
		env.PlotConfusion(&r.confusion, r.classes),
		env.Plot("stream", "Gestures recognised in a stream", func() (*plot.Plot, error) {
			stream := emg.Signal{Channels: model.Format().Channels, Rate: model.Format().Rate}
			joined := make(map[emg.Label]bool)
			for _, trial := range person.Testing {
				if !joined[trial.Label] {
					stream.Data, joined[trial.Label] = append(stream.Data, trial.Data...), true
				}
			}
			decisions, err := emg.Collect(model.Stage(), stream)
			if err != nil {
				return nil, err
			}
			return emgplot.Channels(stream, emgplot.Marks{Decisions: decisions, Classes: person.Classes})
		}),
	)
	if err != nil || r.Studies == nil {
		return err
	}
	return env.Plot("early", "Deciding while the gesture is held", func() (*plot.Plot, error) {
		var curve emgplot.Curve
		for _, point := range r.Studies.Early {
			curve.X, curve.Y = append(curve.X, float64(point.Delay)), append(curve.Y, point.Accuracy)
		}
		return emgplot.Curves("ms from the onset", "accuracy, %", curve)
	})
}
