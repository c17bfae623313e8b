package emgplot

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/semg-go/semg/emg"
)

// Counts is a confusion matrix, such as an *eval.Confusion.
type Counts interface {
	Labels() []emg.Label
	Count(truth, predicted emg.Label) int
}

// Confusion draws a row for each class that was true, with each cell shaded by
// its share of the row. Up to 20 classes, the cells also show their counts.
func Confusion(counts Counts, classes emg.Classes) (*plot.Plot, error) {
	var labels []emg.Label
	if counts != nil {
		labels = counts.Labels()
	}
	total := func(truth emg.Label) (n int) {
		for _, predicted := range labels {
			n += counts.Count(truth, predicted)
		}
		return n
	}
	rows := slices.DeleteFunc(slices.Clone(labels), func(l emg.Label) bool { return total(l) <= 0 })
	if len(rows) == 0 {
		return nil, fmt.Errorf("%w: the confusion matrix has no counts", emg.ErrEmpty)
	}
	slices.Reverse(rows)

	p, numbers := newPlot("predicted", "true"), new(plotter.Labels)
	for row, truth := range rows {
		all := float64(total(truth))
		for column, predicted := range labels {
			n, x, y := counts.Count(truth, predicted), float64(column), float64(row)
			if n <= 0 {
				continue
			}
			depth := math.Sqrt(float64(n) / all) // so that rare errors show
			cell := plotter.XYs{{X: x - 0.5, Y: y - 0.5}, {X: x + 0.5, Y: y - 0.5}, {X: x + 0.5, Y: y + 0.5}, {X: x - 0.5, Y: y + 0.5}}
			p.Add(&plotter.Polygon{XYs: []plotter.XYs{cell}, Color: faded(hues[0], uint8(255*depth))})
			style := centred(ink)
			if depth > 0.7 {
				style.Color = color.White
			}
			numbers.XYs, numbers.Labels = append(numbers.XYs, plotter.XY{X: x, Y: y}), append(numbers.Labels, strconv.Itoa(n))
			numbers.TextStyle = append(numbers.TextStyle, style)
		}
	}
	if len(labels) <= 20 {
		p.Add(numbers)
	}
	nameAxis(&p.X, labels, classes)
	nameAxis(&p.Y, rows, classes)
	if len(labels) > 8 {
		p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/2, text.XRight, text.YCenter
	}
	return p, nil
}

func nameAxis(axis *plot.Axis, labels []emg.Label, classes emg.Classes) {
	ticks := make(plot.ConstantTicks, len(labels))
	for i, label := range labels {
		ticks[i] = plot.Tick{Value: float64(i), Label: classes.Name(label)}
	}
	axis.Tick.Marker, axis.Min, axis.Max = ticks, -0.5, float64(len(labels))-0.5
	axis.Tick.Label.Font = sans(min(10, 220/vg.Length(len(labels))))
}
