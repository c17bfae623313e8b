package feature

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
)

// Fatigue measures the trend of the [MedianFrequency], which falls as a muscle
// tires. It depends on force and posture too, so compare like contractions.
type Fatigue struct {
	Window time.Duration // 0 means 1 s
	Stride time.Duration // from one window to the next; 0 means Window
	// MinShare leaves out rest: a window counts if its standard deviation is over this
	// share of the channel's largest. 0 means half, and a negative value keeps all
	// that are not flat.
	MinShare float64
}

// FatigueTrend is one channel's median frequencies, and their least-squares line.
// With fewer than two windows, Slope, Intercept and R2 are NaN.
type FatigueTrend struct {
	Times       []float64 // seconds, to the middle of each window that counts
	Frequencies []float64 // Hz
	Slope       float64   // Hz a second
	Intercept   float64   // Hz, at the recording's start
	R2          float64   // the share of the frequencies' variance that the line explains
}

// Validate reports a field that is out of range.
func (f Fatigue) Validate() error {
	if f.Window < 0 || f.Stride < 0 || !(f.MinShare < 1) {
		return fmt.Errorf("%w: fatigue %+v; the times must not be negative, and MinShare must be under 1", emg.ErrConfig, f)
	}
	return nil
}

// Measure returns the trend of each channel of a raw or filtered recording.
func (f Fatigue) Measure(src emg.Signal) ([]FatigueTrend, error) {
	if err := cmp.Or(f.Validate(), src.Validate()); err != nil {
		return nil, err
	}
	window := cmp.Or(f.Window, time.Second)
	if window.Seconds()*src.Rate >= float64(src.Len())+0.5 {
		return nil, fmt.Errorf("%w: the recording lasts %v, and a window %v; shorten Window", emg.ErrTooShort, src.Duration(), window)
	}
	sliding := emg.Sliding{Size: emg.Samples(window, src.Rate), Stride: emg.Samples(min(cmp.Or(f.Stride, window), src.Duration()), src.Rate)}
	if sliding.Size < 2 || sliding.Stride < 1 {
		return nil, fmt.Errorf("%w: a window of %d samples and a stride of %d; they need 2 and 1", emg.ErrConfig, sliding.Size, sliding.Stride)
	}
	vectors, err := emg.Collect(emg.Then(sliding.Stage(), Set{MedianFrequency{}, LogEnvelope{}}.Stage()), src)
	if err != nil {
		return nil, err
	}
	trends := make([]FatigueTrend, src.Channels)
	for c := range trends {
		least := math.Inf(-1) // of the logarithm of the deviation
		for _, v := range vectors {
			least = max(least, v.Values[src.Channels+c]+math.Log(max(cmp.Or(f.MinShare, 0.5), 0)))
		}
		t := &trends[c]
		for _, v := range vectors {
			if level := v.Values[src.Channels+c]; level > least && v.Values[c] > 0 {
				t.Times = append(t.Times, float64(v.Span.Start+v.Span.End)/2/src.Rate)
				t.Frequencies = append(t.Frequencies, v.Values[c])
			}
		}
		t.fit()
	}
	return trends, nil
}

func (t *FatigueTrend) fit() {
	if len(t.Times) < 2 {
		t.Slope, t.Intercept, t.R2 = math.NaN(), math.NaN(), math.NaN()
		return
	}
	t.Intercept, t.Slope = stat.LinearRegression(t.Times, t.Frequencies, nil, false)
	if t.Slope != 0 {
		t.R2 = stat.RSquared(t.Times, t.Frequencies, nil, t.Intercept, t.Slope)
	}
}
