package emgplot_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/internal/testkit"
)

func TestMovementPlots(t *testing.T) {
	const white = 250
	save := saver(t, "plot.png")
	cycles := picture(t, save(emgplot.Cycles(series(1, 1, 3, 3), series(0, 0, 1, 1), emgplot.Marks{})))
	if lightness(cycles, 0.8, 0.25) > white || lightness(cycles, 0.2, 0.25) < white || lightness(cycles, 0.8, 0.7) < white {
		t.Error("the band is not about the mean of the late cycle alone")
	}
	bars := picture(t, save(emgplot.Synergies([][]float64{{1, 0.1}, {0.1, 1}}, nil)))
	for at, filled := range map[[2]float64]bool{{0.3, 0.2}: true, {0.75, 0.2}: false, {0.3, 0.65}: false, {0.75, 0.65}: true} {
		if (lightness(bars, at[0], at[1]) < white) != filled {
			t.Errorf("the bars at %v: want filled to be %v", at, filled)
		}
	}
	flat := emg.Signal{Data: make([]float64, 20), Channels: 2, Rate: 1}
	bursts := picture(t, save(emgplot.Channels(flat, emgplot.Marks{Bursts: [][]emg.Span{nil, {{Start: 5, End: 10}}}})))
	if lightness(bursts, 0.8, 0.75) > white || lightness(bursts, 0.3, 0.75) < white || lightness(bursts, 0.8, 0.35) < white {
		t.Error("the burst is not shaded in its own channel alone")
	}
	words := texts(t)(emgplot.Fatigue(emgplot.Curve{Name: "biceps", X: []float64{0, 2, 4}, Y: []float64{80, 80, 78}}, emgplot.Curve{X: []float64{1}, Y: []float64{70}}))
	if !slices.Contains(words, "biceps: -0.5 Hz/s") {
		t.Errorf("the slope is not among %q", words)
	}

	_, err := emgplot.Cycles(series(1, 2), series(1), emgplot.Marks{})
	testkit.IsError(t, err, emg.ErrLength)
	_, err = emgplot.Synergies([][]float64{{1, 2}}, []string{"a"})
	testkit.IsError(t, err, emg.ErrLength, "1 names")
	_, err = emgplot.Synergies([][]float64{{1, -2}}, nil)
	testkit.IsError(t, err, emg.ErrConfig, "-2")
	_, err = emgplot.Fatigue(emgplot.Curve{X: []float64{1}, Y: []float64{math.NaN()}})
	testkit.IsError(t, err, emg.ErrNonFinite)
	_, err = emgplot.Channels(flat, emgplot.Marks{Bursts: make([][]emg.Span, 3)})
	testkit.IsError(t, err, emg.ErrLength, "bursts")
}
