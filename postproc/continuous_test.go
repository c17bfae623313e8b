package postproc_test

import (
	"math"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

func TestDeadBandAndClamp(t *testing.T) {
	in := emg.Vector{Values: []float64{-3, -0.05, 0.5}}
	for _, c := range []struct {
		stage emg.Stage[emg.Vector, emg.Vector]
		want  []float64
	}{
		{postproc.DeadBand{}.Stage(), []float64{-2.9, 0, 0.4}},
		{postproc.DeadBand{Width: []float64{1}}.Stage(), []float64{-2, 0, 0}},
		{postproc.DeadBand{Width: []float64{4, 0, 0.25}}.Stage(), []float64{0, -0.05, 0.25}},
		{postproc.Clamp{}.Stage(), []float64{-1, -0.05, 0.5}},
		{postproc.Clamp{Low: []float64{0}, High: []float64{1, 2, 0.25}}.Stage(), []float64{0, 0, 0.25}},
	} {
		testkit.AllNear(t, "outputs", storetest.Must(emg.Collect(c.stage, in))[0].Values, c.want, 1e-15, 0)
		testkit.NoAllocs(t, c.stage, in)
		_, err := emg.Collect(c.stage, emg.Vector{Values: []float64{0, math.NaN(), 0}})
		testkit.IsError(t, err, emg.ErrNonFinite)
	}
	two := []float64{0, 1}
	for _, c := range []struct {
		stage emg.Stage[emg.Vector, emg.Vector]
		cause error
	}{
		{postproc.DeadBand{Width: []float64{-1}}.Stage(), emg.ErrConfig},
		{postproc.DeadBand{Width: two}.Stage(), emg.ErrLength},
		{postproc.Clamp{High: two}.Stage(), emg.ErrLength},
		{postproc.Clamp{Low: []float64{2}}.Stage(), emg.ErrConfig},
		{postproc.Clamp{Low: []float64{math.NaN()}}.Stage(), emg.ErrConfig},
		{postproc.Clamp{Low: []float64{0, 0, 0}, High: two}.Stage(), emg.ErrConfig},
	} {
		_, err := emg.Collect(c.stage, in)
		testkit.IsError(t, err, c.cause)
	}
	storetest.Check(t, "dead_band", postproc.DeadBand{}, storetest.Vectors(3, postproc.DeadBand.Transform))
	storetest.Check(t, "clamp", postproc.Clamp{High: []float64{0, 0.5, 2}}, storetest.Vectors(3, postproc.Clamp.Transform))
}

func TestSmoothingLagsARampByItsDelay(t *testing.T) {
	const stride = 50 * time.Millisecond
	for _, s := range []postproc.Smoothing{{}, {Size: 1}, {Size: 4}} {
		var ramp []emg.Vector
		for i := range 10 {
			ramp = append(ramp, emg.Vector{Values: []float64{float64(i) * stride.Seconds()}})
		}
		lag := ramp[9].Values[0] - storetest.Must(emg.Collect(s.Stage(), ramp...))[9].Values[0]
		testkit.AllNear(t, "delay", []float64{s.Delay(stride).Seconds()}, []float64{lag}, 0, 1e-12)
	}
}
