package feature_test

import (
	"math"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/testkit"
)

func TestStandardizeVector(t *testing.T) {
	root7 := math.Sqrt(7)
	for _, c := range []struct{ in, want []float64 }{
		{[]float64{1, 2, 3}, []float64{-1, 0, 1}},
		{[]float64{11, 12, 16}, []float64{-2 / root7, -1 / root7, 3 / root7}},
		{[]float64{0.1, 0.1, 0.1}, []float64{0, 0, 0}},
		{[]float64{-math.MaxFloat64, 0, math.MaxFloat64}, []float64{-1, 0, 1}},
		{[]float64{0, 5e-324, 1e-323}, []float64{-1, 0, 1}},
	} {
		got, err := feature.StandardizeVector([]float64{7, 7, 7, 7}, c.in)
		testkit.NoError(t, err)
		testkit.AllNear(t, "apart", got, c.want, 1e-14, 0)
		got, err = feature.StandardizeVector(c.in, c.in)
		testkit.NoError(t, err)
		testkit.AllNear(t, "in place", got, c.want, 1e-14, 0)
	}
}

func TestStandardizeVectorErrors(t *testing.T) {
	_, err := feature.StandardizeVector(nil, []float64{1})
	testkit.IsError(t, err, emg.ErrTooShort, "1 values")
	_, err = feature.StandardizeVector(nil, []float64{1, math.NaN()})
	testkit.IsError(t, err, emg.ErrNonFinite, "column 1")
}
