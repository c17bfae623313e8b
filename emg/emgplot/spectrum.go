package emgplot

import (
	"fmt"
	"math"
	"math/cmplx"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/plotter"

	"github.com/semg-go/semg/emg"
)

// Spectrogram draws what filter.Spectrogram gives for one channel: the power of
// frequency k in frame t is power[k*frames+t]. The frequencies must rise, and the
// frames start a stride apart. The colours span the 60 dB under the peak.
func Spectrogram(power, frequencies []float64, stride time.Duration) (*plot.Plot, error) {
	if len(frequencies) == 0 || len(power) == 0 || len(power)%len(frequencies) != 0 {
		return nil, fmt.Errorf("%w: %d values do not make frames of %d frequencies", emg.ErrLength, len(power), len(frequencies))
	}
	for _, values := range [][]float64{power, frequencies} {
		if err := emg.ValidateVector(values, len(values)); err != nil {
			return nil, err
		}
	}
	for k := 1; k < len(frequencies); k++ {
		if frequencies[k] <= frequencies[k-1] {
			return nil, fmt.Errorf("%w: %v Hz follows %v Hz; the frequencies must rise", emg.ErrConfig, frequencies[k], frequencies[k-1])
		}
	}
	if stride <= 0 || floats.Min(power) < 0 {
		return nil, fmt.Errorf("%w: a stride of %v and a least power of %v; the stride must be positive, and no power negative", emg.ErrConfig, stride, floats.Min(power))
	}
	const depth = 60
	peak, frames := max(floats.Max(power), math.SmallestNonzeroFloat64), len(power)/len(frequencies)
	heat := plotter.NewHeatMap(grid{
		columns: frames, rows: len(frequencies),
		x: func(t int) float64 { return float64(t) * stride.Seconds() },
		y: func(k int) float64 { return frequencies[k] },
		z: func(t, k int) float64 { return max(-depth, 10*math.Log10(power[k*frames+t]/peak)) },
	}, moreland.ExtendedBlackBody().Palette(128))
	heat.Min, heat.Max = -depth, 0
	p := newPlot("seconds", "Hz")
	p.Add(heat)
	return p, nil
}

// Response draws a filter's gain from 0 Hz to half the rate, down to -80 dB. It
// takes a function such as the Response method of a filter.Cascade.
func Response(gain func(hz float64) complex128, rate float64) (*plot.Plot, error) {
	if err := (emg.Format{Channels: 1, Rate: rate}).Validate(); err != nil {
		return nil, err
	}
	if gain == nil {
		return nil, fmt.Errorf("%w: the gain function is nil", emg.ErrConfig)
	}
	const steps, lowest = 2000, -80
	points := make(plotter.XYs, steps+1)
	for i := range points {
		hz := rate / 2 * float64(i) / steps
		size := cmplx.Abs(gain(hz))
		if math.IsNaN(size) || math.IsInf(size, 0) {
			return nil, fmt.Errorf("%w: the gain at %v Hz is %v", emg.ErrNonFinite, hz, size)
		}
		points[i] = plotter.XY{X: hz, Y: max(lowest, 20*math.Log10(size))}
	}
	p := newPlot("Hz", "gain, dB")
	p.Add(faintGrid(), line(points, hues[0], 1.5))
	p.Y.Max += 3
	return p, nil
}

// A grid gives a heat map its cells.
type grid struct {
	columns, rows int
	x, y          func(int) float64
	z             func(column, row int) float64
}

func (g grid) Dims() (columns, rows int) { return g.columns, g.rows }
func (g grid) X(column int) float64      { return g.x(column) }
func (g grid) Y(row int) float64         { return g.y(row) }
func (g grid) Z(column, row int) float64 { return g.z(column, row) }
