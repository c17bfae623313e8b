package trees

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

func TestBinsAreQuantiles(t *testing.T) {
	var squares, skewed [][]float64
	for i := range 1000 {
		squares, skewed = append(squares, []float64{float64(i * i)}), append(skewed, []float64{float64(max(i-996, 0))})
	}
	for _, c := range []struct {
		vectors [][]float64
		bins    int
		starts  []float64
	}{
		{squares, 4, []float64{250 * 250, 500 * 500, 750 * 750}},
		{skewed, 4, []float64{1, 2, 3}},
		{skewed, 3, []float64{1}},
	} {
		rows, thresholds := new(ranker).rank(c.vectors, 0).bin(c.bins)
		var starts []float64
		for _, top := range thresholds {
			starts = append(starts, math.Nextafter(top, math.Inf(1)))
		}
		testkit.AllNear(t, "starts", starts, c.starts, 0, 0)
		for i, x := range c.vectors {
			if want, _ := slices.BinarySearch(thresholds, x[0]); int(rows[i]) != want {
				t.Fatalf("%v is in bin %d, want %d", x, rows[i], want)
			}
		}
	}
}

// add appends an example of one feature, with a class or with four targets.
func (d *Data) add(x float64, class int32, noise float64) {
	if d.Vectors = append(d.Vectors, []float64{x}); d.ClassCount > 0 {
		d.Classes = append(d.Classes, class)
	} else {
		d.Targets = append(d.Targets, []float64{float64(class), x * x, noise, 1})
	}
}

func TestBootstrapIsAWeightedSet(t *testing.T) {
	// One feature leaves no ties for the seeds to settle.
	for _, c := range []struct {
		classes int
		step    float64
	}{{4, 1e-9}, {4, 0.5}, {0, 1e-9}, {0, 0.5}} {
		rng, data, copies := testkit.Rand(1), Data{ClassCount: c.classes}, Data{ClassCount: c.classes}
		classes, noise := make([]int32, 500), testkit.Noise(rng, 500, 1, 1).Data
		for i := range classes {
			classes[i] = rng.Int32N(4)
			data.add(c.step*math.Round((float64(classes[i])+rng.NormFloat64())/c.step), classes[i], noise[i])
		}
		table, err := newTable(t.Context(), data)
		testkit.NoError(t, err)
		config := Forest{MinLeaf: 3, MinSplit: 9}
		g := newGrower(table, config.rules(Bagged), 1)
		tree, err := g.grow(t.Context(), 1, nil)
		testkit.NoError(t, err)
		bagged := Ensemble{Trees: [][]Node{tree.nodes}, Leaves: table.shareLeaves([]grown{tree})}

		for _, s := range g.samples {
			for range s.weight {
				copies.add(data.Vectors[s.row][0], classes[s.row], noise[s.row])
			}
		}
		if len(copies.Vectors) != len(classes) {
			t.Fatalf("%d draws from %d examples", len(copies.Vectors), len(classes))
		}
		plain, err := config.GrowOne(t.Context(), copies)
		testkit.NoError(t, err)
		got, want := make([]float64, 4), make([]float64, 4)
		for _, x := range data.Vectors {
			bagged.Sum(got, x)
			plain.Sum(want, x)
			testkit.AllNear(t, "sums", got, want, 0, 1e-12)
		}
	}
}

func TestPresortingChangesNothing(t *testing.T) {
	rng, data := testkit.Rand(1), Data{}
	for range 300 {
		x := testkit.Noise(rng, 1, 5, 1).Data
		x[0], x[1] = math.Round(x[0]), 7
		data.Vectors, data.Targets = append(data.Vectors, x), append(data.Targets, []float64{x[0] * x[2], x[3], x[4], x[2], rng.Float64()})
	}
	table, err := newTable(t.Context(), data)
	testkit.NoError(t, err)
	g := newGrower(table, Forest{}.rules(Bagged), 1)
	got, err := g.grow(t.Context(), 1, nil)
	testkit.NoError(t, err)

	plain := newGrower(table, Forest{}.rules(Bagged), 1)
	plain.maxFeatures = 0 // only the splitter's own copy of the rules draws features
	want, err := plain.grow(t.Context(), 1, nil)
	testkit.NoError(t, err)
	if len(g.presorted.lists) == 0 || len(plain.presorted.lists) > 0 || !slices.Equal(got.nodes, want.nodes) {
		t.Errorf("lists of %d and %d items give trees of %d and %d nodes", len(g.presorted.lists), len(plain.presorted.lists), len(got.nodes), len(want.nodes))
	}
}

func TestASplitOfManyOutputsIsTheBestOfAll(t *testing.T) {
	// Feature 0 parts the three outputs of greatest error, and feature 1 the nine others,
	// which together gain more. A search that stops at the first four would miss that.
	var data Data
	for i := range 40 {
		a, b := float64(i%2), float64(i/2%2)
		data.Vectors = append(data.Vectors, []float64{a, b}, []float64{a, b})
		targets := slices.Concat(slices.Repeat([]float64{1.2 * a}, 3), slices.Repeat([]float64{b}, 9))
		data.Targets = append(data.Targets, targets, targets)
	}
	for seed := range uint64(8) {
		stump, err := Forest{MaxDepth: 1, Seed: seed}.GrowOne(t.Context(), data)
		testkit.NoError(t, err)
		got := make([]float64, 12)
		stump.Sum(got, []float64{0, 1})
		testkit.AllNear(t, "outputs", got, slices.Concat(slices.Repeat([]float64{0.6}, 3), slices.Repeat([]float64{1}, 9)), 1e-12, 0)
	}
}
