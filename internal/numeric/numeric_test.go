package numeric_test

import (
	"math"
	"testing"

	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/testkit"
)

func TestSoftmaxOfLargeLogits(t *testing.T) {
	want := []float64{0.268941, 0.731059, 0, 1001.313262}
	z := []float64{1000, 1001, math.Inf(-1)}
	logSum := numeric.Softmax(z, z)
	testkit.AllNear(t, "in place", append(z, logSum), want, 0, 1e-6)
	logSum = numeric.Softmax(z, []float32{1000, 1001, -1000})
	testkit.AllNear(t, "from float32", append(z, logSum), want, 0, 1e-6)
}

func TestValuesThatAreNotFinite(t *testing.T) {
	for _, v := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		if numeric.Finite(v) || numeric.AllFinite([]float64{1, v}) || !math.IsNaN(numeric.Softmax(make([]float64, 2), []float64{v, v})) {
			t.Errorf("%v passes as finite", v)
		}
	}
	if !numeric.AllFinite([]float64{math.MaxFloat64, math.MaxFloat64, -5e-324}) {
		t.Error("the extreme finite values do not pass")
	}
}

func TestColumnMoments(t *testing.T) {
	mean, deviation := numeric.ColumnMoments([][]float64{{1, 1e300, 0.3, 0}, {5, -1e300, math.Nextafter(0.3, 1), 2e-300}})
	testkit.AllNear(t, "mean", mean, []float64{3, 0, 0.3, 1e-300}, 1e-15, 0)
	testkit.AllNear(t, "deviation", deviation, []float64{2, 1e300, 0, 1e-300}, 1e-15, 0)
}
