package tree

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// Above these sizes, package trees shares a node and a histogram among the cores.
const smallBranch, rowsPerCore = 1 << 12, 1 << 13

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

type trainer interface {
	Train(context.Context, classify.Set) (*Model, error)
}

func train(tb testing.TB, config trainer, set classify.Set) *Model {
	tb.Helper()
	m, err := config.Train(tb.Context(), set)
	testkit.NoError(tb, err)
	return m
}

func scores(tb testing.TB, m classify.Classifier, x ...float64) []float64 {
	tb.Helper()
	s, err := m.Scores(nil, x)
	testkit.NoError(tb, err)
	return s
}

// blobs returns overlapping normal classes. A step above 0 rounds the values to
// its multiples, as a converter does.
func blobs(n, features, classes int, step float64) classify.Set {
	rng := testkit.Rand(uint64(features))
	centres := testkit.Noise(rng, classes, features, 1).Data
	var set classify.Set
	for range n {
		class, x := rng.IntN(classes), make([]float64, features)
		for i := range x {
			x[i] = centres[class*features+i] + rng.NormFloat64()
			if step > 0 {
				x[i] = step * math.Round(x[i]/step)
			}
		}
		set.Add(x, emg.Label(class))
	}
	return set
}

// repeated returns 40 examples of each value, the first of class 0 and so on.
func repeated(values ...float64) (set classify.Set) {
	for class, v := range values {
		for range 40 {
			set.Add([]float64{v}, emg.Label(class))
		}
	}
	return set
}

// kinds returns a small configuration of each kind, all of which use the seed.
func kinds(seed uint64, progress emg.Progress) []trainer {
	return []trainer{
		CART{MaxFeatures: 2, Seed: seed, Progress: progress},
		Forest{Trees: 3, Seed: seed, Progress: progress},
		ExtraTrees{Trees: 3, Seed: seed, Progress: progress},
		Boosting{Rounds: 3, ExampleShare: 0.8, FeatureShare: 0.7, Seed: seed, Progress: progress},
	}
}

func each(t *testing.T, configs []trainer, test func(t *testing.T, config trainer)) {
	t.Helper()
	for _, config := range configs {
		t.Run(reflect.TypeOf(config).Name(), func(t *testing.T) { test(t, config) })
	}
}

var defaults = []trainer{CART{}, Forest{}, ExtraTrees{}, Boosting{}}

func TestOneClass(t *testing.T) {
	each(t, defaults, func(t *testing.T, config trainer) {
		for _, vectors := range [][][]float64{{{1, 2}}, {{1, 2}, {3, 4}, {5, 0}}} {
			m := train(t, config, classify.Set{Vectors: vectors, Labels: slices.Repeat([]emg.Label{7}, len(vectors))})
			testkit.AllNear(t, "scores", scores(t, m, 9, 9), []float64{1}, 0, 0)
			testkit.AllNear(t, "importances", m.Importances(), []float64{0, 0}, 0, 0)
		}
	})
}

func TestIdenticalVectorsScoreTheirShares(t *testing.T) {
	set := repeated(0, math.Copysign(0, -1), 0, 0)
	for i := range 40 {
		set.Labels[120+i] = 0
	}
	each(t, defaults, func(t *testing.T, config trainer) {
		tolerance := 1e-6
		if _, bagged := config.(Forest); bagged {
			tolerance = 0.016 // four standard errors of 100 × 160 draws
		}
		testkit.AllNear(t, "scores", scores(t, train(t, config, set), 0), []float64{0.5, 0.25, 0.25}, 0, tolerance)
	})
}

func TestConstantColumnsAndAnyLabels(t *testing.T) {
	labels := []emg.Label{math.MinInt, emg.Unknown, emg.Rest, math.MaxInt}
	var set classify.Set
	for i := range 80 {
		set.Add([]float64{5, 0, float64(3 - i%4), -1}, labels[3-i%4])
	}
	each(t, defaults, func(t *testing.T, config trainer) {
		m := train(t, config, set)
		if !slices.Equal(m.Labels(), labels) {
			t.Errorf("labels %v, want %v", m.Labels(), labels)
		}
		classifiesAll(t, m, set)
		testkit.AllNear(t, "importances", m.Importances(), []float64{0, 0, 1, 0}, 0, 0)
	})
}

func TestExtremeAndNeighbouringValues(t *testing.T) {
	const huge, tiny = math.MaxFloat64, math.SmallestNonzeroFloat64
	each(t, defaults, func(t *testing.T, config trainer) {
		for _, set := range []classify.Set{
			repeated(-huge, huge),
			repeated(-huge, -tiny, 0, tiny, 1, math.Nextafter(1, 2), math.Nextafter(huge, 0), huge),
		} {
			classifiesAll(t, train(t, config, set), set)
		}
	})
}

func classifiesAll(t *testing.T, m *Model, set classify.Set) {
	t.Helper()
	for i, x := range set.Vectors {
		d, err := classify.Predict(m, x, 0)
		testkit.NoError(t, err)
		if d.Label != set.Labels[i] {
			t.Fatalf("%v is given class %v, want %v", x, d.Label, set.Labels[i])
		}
	}
}

func TestScores(t *testing.T) {
	set := blobs(300, 3, 4, 1)
	each(t, defaults, func(t *testing.T, config trainer) {
		m := train(t, config, set)
		dst := []float64{9, 9, 9, 9}
		for _, x := range set.Vectors {
			got, err := m.Scores(dst[:0], x)
			testkit.NoError(t, err)
			if !slices.Equal(got, scores(t, m, x...)) || floats.Min(got) < 0 || !testkit.Near(floats.Sum(got), 1, 0, 1e-12) {
				t.Fatalf("scores of %v are %v", x, got)
			}
		}
		testkit.NoAllocs(t, classify.Stage(m, 0), emg.Vector{Values: set.Vectors[0]}, emg.Vector{Values: set.Vectors[1]})

		_, err := m.Scores(nil, []float64{1, 2})
		testkit.IsError(t, err, emg.ErrLength, "2 values, want 3")
		_, err = m.Scores(nil, []float64{1, math.NaN(), 3})
		testkit.IsError(t, err, emg.ErrNonFinite, "column 1")
	})
}

func TestUntrained(t *testing.T) {
	for _, m := range []*Model{nil, {}} {
		_, err := m.Scores(nil, nil)
		testkit.IsError(t, err, emg.ErrConfig, "not trained")
		if m.Labels() != nil || m.Importances() != nil {
			t.Error("an untrained model has labels or importances")
		}
	}
}

func TestBadSets(t *testing.T) {
	two := []emg.Label{0, 1}
	each(t, defaults, func(t *testing.T, config trainer) {
		for _, c := range []struct {
			set   classify.Set
			cause error
		}{
			{classify.Set{}, emg.ErrEmpty},
			{classify.Set{Vectors: [][]float64{{}, {}}, Labels: two}, emg.ErrEmpty},
			{classify.Set{Vectors: [][]float64{{1}}, Labels: two}, emg.ErrLength},
			{classify.Set{Vectors: [][]float64{{1}, {1, 2}}, Labels: two}, emg.ErrRagged},
			{classify.Set{Vectors: [][]float64{{1}, {math.Inf(1)}}, Labels: two}, emg.ErrNonFinite},
		} {
			_, err := config.Train(t.Context(), c.set)
			testkit.IsError(t, err, c.cause)
		}
	})
}

func TestBadConfigurations(t *testing.T) {
	for phrase, config := range map[string]trainer{
		"MaxDepth is -1":        CART{MaxDepth: -1},
		"MinSplit is -2":        CART{MinSplit: -2},
		"MinLeaf is -1":         Forest{MinLeaf: -1},
		"MaxFeatures is -1":     ExtraTrees{MaxFeatures: -1},
		"Trees is -1":           Forest{Trees: -1},
		"use at most 1048576":   ExtraTrees{Trees: math.MaxInt},
		"Rounds is -1":          Boosting{Rounds: -1},
		"MaxDepth is -6":        Boosting{MaxDepth: -6},
		"Bins is 1;":            Boosting{Bins: 1},
		"Bins is 257":           Boosting{Bins: 257},
		"LearningRate is NaN":   Boosting{LearningRate: math.NaN()},
		"ExampleShare is 80":    Boosting{ExampleShare: 80},
		"FeatureShare is -0.5":  Boosting{FeatureShare: -0.5},
		"L2 is +Inf":            Boosting{L2: math.Inf(1)},
		"MinGain is -1":         Boosting{MinGain: -1},
		"MinChildWeight is NaN": Boosting{MinChildWeight: math.NaN()},
	} {
		_, err := config.Train(t.Context(), repeated(0, 1))
		testkit.IsError(t, err, emg.ErrConfig, phrase)
	}
}

func TestOnlyTheSeedChangesTheModel(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	// These are large enough for cores to share one tree.
	for _, set := range []classify.Set{blobs(2*rowsPerCore+1, 3, 2, 0), blobs(3*smallBranch, 3, 3, 0.25)} {
		for _, config := range kinds(1, nil) {
			runtime.GOMAXPROCS(1)
			want := train(t, config, set)
			runtime.GOMAXPROCS(5)
			if !reflect.DeepEqual(train(t, config, set), want) {
				t.Errorf("%T differs between 1 and 5 cores", config)
			}
		}
	}
	set := blobs(200, 3, 3, 0)
	for i, config := range kinds(1, nil) {
		if reflect.DeepEqual(train(t, config, set), train(t, kinds(2, nil)[i], set)) {
			t.Errorf("%T ignores its seed", config)
		}
	}
}

func TestProgressAndCancellation(t *testing.T) {
	set := blobs(3*smallBranch, 3, 3, 0.25)
	for i, want := range []int{set.Len(), 3, 3, 3} {
		last := 0
		config := kinds(0, func(done, total int) {
			if done <= last || total != want {
				t.Errorf("kind %d: %d of %d after %d of %d", i, done, total, last, want)
			}
			last = done
		})[i]
		if train(t, config, set); last != want {
			t.Errorf("%T ended at %d of %d", config, last, want)
		}
	}

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // so that work is left after the first report
	for i := range defaults {
		ctx, cancel := context.WithCancel(t.Context())
		config := kinds(0, func(int, int) { cancel() })[i]
		for _, when := range []string{"during", "before"} {
			if m, err := config.Train(ctx, set); m != nil || !errors.Is(err, context.Canceled) {
				t.Errorf("%T cancelled %s training: error %v", config, when, err)
			}
		}
		cancel()
	}
}
