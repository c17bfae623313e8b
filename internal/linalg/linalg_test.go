package linalg

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func noise(rows, columns int) *mat.Dense {
	return mat.NewDense(rows, columns, testkit.Noise(testkit.Rand(uint64(rows)), rows, columns, 1).Data)
}

func data(m mat.Matrix) []float64 { return mat.DenseCopyOf(m).RawMatrix().Data }

func identity(n int) []float64 { return data(mat.NewDiagDense(n, slices.Repeat([]float64{1}, n))) }

func TestStepwiseSVDMeetsTheDefinition(t *testing.T) {
	for _, c := range []struct {
		rows, columns, rank int
		scale               float64
	}{{1, 1, 1, 1}, {1, 9, 1, 1}, {9, 1, 1, 1}, {2, 2, 2, 1}, {70, 70, 70, 1e200}, {20, 150, 20, 1e-200}, {600, 67, 67, 1}, {300, 30, 4, 1}, {8, 8, 8, 0}} {
		var a, gram, product mat.Dense
		a.Mul(noise(c.rows, c.rank), noise(c.rank, c.columns))
		values, vectors, err := stepwiseSVD(t.Context(), floats.ScaleTo(data(&a), c.scale, data(&a)), c.columns)
		testkit.NoError(t, err)

		var reference mat.SVD
		reference.Factorize(&a, mat.SVDNone)
		want := reference.Values(nil)
		testkit.AllNear(t, "values", values, floats.ScaleTo(slices.Clone(want), c.scale, want), 0, 1e-12*want[0]*c.scale)
		v := mat.NewDense(len(values), c.columns, vectors)
		gram.Mul(v, v.T())
		testkit.AllNear(t, "V times its transpose", data(&gram), identity(len(values)), 0, 1e-12)
		product.Mul(&a, v.T())
		for i := 0; i < len(values) && c.scale > 0; i++ {
			testkit.AllNear(t, "the length of Av", []float64{mat.Norm(product.ColView(i), 2)}, want[i:i+1], 0, 1e-12*want[0])
		}
	}
	_, _, err := SVD(t.Context(), []float64{math.MaxFloat64, -math.MaxFloat64}, 1)
	testkit.IsError(t, err, emg.ErrNonFinite)
}

func TestInverseUndoesTheProduct(t *testing.T) {
	for _, rows := range []int{3, 30} {
		a, x := noise(rows, 7), noise(7, 1)
		var y mat.Dense
		y.Product(a.T(), a, x)
		inverse, err := NewInverse(t.Context(), data(a), 7, 0.5)
		testkit.NoError(t, err)
		testkit.AllNear(t, "x", inverse.Times(floats.AddScaledTo(data(x), data(&y), 0.5, data(x))), data(x), 0, 1e-12)
	}
}

// The nearest orthogonal matrix Q to W is the one for which QᵀW is symmetric and
// positive definite.
func TestOrthogonalize(t *testing.T) {
	for _, k := range []int{5, 257} {
		if k > 5 && testing.Short() {
			continue
		}
		w, q := noise(k, k), noise(k, k)
		testkit.NoError(t, Orthogonalize(t.Context(), q))
		var gram, stretch mat.Dense
		gram.Mul(q, q.T())
		stretch.Mul(q.T(), w)
		testkit.AllNear(t, "Q times its transpose", data(&gram), identity(k), 0, 1e-8)
		testkit.AllNear(t, "the stretch", data(&stretch), data(stretch.T()), 0, 1e-8)
		if !new(mat.Cholesky).Factorize(mat.NewSymDense(k, data(&stretch))) {
			t.Error("the stretch is not positive definite")
		}
	}
}
