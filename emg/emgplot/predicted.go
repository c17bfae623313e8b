package emgplot

import (
	"cmp"
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"

	"github.com/semg-go/semg/emg"
)

// Predicted draws each output of a regressor over its true value, against time, with
// the first on top. Each output has its own scale, and its label gives the range of its
// truth. The rows follow one another at a rate in Hz. The names may be nil.
func Predicted(truth, predicted [][]float64, rate float64, names []string) (*plot.Plot, error) {
	if err := cmp.Or(emg.ValidateVectors(truth), emg.ValidateVectors(predicted), emg.Format{Channels: 1, Rate: rate}.Validate()); err != nil {
		return nil, err
	}
	outputs := len(truth[0])
	if len(predicted) != len(truth) || len(predicted[0]) != outputs || len(names) != 0 && len(names) != outputs {
		return nil, fmt.Errorf("%w: %d predictions of %d outputs and %d names, for %d targets of %d",
			emg.ErrLength, len(predicted), len(predicted[0]), len(names), len(truth), outputs)
	}
	p := newPlot("seconds", "")
	var ticks plot.ConstantTicks
	for k := range outputs {
		want, got := make([]float64, len(truth)), make([]float64, len(truth))
		for i := range truth {
			want[i], got[i] = truth[i][k]/2, predicted[i][k]/2 // halves cannot overflow a range
		}
		low, high := min(floats.Min(want), floats.Min(got)), max(floats.Max(want), floats.Max(got))
		name := strconv.Itoa(k)
		if len(names) > 0 {
			name = names[k]
		}
		ticks = append(ticks, plot.Tick{Value: float64(-k), Label: fmt.Sprintf("%s (%.4g to %.4g)", name, 2*floats.Min(want), 2*floats.Max(want))})
		for i := range want {
			want[i], got[i] = (want[i]-low)/cmp.Or(high-low, 1), (got[i]-low)/cmp.Or(high-low, 1)
		}
		below, above := line(trace(want, rate, 0.9, float64(-k)-0.45), grey, 1.5), line(trace(got, rate, 0.9, float64(-k)-0.45), hues[0], 0.75)
		if p.Add(below, above); k == 0 {
			p.Legend.Add("true", below)
			p.Legend.Add("predicted", above)
		}
	}
	p.Y.Tick.Marker = ticks
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, float64(len(truth))/rate, 0.5-float64(outputs), 0.5
	legendRoom(p)
	return p, nil
}
