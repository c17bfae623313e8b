package reduce

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/neighbor"
	"github.com/semg-go/semg/internal/testkit"
)

func mustAffinities(t *testing.T, vectors [][]float64, perplexity float64) [][]edge {
	t.Helper()
	index, err := neighbor.New(t.Context(), vectors, neighbor.Squared)
	testkit.NoError(t, err)
	p, err := affinities(t.Context(), index, vectors, perplexity)
	testkit.NoError(t, err)
	return p
}

func TestAffinitiesMatchScikitLearn(t *testing.T) {
	g := readGolden(t)
	p := mustAffinities(t, g.Vectors, 5)
	for i, want := range g.Affinities {
		got := make([]float64, len(g.Vectors))
		for _, e := range p[i] {
			got[e.to] = float64(e.weight)
		}
		testkit.AllNear(t, "affinities", got, want, 1e-3, 1e-9)
	}
}

func TestWeightsHaveThePerplexityAtAnyScale(t *testing.T) {
	var h neighborhood
	nearest := make([]neighbor.Neighbor, 30)
	for _, scale := range []float64{1e-300, 1, 1e280} {
		for i := range nearest {
			nearest[i].Distance = scale * math.Pow(float64(1+i), 6)
		}
		for _, perplexity := range []float64{1, 2.5, 10, 30} {
			weights, err := h.weigh(nearest, perplexity)
			testkit.NoError(t, err)
			got := []float64{floats.Sum(weights), math.Exp(stat.Entropy(weights))}
			testkit.AllNear(t, "sum and perplexity", got, []float64{1, perplexity}, 1e-4, 0)
		}
	}
	weights, err := h.weigh([]neighbor.Neighbor{{Distance: 2}, {Distance: 2}}, 1)
	testkit.NoError(t, err)
	testkit.AllNear(t, "weights of a tie", weights, []float64{0.5, 0.5}, 0, 0)
}

func TestGradientIsThatOfTheDivergence(t *testing.T) {
	p := mustAffinities(t, blobs(1, 20, 4), 4)
	flat := testkit.Noise(testkit.Rand(2), len(p), 3, 1).Data
	definition := func(y []float64) (sum float64) {
		w := func(i, j int) float64 { return 1 / (1 + math.Pow(floats.Distance(y[3*i:][:3], y[3*j:][:3], 2), 2)) }
		total := 0.0
		for i := range p {
			for j := range i {
				total += 2 * w(i, j)
			}
		}
		for i, row := range p {
			for _, e := range row {
				sum += float64(e.weight) * math.Log(float64(e.weight)/(w(i, int(e.to))/total))
			}
		}
		return sum
	}
	d := newDescent(p, make([]point, len(p)))
	for i, v := range flat {
		d.points[i/3][i%3] = float32(v)
	}
	divergence, err := d.divergence(t.Context())
	testkit.NoError(t, err)
	testkit.AllNear(t, "divergence", []float64{divergence}, []float64{definition(flat)}, 1e-5, 0)

	testkit.NoError(t, d.differentiate(t.Context(), 1))
	got := make([]float64, len(flat))
	for i := range got {
		got[i] = float64(d.gradient[i/3][i%3])
	}
	testkit.AllNear(t, "gradient", got, fd.Gradient(nil, definition, flat, &fd.Settings{Formula: fd.Central}), 0, 1e-6)
}

func TestTSNEComesNearScikitLearnsDivergence(t *testing.T) {
	g := readGolden(t)
	ours := mustFit(t, TSNE{Perplexity: 20}.Fit, g.Vectors).Divergence()
	if !testkit.Near(ours, g.Divergence, 0.2, 0) { // each finds its own local minimum
		t.Errorf("the divergence is %v, and scikit-learn's %v", ours, g.Divergence)
	}
	if roomier := mustFit(t, TSNE{Components: 3, Perplexity: 20}.Fit, g.Vectors).Divergence(); !(roomier < ours) {
		t.Errorf("the divergence is %v in three dimensions and %v in two", roomier, ours)
	}
}

func TestTSNEKeepsClustersAndPlacesNewVectorsInThem(t *testing.T) {
	const clusters = 6
	vectors, fresh := blobs(3, 240, clusters), blobs(4, 60, clusters)
	for components := 2; components <= 3; components++ {
		m := mustFit(t, TSNE{Components: components, Iterations: 300}.Fit, vectors)
		places := transformAll(t, m, vectors)
		// nearest returns the fitted place that is closest to y, other than y itself.
		nearest := func(y []float64) (at int, distance float64) {
			distance = math.Inf(1)
			for i, place := range places {
				if d := floats.Distance(y, place, 2); d > 0 && d < distance {
					at, distance = i, d
				}
			}
			return at, distance
		}
		spacing := 0.0
		for i, y := range places {
			at, distance := nearest(y)
			if spacing = max(spacing, distance); len(y) != components || at%clusters != i%clusters {
				t.Fatalf("vector %d lies at %v, beside another cluster", i, y)
			}
		}
		for i, y := range transformAll(t, m, fresh) {
			if at, _ := nearest(y); at%clusters != i%clusters {
				t.Errorf("new vector %d lies at %v, beside another cluster", i, y)
			}
		}
		between := transformAll(t, m, [][]float64{{5, 5, 0, 0, 0, 0}})[0]
		if _, distance := nearest(between); distance > spacing {
			t.Errorf("a vector between two clusters lands %v from both, where points are within %v", distance, spacing)
		}
	}
}

func TestANewVectorLandsBetweenCloseNeighbours(t *testing.T) {
	index, err := neighbor.New(t.Context(), [][]float64{{0}, {2}}, neighbor.Squared)
	testkit.NoError(t, err)
	m := &TSNEModel{components: 2, index: index, points: []point{{0, 1}, {0.5, 1}}}
	rowsNear(t, "places", transformAll(t, m, [][]float64{{0}, {1}, {2}}), [][]float64{{0, 1}, {0.25, 1}, {0.5, 1}}, 1e-6)
}

func TestTSNECountsEqualVectorsOnce(t *testing.T) {
	vectors := blobs(5, 40, 3)
	repeated := slices.Concat(slices.Repeat(vectors[7:8], 5000), vectors, vectors)
	places := func(tsne TSNE, fitted [][]float64) [][]float64 {
		return transformAll(t, mustFit(t, tsne.Fit, fitted), vectors)
	}
	want := places(TSNE{Iterations: 50}, vectors)
	rowsNear(t, "places", places(TSNE{Iterations: 50}, repeated), want, 0)
	if slices.Equal(places(TSNE{Iterations: 50, Seed: 1}, vectors)[0], want[0]) {
		t.Error("the seed makes no difference")
	}
}

func TestTSNERefusesDistancesOutOfRange(t *testing.T) {
	for scale, phrase := range map[float64]string{1e200: "overflows", 1e-200: "underflow"} {
		_, err := TSNE{}.Fit(t.Context(), [][]float64{{0}, {scale}, {3 * scale}})
		testkit.IsError(t, err, emg.ErrNonFinite, phrase, "scale the features")
	}
}

func TestTSNEProgressAndCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var calls [][2]int
	_, err := TSNE{Progress: func(done, total int) {
		if calls = append(calls, [2]int{done, total}); done == 2 {
			cancel()
		}
	}}.Fit(ctx, blobs(6, 30, 2))
	testkit.IsError(t, err, context.Canceled)
	if want := [][2]int{{1, 750}, {2, 750}}; !slices.Equal(calls, want) {
		t.Errorf("got progress %v, want %v", calls, want)
	}
}
