package classify

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/diff/fd"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

var xor = Set{
	Vectors: [][]float64{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}},
	Labels:  []emg.Label{1, 2, 2, 1},
}

func mustTrain(tb testing.TB, s Shallow, set Set) *ShallowModel {
	tb.Helper()
	model, err := s.Train(tb.Context(), set)
	testkit.NoError(tb, err)
	return model
}

func randomSet(seed uint64, n, width, classes int) Set {
	var set Set
	noise := testkit.Noise(testkit.Rand(seed), n, width, 1)
	for i := range n {
		x := noise.Sample(i)
		x[i%classes%width] += 2
		set.Add(x, emg.Label(i%classes))
	}
	return set
}

func TestShallowReachesScikitLearnsOptimum(t *testing.T) {
	var want struct {
		Set
		Loss          float64
		Probabilities [][]float64
	}
	text, err := os.ReadFile("testdata/shallow.json")
	testkit.NoError(t, err)
	testkit.NoError(t, json.Unmarshal(text, &want))

	model := mustTrain(t, Shallow{Hidden: 2, L2: 0.5}, want.Set)
	if got := model.Labels(); !slices.Equal(got, []emg.Label{0, 2, 5}) {
		t.Errorf("labels %v, want 0, 2 and 5", got)
	}
	loss := newShallowLoss(model.shape, want.Set, model.labels, 0.5).evaluate(make([]float64, len(model.params)), model.params)
	if !testkit.Near(loss, want.Loss, 1e-6, 0) {
		t.Errorf("loss %v, want %v", loss, want.Loss)
	}
	for i, x := range want.Vectors {
		got, err := model.Scores(nil, x)
		testkit.NoError(t, err)
		testkit.AllNear(t, "probabilities", got, want.Probabilities[i], 0, 1e-3)
	}
}

func TestShallowGradientMatchesFiniteDifferences(t *testing.T) {
	set := randomSet(1, 12, 5, 4)
	shape := shallowShape{inputs: 5, hidden: 3, outputs: 4}
	loss := newShallowLoss(shape, set, set.DistinctLabels(), 0.3)
	params := testkit.Noise(testkit.Rand(2), shape.size(), 1, 1).Data

	got := make([]float64, len(params))
	want := fd.Gradient(nil, func(x []float64) float64 { return loss.evaluate(got, x) }, params, &fd.Settings{Formula: fd.Central})
	loss.evaluate(got, params)
	testkit.AllNear(t, "gradient", got, want, 1e-6, 1e-8)
}

func TestShallowConverges(t *testing.T) {
	set := randomSet(3, 30, 6, 6)
	for seed := range uint64(3) {
		model := mustTrain(t, Shallow{Seed: seed}, set)
		grad := make([]float64, len(model.params))
		newShallowLoss(model.shape, set, model.labels, 0.01).evaluate(grad, model.params)
		testkit.AllNear(t, "gradient", grad, make([]float64, len(grad)), 0, 1e-5)
	}
}

func TestShallowLearnsXOR(t *testing.T) {
	model := mustTrain(t, Shallow{}, xor)
	for i, x := range xor.Vectors {
		if d, err := Predict(model, x, 0.9); err != nil || d.Label != xor.Labels[i] {
			t.Errorf("%v: got %+v, %v; want class %v", x, d, err, xor.Labels[i])
		}
	}
}

func TestShallowOnConstantVectorsGivesThePriors(t *testing.T) {
	for _, labels := range [][]emg.Label{{1, 1, 1, 2}, {1, 1, 2, 2}} {
		model := mustTrain(t, Shallow{}, Set{[][]float64{{0}, {0}, {0}, {0}}, labels})
		got, err := model.Scores(nil, []float64{0})
		testkit.NoError(t, err)
		prior := float64(slices.Index(labels, 2)) / 4
		testkit.AllNear(t, "scores", got, []float64{prior, 1 - prior}, 0, 1e-4)
	}
}

func TestShallowSeed(t *testing.T) {
	params := func(seed uint64) []float64 { return mustTrain(t, Shallow{Seed: seed}, xor).params }
	first := params(1)
	if !slices.Equal(first, params(1)) || slices.Equal(first, params(2)) {
		t.Error("the weights must depend on the seed, and on nothing else")
	}
}

func TestShallowProgressAndCancellation(t *testing.T) {
	var steps []int
	mustTrain(t, Shallow{MaxIterations: 3, Progress: func(done, total int) { steps = append(steps, done, total) }}, xor)
	if want := []int{1, 3, 2, 3, 3, 3}; !slices.Equal(steps, want) {
		t.Errorf("progress %v, want %v", steps, want)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Shallow{Progress: func(int, int) { cancel() }}.Train(ctx, xor)
	testkit.IsError(t, err, context.Canceled)
}

func TestShallowModelIsSharedWithoutAllocating(t *testing.T) {
	model := mustTrain(t, Shallow{}, xor)
	var wg sync.WaitGroup
	for i, x := range xor.Vectors {
		wg.Go(func() {
			for range 200 {
				if d, err := Predict(model, x, 0); err != nil || d.Label != xor.Labels[i] {
					t.Errorf("%v: got %+v, %v", x, d, err)
					return
				}
			}
		})
	}
	wg.Wait()
	testkit.NoAllocs(t, Stage(model, 0.5), emg.Vector{Values: xor.Vectors[0]})
}

func TestShallowTrainErrors(t *testing.T) {
	two := []emg.Label{1, 2}
	for _, c := range []struct {
		config Shallow
		set    Set
		cause  error
		phrase string
	}{
		{Shallow{Hidden: -1}, xor, emg.ErrConfig, "-1 hidden"},
		{Shallow{Hidden: math.MaxInt}, xor, emg.ErrConfig, "hidden"},
		{Shallow{L2: math.NaN()}, xor, emg.ErrConfig, "L2"},
		{Shallow{MaxIterations: -2}, xor, emg.ErrConfig, "-2 iterations"},
		{Shallow{}, Set{}, emg.ErrEmpty, "no vectors"},
		{Shallow{}, Set{xor.Vectors, two}, emg.ErrLength, "2 labels for 4"},
		{Shallow{}, Set{[][]float64{{1}, {1, 2}}, two}, emg.ErrRagged, "vector 1"},
		{Shallow{}, Set{[][]float64{{1}, {math.Inf(1)}}, two}, emg.ErrNonFinite, "vector 1"},
		{Shallow{}, Set{[][]float64{{1}, {2}}, []emg.Label{3, 3}}, emg.ErrLabel, "class 3"},
		{Shallow{L2: math.MaxFloat64}, xor, emg.ErrNonFinite, "overflows"},
	} {
		_, err := c.config.Train(t.Context(), c.set)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
}

func TestShallowScoresErrors(t *testing.T) {
	model := mustTrain(t, Shallow{}, xor)
	_, err := model.Scores(nil, []float64{1})
	testkit.IsError(t, err, emg.ErrLength, "1 values, want 2")
	_, err = model.Scores(nil, []float64{1, math.NaN()})
	testkit.IsError(t, err, emg.ErrNonFinite, "column 1")
	for _, untrained := range []*ShallowModel{nil, {}} {
		_, err = Predict(untrained, []float64{1, 1}, 0)
		testkit.IsError(t, err, emg.ErrConfig, "not trained")
	}
}

func BenchmarkShallowTrain(b *testing.B) {
	set := randomSet(3, 30, 6, 6)
	for b.Loop() {
		mustTrain(b, Shallow{}, set)
	}
}
