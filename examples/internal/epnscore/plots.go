package epnscore

import (
	"slices"

	"gonum.org/v1/plot"

	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/internal/command/cli"
)

// PlotTrial draws a person's first test trial that is not of rest, with the
// response to it.
func PlotTrial(env cli.Env, p epn.Person, responses []epn.Response) error {
	i := slices.IndexFunc(p.Testing, func(t emg.Trial) bool { return t.Label != emg.Rest })
	if i < 0 {
		return nil
	}
	trial := p.Testing[i]
	return env.Plot("trial", "Decisions on a trial of "+p.Classes.Name(trial.Label)+", marked in grey", func() (*plot.Plot, error) {
		return emgplot.Channels(trial.Signal, emgplot.Marks{Spans: []emg.Span{trial.Active}, Decisions: responses[i].Decisions, Classes: p.Classes})
	})
}

// PlotTraining draws the loss of each epoch, with a line for each network.
func PlotTraining(env cli.Env, name string, epochs []train.Epoch) error {
	var curves []emgplot.Curve
	for i, e := range epochs {
		if i == 0 || e.Number <= epochs[i-1].Number {
			curves = append(curves, emgplot.Curve{})
		}
		last := &curves[len(curves)-1]
		last.X, last.Y = append(last.X, float64(e.Number)), append(last.Y, e.Training.Loss)
	}
	if len(curves) == 0 { // a checkpoint had them all
		return nil
	}
	return env.Plot(name, "Training", func() (*plot.Plot, error) { return emgplot.Curves("epoch", "loss", curves...) })
}
