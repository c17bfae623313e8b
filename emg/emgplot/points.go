package emgplot

import (
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/semg-go/semg/emg"
)

// Scatter draws the first two values of each vector, marked by its label. Package
// feature/reduce finds the two that show the most.
func Scatter(vectors [][]float64, labels []emg.Label, classes emg.Classes) (*plot.Plot, error) {
	if err := emg.ValidateVectors(vectors); err != nil {
		return nil, err
	}
	if len(labels) != len(vectors) || len(vectors[0]) < 2 {
		return nil, fmt.Errorf("%w: %d labels for %d vectors of %d values; each needs a label and 2 values",
			emg.ErrLength, len(labels), len(vectors), len(vectors[0]))
	}
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.PlusGlyph{}, draw.BoxGlyph{}, draw.CrossGlyph{}}
	p := newPlot("feature 0", "feature 1")
	for _, label := range distinct(labels) {
		shape := shapes[max(0, int(label)-1)/len(hues)%len(shapes)]
		points := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: faded(hue(label), 0xb0), Radius: 2, Shape: shape}}
		for i, v := range vectors {
			if labels[i] == label {
				points.XYs = append(points.XYs, plotter.XY{X: v[0], Y: v[1]})
			}
		}
		p.Add(points)
		p.Legend.Add(classes.Name(label), points)
	}
	legendRoom(p)
	return p, nil
}

// Curve is one line of [Curves].
type Curve struct {
	Name string    // for the legend; may be empty
	X    []float64 // nil means 1, 2, 3 and so on, as epochs count
	Y    []float64
}

// Curves draws lines on axes that are named x and y, such as the training and the
// validation loss against the epoch.
func Curves(x, y string, curves ...Curve) (*plot.Plot, error) {
	if len(curves) == 0 {
		return nil, fmt.Errorf("%w: no curves", emg.ErrEmpty)
	}
	p, named := newPlot(x, y), false
	p.Add(faintGrid())
	for k, c := range curves {
		if c.X == nil {
			for i := range c.Y {
				c.X = append(c.X, float64(i+1))
			}
		}
		if err := emg.ValidateVectors([][]float64{c.X, c.Y}); err != nil {
			return nil, fmt.Errorf("the X and Y of curve %d: %w", k, err)
		}
		points := make(plotter.XYs, len(c.Y))
		for i := range points {
			points[i] = plotter.XY{X: c.X[i], Y: c.Y[i]}
		}
		l := line(points, hues[k%len(hues)], 1.5)
		p.Add(l)
		if len(points) <= 50 {
			p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: l.Color, Radius: 2.5, Shape: draw.CircleGlyph{}}})
		}
		if c.Name != "" {
			p.Legend.Add(c.Name, l)
			named = true
		}
	}
	if named {
		legendRoom(p)
	}
	return p, nil
}

func faintGrid() *plotter.Grid {
	g := plotter.NewGrid()
	g.Vertical.Color, g.Horizontal.Color = faded(grey, 0x50), faded(grey, 0x50)
	return g
}
