package dtw_test

import (
	"errors"
	"math"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestBadInputNamesItsCause(t *testing.T) {
	good := emg.Signal{Data: []float64{1, 2, 3, 4}, Channels: 2, Rate: 200}
	nan := func(_, _ []float64) float64 { return math.NaN() }
	for _, c := range []struct {
		b      emg.Signal
		opt    dtw.Options
		cause  error
		phrase string
	}{
		{emg.Signal{}, dtw.Options{}, emg.ErrEmpty, "second series"},
		{emg.Signal{Data: []float64{1}}, dtw.Options{}, emg.ErrChannels, "set Channels"},
		{emg.Signal{Data: []float64{1, 2, 3}, Channels: 2}, dtw.Options{}, emg.ErrRagged, "3 values"},
		{series(1, 2), dtw.Options{}, emg.ErrChannels, "got 1 channels, want 2"},
		{emg.Signal{Data: good.Data, Channels: 2, Rate: 1000}, dtw.Options{}, emg.ErrRate, "1000"},
		{affine(good, 1e305, 0), dtw.Options{}, emg.ErrNonFinite, "overflow"},
		{affine(good, 1e200, 0), dtw.Options{Cost: dtw.Squared}, emg.ErrNonFinite, "overflow"},
		{good, dtw.Options{Derivative: true}, emg.ErrTooShort, "3 samples"},
		{good, dtw.Options{Cost: 9}, emg.ErrConfig, "cost 9"},
		{good, dtw.Options{Kernel: 9}, emg.ErrConfig, "portable"},
		{good, dtw.Options{Weights: []float64{1}}, emg.ErrChannels, "1 weights"},
		{good, dtw.Options{Weights: []float64{1, -1}}, emg.ErrConfig, "Weights[1]"},
		{good, dtw.Options{WarpWeights: []float64{math.NaN()}}, emg.ErrConfig, "WarpWeights[0]"},
		{good, dtw.Options{Penalty: -1}, emg.ErrConfig, "Penalty"},
		{good, dtw.Options{Bound: math.NaN()}, emg.ErrConfig, "Bound"},
		{good, dtw.Options{MemoryLimit: -1}, emg.ErrConfig, "MemoryLimit"},
		{good, dtw.Options{Relax: dtw.Relax{EndB: -1}}, emg.ErrConfig, "Relax"},
		{good, dtw.Options{Constraint: dtw.Band(-1)}, emg.ErrConfig, "radius -1"},
		{good, dtw.Options{Constraint: dtw.Itakura(0.5)}, emg.ErrConfig, "slope 0.5"},
		{good, dtw.Options{Constraint: dtw.Region([]int{0}, []int{2})}, emg.ErrLength, "region"},
		{good, dtw.Options{Constraint: dtw.Region([]int{0, 0}, []int{2, 3})}, emg.ErrConfig, "outside"},
		{good, dtw.Options{Constraint: dtw.Region([]int{0, 0}, []int{2, 1})}, emg.ErrConfig, "decrease"},
		{good, dtw.Options{Constraint: dtw.Region([]int{0, 0}, []int{1, 1})}, dtw.ErrNoPath, "row 1"},
		{good, dtw.Options{CostFunc: nan}, emg.ErrConfig, "returned NaN"},
		{good, dtw.Options{CostFunc: nan, Cost: dtw.Cosine}, emg.ErrConfig, "in place of Cost"},
	} {
		_, err := dtw.Distance(good, c.b, c.opt)
		testkit.IsError(t, err, c.cause, c.phrase)
		_, err = dtw.Align(good, c.b, c.opt)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err := dtw.Align(good, good, dtw.Options{Independent: true})
	testkit.IsError(t, err, emg.ErrConfig, "Independent")
}

func TestNonFiniteValueIsFoundAnywhere(t *testing.T) {
	good := testkit.Noise(testkit.Rand(1), 37, 1, 0)
	for i := range good.Data {
		bad := good.Clone()
		bad.Data[i] = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[i%3]
		eachKernel(dtw.Options{}, func(opt dtw.Options) {
			_, err := dtw.Distance(bad, good, opt)
			testkit.IsError(t, err, emg.ErrNonFinite, "first series")
			if errors.Is(err, dtw.ErrNoPath) {
				t.Errorf("%v passes for a missing path", err)
			}
		})
	}
}
