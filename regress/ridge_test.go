package regress_test

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/regress"
	"github.com/semg-go/semg/store"
)

func TestRidgeWeightsAreInTheFeaturesUnits(t *testing.T) {
	var set regress.Set
	for _, x := range curves(20).Vectors {
		x[0] = 1e-6*x[0] + 1e-5
		set.Add(x, []float64{3e6*x[0] - 2*x[2] + 7})
	}
	weights, biases := storetest.Must(regress.Ridge{L2: 1e-12}.Train(t.Context(), set)).Weights()
	testkit.AllNear(t, "weights and bias", append(weights[0], biases...), []float64{3e6, 0, -2, 7}, 1e-9, 1e-9)
}

// solveRidge returns the first output for each vector, from the normal equations of the
// features as a scaler gives them, with a weight for each example.
func solveRidge(set regress.Set, scaler *feature.Scaler, l2 float64, weight func(i int) float64) []float64 {
	d := len(set.Vectors[0])
	x := mat.NewDense(set.Len(), d+1, nil)
	products, sums := mat.NewDense(d+1, d+1, nil), mat.NewVecDense(d+1, nil)
	for i, v := range set.Vectors {
		x.SetRow(i, append(storetest.Must(scaler.Transform(nil, v)), 1))
		products.RankOne(products, weight(i), x.RowView(i), x.RowView(i))
		sums.AddScaledVec(sums, weight(i)*set.Targets[i][0], x.RowView(i))
	}
	for j := range d {
		products.Set(j, j, products.At(j, j)+l2)
	}
	var w, y mat.VecDense
	if err := w.SolveVec(products, sums); err != nil {
		panic(err)
	}
	y.MulVec(x, &w)
	return y.RawVector().Data
}

func TestOnlineRidgeSolvesTheNormalEquations(t *testing.T) {
	set := curves(60)
	for i, y := range set.Targets {
		set.Targets[i] = y[1:]
	}
	for _, c := range []struct {
		start, memory int
		l2, tolerance float64
	}{{10, 0, 2, 1e-10}, {2, 0, 2, 1e-10}, {10, 20, 1e-9, 1e-7}} {
		first := regress.Set{Vectors: set.Vectors[:c.start], Targets: set.Targets[:c.start]}
		online := storetest.Must(regress.Ridge{L2: c.l2}.Online(t.Context(), first, c.memory))
		before := online.Model()
		for i := c.start; i < set.Len(); i++ {
			testkit.NoError(t, online.Update(set.Vectors[i], set.Targets[i]))
			testkit.IsError(t, online.Update([]float64{1e200, 0, 0}, set.Targets[i]), emg.ErrNonFinite)
			testkit.IsError(t, online.Update(set.Vectors[i], []float64{math.NaN()}), emg.ErrNonFinite, "targets")
			testkit.IsError(t, online.Update(set.Vectors[i], nil), emg.ErrLength, "targets")
			if i == 30 {
				online = storetest.Must(store.Load[*regress.OnlineRidge](bytes.NewReader(storetest.Bytes(t, online))))
			}
		}
		scaler := storetest.Must(feature.FitScaler(first.Vectors))
		want := solveRidge(set, scaler, c.l2, func(i int) float64 {
			if c.memory == 0 {
				return 1
			}
			return math.Pow(1-1/float64(c.memory), float64(set.Len()-max(i+1, c.start)))
		})
		testkit.AllNear(t, "outputs", predictAll(t, online, set.Vectors), want, 0, c.tolerance)
		testkit.AllNear(t, "the earlier copy", predictAll(t, before, first.Vectors), solveRidge(first, scaler, c.l2, func(int) float64 { return 1 }), 0, c.tolerance)
		if n := testing.AllocsPerRun(3, func() { _ = online.Update(set.Vectors[0], set.Targets[0]) }); n != 0 {
			t.Errorf("an update allocates %v times", n)
		}
	}
	_, err := regress.Ridge{}.Online(t.Context(), set, 3)
	testkit.IsError(t, err, emg.ErrConfig, "3 features")
}

func TestOnlineRidgeFollowsAChangeAfterALongRest(t *testing.T) {
	set := curves(300)
	online := storetest.Must(regress.Ridge{}.Online(t.Context(), set, 20))
	for range 30_000 { // the inverse would grow by e^1500
		testkit.NoError(t, online.Update([]float64{0, 0, 0}, []float64{0, 5}))
	}
	for _, x := range set.Vectors {
		testkit.NoError(t, online.Update(x, []float64{-x[0], 5 + x[1]}))
	}
	weights, _ := online.Model().Weights()
	testkit.AllNear(t, "weights", slices.Concat(weights...), []float64{-1, 0, 0, 0, 1, 0}, 0, 1e-3)
}
