package reduce

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// This file has what holds for all of PCA, ICA and TSNE.

type golden struct {
	Vectors, Queries, PCA, Whitened, ICAWeights, Affinities [][]float64
	Explained                                               []float64
	Divergence                                              float64
}

func readGolden(t *testing.T) (g golden) {
	t.Helper()
	text, err := os.ReadFile("testdata/golden.json")
	testkit.NoError(t, err)
	testkit.NoError(t, json.Unmarshal(text, &g))
	return g
}

type model interface {
	Transform(dst, src []float64) ([]float64, error)
	Stage() emg.Stage[emg.Vector, emg.Vector]
}

type fitFunc func(context.Context, [][]float64) (model, error)

func fits[M model](fit func(context.Context, [][]float64) (M, error)) fitFunc {
	return func(ctx context.Context, vectors [][]float64) (model, error) { return fit(ctx, vectors) }
}

func mustFit[M model](tb testing.TB, fit func(context.Context, [][]float64) (M, error), vectors [][]float64) M {
	tb.Helper()
	m, err := fit(tb.Context(), vectors)
	testkit.NoError(tb, err)
	return m
}

func transformAll(tb testing.TB, m model, vectors [][]float64) (out [][]float64) {
	tb.Helper()
	for _, x := range vectors {
		y, err := m.Transform(nil, x)
		testkit.NoError(tb, err)
		out = append(out, y)
	}
	return out
}

func rowsNear(tb testing.TB, what string, got, want [][]float64, tolerance float64) {
	tb.Helper()
	testkit.AllNear(tb, what, slices.Concat(got...), slices.Concat(want...), 0, tolerance)
}

// blobs returns normal vectors round centres 10 out along each axis in turn.
func blobs(seed uint64, n, columns int) [][]float64 {
	vectors := slices.Collect(slices.Chunk(testkit.Noise(testkit.Rand(seed), n, columns, 1).Data, columns))
	for i, x := range vectors {
		x[i%columns] += 10
	}
	return vectors
}

func changed(vectors [][]float64, change func(x []float64) []float64) (out [][]float64) {
	for _, x := range vectors {
		out = append(out, change(slices.Clone(x)))
	}
	return out
}

func eachKind(t *testing.T, test func(t *testing.T, fit fitFunc)) {
	t.Helper()
	for name, fit := range map[string]fitFunc{
		"pca": fits(PCA{}.Fit), "ica": fits(ICA{MaxIterations: 20}.Fit), "tsne": fits(TSNE{Iterations: 20, Perplexity: 1}.Fit),
	} {
		t.Run(name, func(t *testing.T) { test(t, fit) })
	}
}

func TestFitIsTheSameOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	vectors := blobs(1, 600, 5)
	eachKind(t, func(t *testing.T, fit fitFunc) {
		runtime.GOMAXPROCS(1)
		want := transformAll(t, mustFit(t, fit, vectors), vectors)
		runtime.GOMAXPROCS(5)
		rowsNear(t, "components", transformAll(t, mustFit(t, fit, vectors), vectors), want, 0)
	})
}

func TestModelIsSharedWithoutAllocating(t *testing.T) {
	eachKind(t, func(t *testing.T, fit fitFunc) {
		vectors, x := blobs(2, 60, 3), []float64{8, 1, 0}
		m := mustFit(t, fit, vectors)
		rowsNear(t, "the vectors after fitting", vectors, blobs(2, 60, 3), 0)
		want := transformAll(t, m, [][]float64{x})[0]
		for _, v := range vectors { // the model must not depend on the caller's memory
			clear(v)
		}
		var wg sync.WaitGroup
		for range 4 {
			wg.Go(func() {
				for range 50 {
					inPlace := slices.Clone(x)
					if got, err := m.Transform(inPlace, inPlace); err != nil || !slices.Equal(got, want) {
						t.Errorf("got %v, %v; want %v", got, err, want)
					}
				}
			})
		}
		wg.Wait()

		in := emg.Vector{Values: x, Span: emg.Span{Start: 3, End: 9}}
		out, err := emg.Collect(m.Stage(), in)
		testkit.NoError(t, err)
		if len(out) != 1 || out[0].Span != in.Span || !slices.Equal(out[0].Values, want) {
			t.Errorf("the stage emits %v, want %v over %v", out, want, in.Span)
		}
		testkit.NoAllocs(t, m.Stage(), in)
	})
}

func TestTwoVectorsAreEnough(t *testing.T) {
	eachKind(t, func(t *testing.T, fit fitFunc) {
		for _, vectors := range [][][]float64{{{1}, {2}}, {{1, 0.1, 3, 4}, {2, 0.1, 3, 0}}} {
			out := transformAll(t, mustFit(t, fit, vectors), vectors)
			testkit.NoError(t, emg.ValidateVectors(out))
			if slices.Equal(out[0], out[1]) {
				t.Errorf("%v both become %v", vectors, out[0])
			}
		}
	})
}

func TestFitErrors(t *testing.T) {
	eachKind(t, func(t *testing.T, fit fitFunc) {
		for _, c := range []struct {
			vectors [][]float64
			cause   error
		}{
			{nil, emg.ErrEmpty},
			{[][]float64{{1}, {2, 3}}, emg.ErrRagged},
			{[][]float64{{1}, {math.NaN()}}, emg.ErrNonFinite},
			{[][]float64{{-1e308}, {1e308}}, emg.ErrNonFinite},
			{[][]float64{{1, 2}}, emg.ErrTooShort},
			{slices.Repeat([][]float64{{0.1, 2}}, 7), emg.ErrTooShort},
		} {
			_, err := fit(t.Context(), c.vectors)
			testkit.IsError(t, err, c.cause)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		_, err := fit(ctx, blobs(3, 20, 2))
		testkit.IsError(t, err, context.Canceled)
	})
}

func TestConfigErrors(t *testing.T) {
	for _, c := range []struct {
		fit    fitFunc
		phrase string
	}{
		{fits(PCA{Components: -1}.Fit), "-1 components"},
		{fits(PCA{Components: 4}.Fit), "at most 3"},
		{fits(PCA{Variance: 95}.Fit), "variance 95"},
		{fits(PCA{Components: 1, Variance: 0.5}.Fit), "choose one"},
		{fits(ICA{Components: -1}.Fit), "-1 components"},
		{fits(ICA{Components: 4}.Fit), "3 directions"},
		{fits(ICA{MaxIterations: -1}.Fit), "-1 iterations"},
		{fits(TSNE{Components: 4}.Fit), "2 or 3"},
		{fits(TSNE{Perplexity: math.NaN()}.Fit), "perplexity NaN"},
		{fits(TSNE{Perplexity: 20}.Fit), "at most 19"},
		{fits(TSNE{Iterations: -1}.Fit), "-1 iterations"},
	} {
		_, err := c.fit(t.Context(), blobs(4, 20, 3))
		testkit.IsError(t, err, emg.ErrConfig, c.phrase)
	}
}

func TestTransformErrors(t *testing.T) {
	eachKind(t, func(t *testing.T, fit fitFunc) {
		m := mustFit(t, fit, [][]float64{{0, 0}, {0.1, 0.1}, {0.3, 0.2}})
		_, err := m.Transform(nil, []float64{1, 2, 3})
		testkit.IsError(t, err, emg.ErrLength, "3 values, want 2")
		_, err = m.Transform(nil, []float64{1, math.NaN()})
		testkit.IsError(t, err, emg.ErrNonFinite, "column 1")
		_, err = m.Transform(nil, []float64{math.MaxFloat64, math.MaxFloat64})
		testkit.IsError(t, err, emg.ErrNonFinite, "overflows")
	})
	for _, m := range []model{new(PCAModel), new(ICAModel), new(TSNEModel), (*PCAModel)(nil), (*ICAModel)(nil), (*TSNEModel)(nil)} {
		_, err := emg.Collect(m.Stage(), emg.Vector{Values: []float64{1}})
		testkit.IsError(t, err, emg.ErrConfig, "not fitted")
	}
}

func BenchmarkReduce(b *testing.B) {
	vectors, queries := blobs(5, 5000, 10), blobs(6, 100, 10)
	for _, kind := range []struct {
		name string
		fit  fitFunc
	}{{"PCA", fits(PCA{}.Fit)}, {"ICA", fits(ICA{}.Fit)}, {"TSNE", fits(TSNE{Components: 3, Iterations: 100}.Fit)}} {
		b.Run(kind.name+"/Fit", func(b *testing.B) {
			for b.Loop() {
				mustFit(b, kind.fit, vectors)
			}
		})
		b.Run(kind.name+"/Transform", func(b *testing.B) {
			m, dst := mustFit(b, kind.fit, vectors), make([]float64, 10)
			for i := 0; b.Loop(); i++ {
				if _, err := m.Transform(dst, queries[i%len(queries)]); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
