package emgplot

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/semg-go/semg/emg"
)

func newPlot(x, y string) *plot.Plot {
	p := plot.New()
	p.TextHandler, p.Title.TextStyle.Handler, p.Legend.TextStyle.Handler = handler(), handler(), handler()
	p.X.Label.Text, p.Y.Label.Text = x, y
	p.Title.TextStyle.Font, p.Title.Padding = sans(13), 6
	p.Legend.TextStyle.Font, p.Legend.Top, p.Legend.Padding = sans(10), true, 2
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(11), sans(10)
		axis.Label.TextStyle.Handler, axis.Tick.Label.Handler = handler(), handler()
		axis.Tick.Marker = plot.TickerFunc(roundTicks)
	}
	return p
}

// roundTicks marks up to ten multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/10)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if high-low < 10*factor*step {
			step *= factor
			break
		}
	}
	for i := range 11 {
		if v := (math.Ceil(low/step) + float64(i)) * step; v <= high {
			ticks = append(ticks, plot.Tick{Value: v, Label: strconv.FormatFloat(v, 'g', 10, 64)})
		}
	}
	return ticks
}

func sans(size font.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func centred(c color.Color) text.Style {
	return text.Style{Color: c, Font: sans(10), XAlign: text.XCenter, YAlign: text.YCenter, Handler: handler()}
}

var (
	ink  = color.NRGBA{0x22, 0x2b, 0x38, 0xff}
	grey = color.NRGBA{0x88, 0x88, 0x88, 0xff}
	// hues are those of Okabe and Ito, which colour-blind readers can tell apart.
	hues = []color.NRGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff},
		{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
	}
)

func hue(l emg.Label) color.NRGBA {
	if !l.IsGesture() {
		return grey
	}
	return hues[int(l-1)%len(hues)]
}

func faded(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}

func line(points plotter.XYs, c color.Color, width vg.Length) *plotter.Line {
	l := &plotter.Line{XYs: points, LineStyle: plotter.DefaultLineStyle}
	l.Color, l.Width = c, width
	return l
}

// legendRoom widens the x axis, so that the legend covers no data.
func legendRoom(p *plot.Plot) { p.X.Max += 0.2 * (p.X.Max - p.X.Min) }

func distinct(labels []emg.Label) []emg.Label {
	return slices.Compact(slices.Sorted(slices.Values(labels)))
}
