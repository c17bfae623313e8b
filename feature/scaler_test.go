package feature_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/testkit"
)

func TestScalerStandardisesAtAnySize(t *testing.T) {
	column := testkit.Noise(testkit.Rand(1), 100, 1, 1).Data
	gains, offsets := []float64{1, 1e300, 1e-300, 1}, []float64{5, 0, 0, 1e6}
	var vectors [][]float64
	for _, v := range column {
		x := make([]float64, len(gains))
		for j := range x {
			x[j] = gains[j]*v + offsets[j]
		}
		vectors = append(vectors, x)
	}
	scaler, err := feature.FitScaler(vectors)
	testkit.NoError(t, err)
	scaled, err := scaler.TransformAll(vectors)
	testkit.NoError(t, err)
	mean, deviation := stat.PopMeanStdDev(column, nil)
	for i, v := range column {
		testkit.AllNear(t, fmt.Sprint("vector ", i), scaled[i], slices.Repeat([]float64{(v - mean) / deviation}, len(gains)), 0, 1e-9)
	}
	testkit.NoAllocs(t, scaler.Stage(), emg.Vector{Values: vectors[0]})
}

func TestScalerLeavesConstantColumnsUnscaled(t *testing.T) {
	x := []float64{0, 0.1, 1, -math.MaxFloat64}
	vectors := append(slices.Repeat([][]float64{x}, 999), []float64{0, 0.1, math.Nextafter(1, 2), -math.MaxFloat64})
	for _, n := range []int{1, len(vectors)} {
		scaler, err := feature.FitScaler(vectors[:n])
		testkit.NoError(t, err)
		testkit.AllNear(t, "mean", scaler.Mean(), x, 0, 0)
		testkit.AllNear(t, "scale", scaler.Scale(), []float64{1, 1, 1, 1}, 0, 0)
	}
}

func TestScalerKeepsItsOwnMemory(t *testing.T) {
	mean, scale := []float64{1, 2}, []float64{2, 4}
	scaler, err := feature.NewScaler(mean, scale)
	testkit.NoError(t, err)
	for _, s := range [][]float64{mean, scale, scaler.Mean(), scaler.Scale()} {
		clear(s)
	}
	x := []float64{5, 0}
	_, err = scaler.Transform(x, x)
	testkit.NoError(t, err)
	testkit.AllNear(t, "in place", x, []float64{2, -0.5}, 0, 0)
}

func TestScalerErrors(t *testing.T) {
	fails := func(cause error, phrase string) func(*feature.Scaler, error) {
		return func(_ *feature.Scaler, err error) { testkit.IsError(t, err, cause, phrase) }
	}
	fails(emg.ErrEmpty, "no vectors")(feature.FitScaler(nil))
	fails(emg.ErrRagged, "vector 1")(feature.FitScaler([][]float64{{1}, {1, 2}}))
	fails(emg.ErrNonFinite, "vector 1")(feature.FitScaler([][]float64{{1}, {math.NaN()}}))
	fails(emg.ErrEmpty, "no means")(feature.NewScaler(nil, nil))
	fails(emg.ErrNonFinite, "means")(feature.NewScaler([]float64{math.NaN()}, []float64{1}))
	fails(emg.ErrLength, "scales")(feature.NewScaler([]float64{1}, nil))
	fails(emg.ErrConfig, "column 0")(feature.NewScaler([]float64{1}, []float64{0}))

	scaler, err := feature.NewScaler([]float64{0}, []float64{1e-300})
	testkit.NoError(t, err)
	_, err = scaler.TransformAll([][]float64{{1}, {1, 2}})
	testkit.IsError(t, err, emg.ErrLength, "vector 1", "want 1")
	_, err = scaler.Transform(nil, []float64{1e300})
	testkit.IsError(t, err, emg.ErrNonFinite, "overflows")
	_, err = new(feature.Scaler).Transform(nil, []float64{1})
	testkit.IsError(t, err, emg.ErrConfig, "FitScaler")
}
