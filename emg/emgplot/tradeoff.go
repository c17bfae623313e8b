package emgplot

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/semg-go/semg/emg"
)

// operatingPoint has the fields of an eval.OperatingPoint.
type operatingPoint = struct{ Setting, HitRate, FalsePerHour, Bound float64 }

// Tradeoff draws hits against false commands an hour, as eval.Tradeoff gives them.
// Each point is named by its setting, and has a whisker to its bound. The rates are
// spaced as log(1+rate), so that none, a few and hundreds all show.
func Tradeoff[Point ~struct{ Setting, HitRate, FalsePerHour, Bound float64 }](curve []Point) (*plot.Plot, error) {
	if len(curve) == 0 {
		return nil, fmt.Errorf("%w: the curve has no points", emg.ErrEmpty)
	}
	p := newPlot("false commands an hour", "hits (%)")
	p.Add(faintGrid())
	names := &plotter.Labels{Offset: vg.Point{X: -3, Y: 3}}
	style := centred(ink)
	style.XAlign, style.YAlign = text.XRight, text.YBottom
	for i, point := range curve {
		o := operatingPoint(point)
		if err := emg.ValidateVector([]float64{o.Setting, o.HitRate, o.FalsePerHour, o.Bound}, 4); err != nil {
			return nil, fmt.Errorf("point %d: %w", i, err)
		}
		if o.HitRate < 0 || o.HitRate > 1 || o.FalsePerHour < 0 {
			return nil, fmt.Errorf("%w: point %d is %+v; a hit rate is from 0 to 1, and no rate is negative", emg.ErrConfig, i, o)
		}
		at := plotter.XY{X: math.Log1p(o.FalsePerHour), Y: 100 * o.HitRate}
		p.Add(line(plotter.XYs{at, {X: math.Log1p(max(o.Bound, o.FalsePerHour)), Y: at.Y}}, faded(hues[0], 0x60), 3))
		names.XYs, names.TextStyle = append(names.XYs, at), append(names.TextStyle, style)
		names.Labels = append(names.Labels, strconv.FormatFloat(o.Setting, 'g', 4, 64))
	}
	dots := &plotter.Scatter{XYs: names.XYs, GlyphStyle: draw.GlyphStyle{Color: hues[0], Radius: 2.5, Shape: draw.CircleGlyph{}}}
	p.Add(line(names.XYs, hues[0], 1.5), dots, names)
	p.X.Min, p.X.Max, p.X.Tick.Marker = 0, max(p.X.Max, math.Ln2), plot.TickerFunc(rateTicks)
	p.Y.Min, p.Y.Max = max(p.Y.Min-5, 0), 100
	return p, nil
}

// rateTicks marks 0, 1, 3, 10, 30 and so on, on an axis of log(1+rate).
func rateTicks(_, high float64) []plot.Tick {
	ticks := []plot.Tick{{Label: "0"}}
	for i := 0; ; i++ {
		rate := math.Pow10(i/2) * float64(1+i%2*2)
		if math.Log1p(rate) > high {
			return ticks
		}
		ticks = append(ticks, plot.Tick{Value: math.Log1p(rate), Label: strconv.FormatFloat(rate, 'g', 6, 64)})
	}
}
