package emgplot

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/semg-go/semg/emg"
)

// Alignment draws a above b, each as the mean of its channels, and joins samples
// that a warping path matches, such as the Path of a dtw.Alignment.
func Alignment[Pair ~struct{ A, B int }](a, b emg.Signal, path []Pair) (*plot.Plot, error) {
	upper, errA := meanChannel(a)
	lower, errB := meanChannel(b)
	if err := cmp.Or(errA, errB); err != nil {
		return nil, err
	}
	lift := 1.3 * cmp.Or(max(floats.Max(upper), floats.Max(lower))-min(floats.Min(upper), floats.Min(lower)), 1)
	p := newPlot("sample", "")
	const mostJoins = 80
	for i, pair := range path {
		at := struct{ A, B int }(pair)
		if at.A < 0 || at.A >= len(upper) || at.B < 0 || at.B >= len(lower) {
			return nil, fmt.Errorf("%w: step %d of the path is %+v, but the series have %d and %d samples", emg.ErrLength, i, at, len(upper), len(lower))
		}
		if i%(1+len(path)/mostJoins) == 0 || i == len(path)-1 {
			p.Add(line(plotter.XYs{{X: float64(at.A), Y: upper[at.A] + lift}, {X: float64(at.B), Y: lower[at.B]}}, faded(grey, 0x90), 0.5))
		}
	}
	p.Add(line(trace(upper, 1, 1, lift), hues[0], 1.5), line(trace(lower, 1, 1, 0), hues[1], 1.5))
	p.Y.Tick.Marker = plot.ConstantTicks{{Value: stat.Mean(upper, nil) + lift, Label: "a"}, {Value: stat.Mean(lower, nil), Label: "b"}}
	return p, nil
}

func meanChannel(s emg.Signal) ([]float64, error) {
	s.Rate = 1 // DTW needs none
	if err := s.Validate(); err != nil {
		return nil, err
	}
	means := make([]float64, s.Len())
	for i := range means {
		means[i] = stat.Mean(s.Sample(i), nil)
	}
	return means, nil
}
