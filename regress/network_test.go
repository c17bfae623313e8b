package regress_test

import (
	"context"
	"math"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/regress"
)

func TestNetworkLearnsCurvesInAnyUnit(t *testing.T) {
	var set regress.Set
	rng := testkit.Rand(1)
	for range 200 {
		a, b := rng.NormFloat64(), rng.NormFloat64()
		set.Add([]float64{1e-5 * a, 100 + b}, []float64{1e6 + 1e3*math.Abs(a), 1e3 * a * b, 0.3})
	}
	model := storetest.Must(regress.Network{Hidden: []int{32, 16}, Epochs: 100, LearningRate: 0.02}.Train(t.Context(), set))
	if s := storetest.Must(regress.Evaluate(t.Context(), model, set)); min(s.Outputs[0].R2, s.Outputs[1].R2) < 0.95 || s.Outputs[2].RMSE != 0 {
		t.Errorf("the scores are %+v", s)
	}
}

// With nothing to tell the examples apart, the best output is where the slopes of their
// losses cancel. Nine targets of 0 and one of 10 have a mean of 1 and a deviation of 3.
func TestHuberResistsAnOutlier(t *testing.T) {
	var set regress.Set
	for i := range 10 {
		set.Add([]float64{1}, []float64{float64(10 * (i / 9))})
	}
	for huber, want := range map[float64]float64{0: 1, 0.5: 0.5 * 3 / 9} {
		model := storetest.Must(regress.Network{Hidden: []int{}, Huber: huber, Epochs: 400, LearningRate: 0.02}.Train(t.Context(), set))
		testkit.AllNear(t, "output", storetest.Must(model.Predict(nil, []float64{1})), []float64{want}, 0, 1e-3)
	}
}

// Noise of s deviations in the feature flattens a least-squares line by 1/(1+s²).
func TestNoiseFlattensALine(t *testing.T) {
	var set regress.Set
	for i := range 128 {
		set.Add([]float64{float64(i%2*200 - 100)}, []float64{float64(i%2*2 - 1)})
	}
	model := storetest.Must(regress.Network{Hidden: []int{}, Noise: 0.5, Epochs: 200, LearningRate: 0.03}.Train(t.Context(), set))
	testkit.AllNear(t, "output", storetest.Must(model.Predict(nil, []float64{100})), []float64{0.8}, 0, 0.04)
}

func TestNetworkErrors(t *testing.T) {
	set := regress.Set{Vectors: [][]float64{{1}, {2}}, Targets: [][]float64{{1}, {2}}}
	for _, c := range []regress.Network{{Hidden: []int{0}}, {Hidden: []int{1 << 30}}, {Dropout: 1}, {Huber: -1}, {Noise: -1}, {Epochs: -1}, {BatchSize: -1}} {
		_, err := c.Train(t.Context(), set)
		testkit.IsError(t, err, emg.ErrConfig)
	}
	_, err := regress.Network{}.Train(t.Context(), regress.Set{Vectors: set.Vectors})
	testkit.IsError(t, err, emg.ErrLength, "targets")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = regress.Network{Progress: func(int, int) { cancel() }}.Train(ctx, set)
	testkit.IsError(t, err, context.Canceled)
}
