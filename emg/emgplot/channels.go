package emgplot

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/semg-go/semg/emg"
)

// Marks is what [Channels] draws besides the signal. Every field may be empty.
type Marks struct {
	Names []string   // of the channels, which are otherwise numbered from 0
	Spans []emg.Span // shaded in grey
	// Decisions are shaded in their label's colour and named, except for rest.
	// Those of one label that overlap or touch are drawn as one.
	Decisions []emg.Decision
	Classes   emg.Classes
	Bursts    [][]emg.Span // of each channel, shaded in its own lane
	Unit      string       // of the samples, such as "mV", for the scale
}

// Channels draws each channel about its mean, all to one scale, the first on top.
// A bar at the lower right shows the scale.
func Channels(s emg.Signal, marks Marks) (*plot.Plot, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if err := checkNames(marks.Names, s.Channels); err != nil {
		return nil, err
	}
	if n := len(marks.Bursts); n != 0 && n != s.Channels {
		return nil, fmt.Errorf("%w: %d lists of bursts for %d channels", emg.ErrLength, n, s.Channels)
	}
	p := newPlot("seconds", "channel")
	const top = 1.3
	bottom := 0.3 - float64(s.Channels)
	shade := func(span emg.Span, c color.Color) {
		p.Add(rectangle(float64(span.Start)/s.Rate, float64(span.End)/s.Rate, bottom, top, c))
	}
	for c, bursts := range marks.Bursts {
		for _, b := range bursts {
			p.Add(rectangle(float64(b.Start)/s.Rate, float64(b.End)/s.Rate, float64(-c)-0.45, float64(-c)+0.45, faded(hues[c%len(hues)], 0x40)))
		}
	}
	for _, span := range marks.Spans {
		shade(span, faded(grey, 0x30))
	}
	names := new(plotter.Labels)
	for _, d := range runs(marks.Decisions) {
		shade(d.Span, faded(hue(d.Label), 0x40))
		names.XYs = append(names.XYs, plotter.XY{X: (float64(d.Span.Start) + float64(d.Span.Len())/2) / s.Rate, Y: top - 0.3})
		names.Labels, names.TextStyle = append(names.Labels, marks.Classes.Name(d.Label)), append(names.TextStyle, centred(ink))
	}
	p.Add(names)

	channels, peak := make([][]float64, s.Channels), 0.0
	for c := range channels {
		channels[c], _ = s.Channel(nil, c) // s is valid
		floats.AddConst(-stat.Mean(channels[c], nil), channels[c])
		peak = max(peak, floats.Norm(channels[c], math.Inf(1)))
	}
	for c, values := range channels {
		p.Add(line(trace(values, s.Rate, 0.7/cmp.Or(peak, 1), float64(-c)), ink, 0.5))
	}
	p.Y.Tick.Marker = laneTicks(marks.Names, s.Channels)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, float64(s.Len())/s.Rate, bottom, top
	if peak > 0 {
		addScale(p, peak, 0.7/peak, marks.Unit)
	}
	return p, nil
}

func checkNames(names []string, channels int) error {
	if n := len(names); n != 0 && n != channels {
		return fmt.Errorf("%w: %d names for %d channels", emg.ErrLength, n, channels)
	}
	return nil
}

// laneTicks names lanes from 0 downwards, or numbers them if there are no names.
func laneTicks(names []string, lanes int) (ticks plot.ConstantTicks) {
	for c := range lanes {
		ticks = append(ticks, plot.Tick{Value: float64(-c), Label: strconv.Itoa(c)})
		if len(names) > 0 {
			ticks[c].Label = names[c]
		}
	}
	return ticks
}

func rectangle(left, right, bottom, top float64, c color.Color) *plotter.Polygon {
	return &plotter.Polygon{XYs: []plotter.XYs{{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}}}, Color: c}
}

// addScale draws, right of the data, a bar of the largest round amplitude up to peak.
func addScale(p *plot.Plot, peak, gain float64, unit string) {
	size := math.Pow(10, math.Floor(math.Log10(peak)))
	for _, factor := range []float64{5, 2} {
		if size*factor <= peak {
			size *= factor
			break
		}
	}
	p.X.Tick.Marker = plot.ConstantTicks(p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max)) // none under the bar
	x, y := p.X.Max+0.02*(p.X.Max-p.X.Min), p.Y.Min+0.5
	style := centred(ink)
	style.XAlign = text.XLeft
	p.Add(line(plotter.XYs{{X: x, Y: y - gain*size/2}, {X: x, Y: y + gain*size/2}}, ink, 2), &plotter.Labels{
		XYs: plotter.XYs{{X: x, Y: y}}, Offset: vg.Point{X: 4}, TextStyle: []text.Style{style},
		Labels: []string{strings.TrimSpace(strconv.FormatFloat(size, 'g', 6, 64) + " " + unit)},
	})
}

// runs joins neighbouring decisions of one label, and leaves out rest.
func runs(decisions []emg.Decision) (joined []emg.Decision) {
	for _, d := range decisions {
		if last := len(joined) - 1; last >= 0 && joined[last].Label == d.Label && d.Span.Start <= joined[last].Span.End {
			joined[last].Span.End = max(joined[last].Span.End, d.Span.End)
		} else {
			joined = append(joined, d)
		}
	}
	return slices.DeleteFunc(joined, func(d emg.Decision) bool { return d.Label == emg.Rest })
}

// trace returns the points of a series. Of a long one it keeps the lowest and the
// highest value in each stretch, so that no spike is lost.
func trace(values []float64, rate, gain, offset float64) (points plotter.XYs) {
	const stretches = 1000
	size := (len(values) + stretches - 1) / stretches
	for at := 0; at < len(values); at += size {
		part := values[at:min(at+size, len(values))]
		low, high := floats.MinIdx(part), floats.MaxIdx(part)
		for _, i := range slices.Compact([]int{min(low, high), max(low, high)}) {
			points = append(points, plotter.XY{X: float64(at+i) / rate, Y: offset + gain*part[i]})
		}
	}
	return points
}
