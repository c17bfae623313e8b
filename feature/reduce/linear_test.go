package reduce

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func matrix(rows [][]float64) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}

// checkWhite fails unless the vectors have k values and the identity as covariance.
func checkWhite(t *testing.T, vectors [][]float64, k int) {
	t.Helper()
	var cov mat.SymDense
	stat.CovarianceMatrix(&cov, matrix(vectors), nil)
	if !mat.EqualApprox(&cov, mat.NewDiagDense(k, slices.Repeat([]float64{1}, k)), 1e-6) {
		t.Errorf("the covariance is not the identity of size %d:\n%.3f", k, mat.Formatted(&cov))
	}
}

func TestPCAMatchesScikitLearn(t *testing.T) {
	g := readGolden(t)
	m := mustFit(t, PCA{Components: 3}.Fit, g.Vectors)
	rowsNear(t, "components", transformAll(t, m, g.Queries), g.PCA, 1e-9)
	testkit.AllNear(t, "explained", m.Explained(), g.Explained, 0, 1e-9)
	m = mustFit(t, PCA{Components: 3, Whiten: true}.Fit, g.Vectors)
	rowsNear(t, "whitened", transformAll(t, m, g.Queries), g.Whitened, 1e-9)
}

func TestPCAKeepsTheVarianceAskedFor(t *testing.T) {
	// The variances are as 9 to 4 to 1.
	vectors := [][]float64{{0, 3, 0}, {0, -3, 0}, {0, 0, 2}, {0, 0, -2}, {1, 0, 0}, {-1, 0, 0}}
	all := [][]float64{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}
	for share, k := range map[float64]int{0.1: 1, 0.64: 1, 0.65: 2, 0.92: 2, 0.93: 3, 1: 3, 0: 3} {
		m := mustFit(t, PCA{Variance: share}.Fit, vectors)
		clear(m.Weights()[0]) // a copy
		rowsNear(t, "weights", m.Weights(), all[:k], 1e-12)
		testkit.AllNear(t, "explained", m.Explained(), []float64{9. / 14, 4. / 14, 1. / 14}[:k], 1e-12, 0)
	}
}

func TestDirectionsWithoutVarianceAreLeftOut(t *testing.T) {
	for _, c := range []struct {
		name    string
		vectors [][]float64
		rank    int
	}{
		{"constant", changed(blobs(1, 50, 3), func(x []float64) []float64 { return append(x, 0.1) }), 3},
		{"dependent", changed(blobs(1, 50, 3), func(x []float64) []float64 { return append(x, x[0]-x[1]/3) }), 3},
		{"dependent and offset", changed(blobs(1, 50, 3), func(x []float64) []float64 { return append(x, 1e6+x[0]) }), 3},
		{"wide", blobs(1, 5, 40), 4},
		{"tiny", changed(blobs(1, 50, 2), func(x []float64) []float64 { return []float64{x[0] * 1e-200, x[1] * 1e-200, 0} }), 2},
		{"huge", changed(blobs(1, 50, 2), func(x []float64) []float64 { return []float64{x[0] * 1e200, x[1] * 1e200, 0} }), 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			checkWhite(t, transformAll(t, mustFit(t, PCA{Whiten: true}.Fit, c.vectors), c.vectors), c.rank)
			checkWhite(t, transformAll(t, mustFit(t, ICA{}.Fit, c.vectors), c.vectors), c.rank)

			m := mustFit(t, PCA{Components: c.rank + 1, Whiten: true}.Fit, c.vectors)
			if extra := transformAll(t, m, c.vectors)[0][c.rank]; extra != 0 {
				t.Errorf("a whitened component without variance is %v", extra)
			}
			_, err := ICA{Components: c.rank + 1}.Fit(t.Context(), c.vectors)
			testkit.IsError(t, err, emg.ErrConfig, "directions")
		})
	}
}

func TestICAMatchesScikitLearn(t *testing.T) {
	g := readGolden(t)
	byFirst := func(a, b []float64) int { return cmp.Compare(a[0], b[0]) }
	slices.SortFunc(g.ICAWeights, byFirst)
	for seed := range uint64(3) {
		m := mustFit(t, ICA{Components: 3, Seed: seed}.Fit, g.Vectors)
		rowsNear(t, "weights", slices.SortedFunc(slices.Values(m.Weights()), byFirst), g.ICAWeights, 1e-3)
	}
}

func TestICARecoversSources(t *testing.T) {
	rng := testkit.Rand(2)
	var sources, mixed [][]float64
	for i := range 2000 {
		a, b, c := math.Sin(float64(i)/7), rng.Float64(), rng.ExpFloat64()
		sources, mixed = append(sources, []float64{a, b, c}), append(mixed, []float64{a + b + c, 2*a - b + 5, b + c/2})
	}
	var last [2]int
	m := mustFit(t, ICA{Progress: func(done, total int) { last = [2]int{done, total} }}.Fit, mixed)
	if !m.Converged() || last != [2]int{500, 500} {
		t.Errorf("converged is %v and the last progress %v", m.Converged(), last)
	}
	found := matrix(transformAll(t, m, mixed))
	for i := range 3 {
		best := 0.0
		for j := range 3 {
			best = max(best, math.Abs(stat.Correlation(mat.Col(nil, i, matrix(sources)), mat.Col(nil, j, found), nil)))
		}
		if best < 0.99 {
			t.Errorf("no component has a correlation above %.3f with source %d", best, i)
		}
	}
	if mustFit(t, ICA{MaxIterations: 1}.Fit, mixed).Converged() {
		t.Error("one iteration counts as converged")
	}
}
