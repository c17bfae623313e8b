package emgplot

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/semg-go/semg/emg"
)

// Cycles draws each muscle's mean over a cycle in a band of one deviation, as
// feature.CutCycles gives them. All have one scale, and each rises from its own line
// of 0. Of the marks, it takes the Names and the Unit.
func Cycles(mean, deviation emg.Signal, marks Marks) (*plot.Plot, error) {
	if err := cmp.Or(mean.Validate(), deviation.Validate(), mean.Format().Match(deviation.Format()), checkNames(marks.Names, mean.Channels)); err != nil {
		return nil, err
	}
	if mean.Len() != deviation.Len() || mean.Len() < 2 {
		return nil, fmt.Errorf("%w: a mean of %d points and a deviation of %d; they need as many, and 2 or more", emg.ErrLength, mean.Len(), deviation.Len())
	}
	peak := 0.0
	for i, v := range mean.Data {
		peak = max(peak, v+deviation.Data[i])
	}
	p, gain := newPlot("% of the cycle", "muscle"), 0.85/cmp.Or(peak, 1)
	for c := range mean.Channels {
		var middle, upper, lower plotter.XYs
		for i := range mean.Len() {
			x, y, spread := 100*float64(i)/float64(mean.Len()-1), gain*mean.Sample(i)[c]-float64(c), gain*deviation.Sample(i)[c]
			middle, upper, lower = append(middle, plotter.XY{X: x, Y: y}), append(upper, plotter.XY{X: x, Y: y + spread}), append(lower, plotter.XY{X: x, Y: y - spread})
		}
		slices.Reverse(lower)
		colour := hues[c%len(hues)]
		p.Add(zeroLine(0, 100, c), &plotter.Polygon{XYs: []plotter.XYs{append(upper, lower...)}, Color: faded(colour, 0x50)}, line(middle, colour, 1.5))
	}
	p.Y.Tick.Marker = laneTicks(marks.Names, mean.Channels)
	if p.Y.Max = 1; peak > 0 {
		addScale(p, peak, gain, marks.Unit)
	}
	return p, nil
}

// Fatigue draws each muscle's median frequencies, Y in Hz against X in seconds, with
// their least-squares line. The legend gives its slope.
func Fatigue(muscles ...Curve) (*plot.Plot, error) {
	if len(muscles) == 0 {
		return nil, fmt.Errorf("%w: no muscles", emg.ErrEmpty)
	}
	p := newPlot("seconds", "median frequency (Hz)")
	p.Add(faintGrid())
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.PlusGlyph{}}
	for k, m := range muscles {
		if err := emg.ValidateVectors([][]float64{m.X, m.Y}); err != nil {
			return nil, fmt.Errorf("the X and Y of muscle %d: %w", k, err)
		}
		points := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: hues[k%len(hues)], Radius: 2, Shape: shapes[k/len(hues)%len(shapes)]}}
		for i, x := range m.X {
			points.XYs = append(points.XYs, plotter.XY{X: x, Y: m.Y[i]})
		}
		p.Add(points)
		name := cmp.Or(m.Name, strconv.Itoa(k))
		if from, to := slices.Min(m.X), slices.Max(m.X); from < to {
			intercept, slope := stat.LinearRegression(m.X, m.Y, nil, false)
			p.Add(line(plotter.XYs{{X: from, Y: intercept + slope*from}, {X: to, Y: intercept + slope*to}}, points.Color, 1.5))
			name += fmt.Sprintf(": %.3g Hz/s", slope)
		}
		p.Legend.Add(name, points)
	}
	legendRoom(p)
	return p, nil
}

// Synergies draws a row of bars for each synergy: its weight on each muscle, as
// reduce.NMFModel.Weights gives them. The names of the muscles may be nil.
func Synergies(weights [][]float64, names []string) (*plot.Plot, error) {
	if err := emg.ValidateVectors(weights); err != nil {
		return nil, err
	}
	muscles, all := len(weights[0]), slices.Concat(weights...)
	if err := checkNames(names, muscles); err != nil {
		return nil, err
	}
	if low := slices.Min(all); low < 0 {
		return nil, fmt.Errorf("%w: a weight of %v; those of a synergy are not negative", emg.ErrConfig, low)
	}
	p, peak := newPlot("muscle", "synergy"), cmp.Or(slices.Max(all), 1)
	var synergies []string
	for j, row := range weights {
		synergies = append(synergies, strconv.Itoa(j+1))
		for c, w := range row {
			p.Add(rectangle(float64(c)-0.35, float64(c)+0.35, float64(-j), 0.85*(w/peak)-float64(j), hues[j%len(hues)]))
		}
		p.Add(zeroLine(-0.5, float64(muscles)-0.5, j))
	}
	ticks := laneTicks(names, muscles)
	for c := range ticks {
		ticks[c].Value = float64(c)
	}
	p.X.Tick.Marker, p.Y.Tick.Marker, p.Y.Max = ticks, laneTicks(synergies, len(weights)), 1
	addScale(p, peak, 0.85/peak, "")
	return p, nil
}

func zeroLine(from, to float64, lane int) *plotter.Line {
	return line(plotter.XYs{{X: from, Y: float64(-lane)}, {X: to, Y: float64(-lane)}}, grey, 0.5)
}
