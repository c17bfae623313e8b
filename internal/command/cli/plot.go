package cli

import (
	"flag"
	"fmt"
	"path/filepath"

	"gonum.org/v1/plot"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
)

func (e *Env) plotFlags(flags *flag.FlagSet) {
	flags.StringVar(&e.plots, "plot", "", "`folder` to draw pictures in")
	Choose(flags, &e.plotType, "plot-type", "`type` of the pictures", Option[struct{}]{Name: "png"}, Option[struct{}]{Name: "svg"}, Option[struct{}]{Name: "pdf"})
}

// Plot saves a picture under a name in the folder of -plot. Without that flag it
// does not call draw.
func (e Env) Plot(name, title string, draw func() (*plot.Plot, error)) error {
	if e.plots == "" {
		return nil
	}
	path := filepath.Join(e.plots, name+"."+e.plotType.Name)
	p, err := draw()
	if err == nil {
		if p.Title.Text = title; e.Data == "" {
			p.Title.Text += " (synthetic data)"
		}
		err = emgplot.Save(path, p)
	}
	if err != nil {
		return fmt.Errorf("drawing %s: %w", path, err)
	}
	e.Notef("Drew %s", path)
	return nil
}

// PlotConfusion is Plot for a confusion matrix.
func (e Env) PlotConfusion(counts emgplot.Counts, classes emg.Classes) error {
	return e.Plot("confusion", "Confusion matrix", func() (*plot.Plot, error) { return emgplot.Confusion(counts, classes) })
}
