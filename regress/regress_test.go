package regress_test

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"reflect"
	"runtime"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/regress"
)

// This file has what holds for every kind of regressor.

var kinds = map[string]regress.Trainer{
	"ridge":           regress.TrainerOf(regress.Ridge{}.Train),
	"trained_network": regress.TrainerOf(regress.Network{Hidden: []int{4}, Epochs: 2, Noise: 0.1, Dropout: 0.1}.Train),
	"knn":             regress.TrainerOf(regress.KNN{Weighted: true}.Train),
	"forest":          regress.TrainerOf(regress.Forest{Trees: 3, MaxDepth: 4}.Train),
	"extra_trees":     regress.TrainerOf(regress.ExtraTrees{Trees: 3}.Train),
	"boosting":        regress.TrainerOf(regress.Boosting{Rounds: 3, MaxDepth: 2, ExampleShare: 0.8}.Train),
	"pipeline":        regress.TrainerOf(regress.Pipeline{Steps: []classify.Fitter{classify.Standardize}}.Train),
	"online_ridge": func(ctx context.Context, set regress.Set) (regress.Regressor, error) {
		return regress.Ridge{}.Online(ctx, set, 50)
	},
}

func eachKind(t *testing.T, test func(t *testing.T, name string, train regress.Trainer)) {
	for name, train := range kinds {
		t.Run(name, func(t *testing.T) { test(t, name, train) })
	}
}

// curves returns examples of three features with two noisy targets.
func curves(n int) (set regress.Set) {
	rng := testkit.Rand(1)
	for range n {
		x := testkit.Noise(rng, 1, 3, 1).Data
		set.Add(x, []float64{2*x[0] - x[1] + rng.NormFloat64()/10, 5 + x[2]*x[2]})
	}
	return set
}

func predictAll(tb testing.TB, m regress.Regressor, vectors [][]float64) (all []float64) {
	tb.Helper()
	for _, x := range vectors {
		predicted, err := m.Predict(nil, x)
		testkit.NoError(tb, err)
		all = append(all, predicted...)
	}
	return all
}

// reference is what testdata/reference.py wrote.
type reference struct {
	regress.Set
	Queries, Truth      [][]float64
	Predictions         map[string][]float64
	Importances, Scores []float64
}

func readReference(t *testing.T) (r reference) {
	t.Helper()
	data, err := os.ReadFile("testdata/reference.json")
	testkit.NoError(t, err)
	testkit.NoError(t, json.Unmarshal(data, &r))
	return r
}

func TestMatchesScikitLearn(t *testing.T) {
	r := readReference(t)
	for name, c := range map[string]struct {
		train     regress.Trainer
		queries   [][]float64
		tolerance float64
	}{
		"ridge":         {regress.TrainerOf(regress.Ridge{L2: 3}.Train), r.Queries, 1e-9},
		"knn":           {regress.TrainerOf(regress.KNN{}.Train), r.Queries, 1e-9},
		"knn weighted":  {regress.TrainerOf(regress.KNN{Neighbors: 3, Weighted: true}.Train), r.Queries, 1e-9},
		"knn manhattan": {regress.TrainerOf(regress.KNN{Neighbors: 4, Weighted: true, Metric: classify.Manhattan}.Train), r.Queries, 1e-9},
		"boosting":      {regress.TrainerOf(regress.Boosting{Rounds: 5, MaxDepth: 2, MinLeaf: 4, L2: 1e-12}.Train), r.Vectors, 1e-7},
		// A tree's prediction deviates by up to 1, so this is four standard errors of the difference.
		"forest":      {regress.TrainerOf(regress.Forest{Trees: 3000}.Train), r.Queries, 0.1},
		"extra trees": {regress.TrainerOf(regress.ExtraTrees{Trees: 3000}.Train), r.Queries, 0.1},
	} {
		model := storetest.Must(c.train(t.Context(), r.Set))
		testkit.AllNear(t, name, predictAll(t, model, c.queries), r.Predictions[name], 0, c.tolerance)
		if name == "forest" {
			testkit.AllNear(t, "importances", model.(*regress.TreeModel).Importances(), r.Importances, 0, 0.01)
		}
	}
}

func TestStreamsAndSaves(t *testing.T) {
	eachKind(t, func(t *testing.T, name string, train regress.Trainer) {
		set := curves(12)
		model := storetest.Must(train(t.Context(), set))
		if !reflect.DeepEqual(set, curves(12)) || model.Outputs() != 2 {
			t.Errorf("the set has changed, or the model has %d outputs", model.Outputs())
		}
		v := emg.Vector{Values: set.Vectors[0], Span: emg.Span{Start: 3, End: 8}}
		want := emg.Vector{Values: predictAll(t, model, set.Vectors[:1]), Span: v.Span}
		if got := storetest.Must(emg.Collect(regress.Stage(model), v)); !reflect.DeepEqual(got, []emg.Vector{want}) {
			t.Errorf("the stage emits %v, want %v", got, want)
		}
		testkit.NoAllocs(t, regress.Stage(model), v)
		storetest.Check(t, name, model, storetest.Vectors(3, regress.Regressor.Predict))
	})
}

func TestSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	eachKind(t, func(t *testing.T, _ string, train regress.Trainer) {
		set := curves(9000) // a tree shares larger nodes than this among the cores
		runtime.GOMAXPROCS(1)
		want := predictAll(t, storetest.Must(train(t.Context(), set)), set.Vectors[:50])
		runtime.GOMAXPROCS(7)
		testkit.AllNear(t, "outputs", predictAll(t, storetest.Must(train(t.Context(), set)), set.Vectors[:50]), want, 0, 0)
	})
}

func TestConstantTargetsAndFeatures(t *testing.T) {
	eachKind(t, func(t *testing.T, _ string, train regress.Trainer) {
		set, same := curves(30), regress.Set{}
		for _, y := range set.Targets {
			y[1] = 0.7
			same.Add([]float64{1, 2, 3}, []float64{-4})
		}
		far := [][]float64{{9, -9, 9}}
		testkit.AllNear(t, "the constant", predictAll(t, storetest.Must(train(t.Context(), set)), far)[1:], []float64{0.7}, 1e-12, 0)
		for _, n := range []int{1, 30} {
			model := storetest.Must(train(t.Context(), regress.Set{Vectors: same.Vectors[:n], Targets: same.Targets[:n]}))
			testkit.AllNear(t, "the only target", predictAll(t, model, far), []float64{-4}, 1e-12, 0)
		}
	})
}

func TestTheUnitOfTheTargetsDoesNotMatter(t *testing.T) {
	eachKind(t, func(t *testing.T, _ string, train regress.Trainer) {
		queries := curves(50).Vectors[40:]
		want := predictAll(t, storetest.Must(train(t.Context(), curves(40))), queries)
		for _, unit := range []float64{0x1p-300, 0x1p300} {
			set := curves(40)
			for _, y := range set.Targets {
				y[0], y[1] = y[0]*unit, y[1]*unit
			}
			got := predictAll(t, storetest.Must(train(t.Context(), set)), queries)
			for i := range got {
				got[i] /= unit
			}
			testkit.AllNear(t, "outputs", got, want, 1e-9, 0)
		}
	})
}

func TestBadInput(t *testing.T) {
	eachKind(t, func(t *testing.T, _ string, train regress.Trainer) {
		for _, c := range []struct {
			spoil  func(*regress.Set)
			cause  error
			phrase string
		}{
			{func(s *regress.Set) { *s = regress.Set{} }, emg.ErrEmpty, ""},
			{func(s *regress.Set) { s.Targets = nil }, emg.ErrLength, "0 rows of targets for 9 vectors"},
			{func(s *regress.Set) { s.Targets = s.Targets[1:] }, emg.ErrLength, "8 rows"},
			{func(s *regress.Set) { s.Targets[4] = s.Targets[4][:1] }, emg.ErrRagged, "targets"},
			{func(s *regress.Set) { s.Targets[4][1] = math.NaN() }, emg.ErrNonFinite, "targets"},
			{func(s *regress.Set) { s.Targets[4][1] = 1e200 }, emg.ErrNonFinite, "row 4"},
			{func(s *regress.Set) { s.Vectors[2][0] = math.Inf(1) }, emg.ErrNonFinite, "vector 2"},
		} {
			set := curves(9)
			c.spoil(&set)
			_, err := train(t.Context(), set)
			testkit.IsError(t, err, c.cause, c.phrase)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		_, err := train(ctx, curves(9))
		testkit.IsError(t, err, context.Canceled)

		model := storetest.Must(train(t.Context(), curves(9)))
		_, err = model.Predict(nil, []float64{1})
		testkit.IsError(t, err, emg.ErrLength)
		_, err = model.Predict(nil, []float64{1, math.NaN(), 1})
		testkit.IsError(t, err, emg.ErrNonFinite)
		if y, err := model.Predict(nil, []float64{1e308, -1e308, 1e308}); err == nil {
			testkit.NoError(t, emg.ValidateVector(y, 2))
		}
	})
}

func TestBadSettings(t *testing.T) {
	for phrase, config := range map[string]interface{ Validate() error }{
		"L2 is -1":      regress.Ridge{L2: -1},
		"Huber is NaN":  regress.Network{Huber: math.NaN()},
		"-1 neighbours": regress.KNN{Neighbors: -1},
		"1048576":       regress.Forest{Trees: 1 << 30},
		"MaxDepth":      regress.ExtraTrees{MaxDepth: -1},
		"MinLeaf":       regress.Boosting{MinLeaf: -1},
		"nil":           regress.Pipeline{Steps: []classify.Fitter{nil}},
	} {
		testkit.IsError(t, config.Validate(), emg.ErrConfig, phrase)
		results := reflect.ValueOf(config).MethodByName("Train").Call([]reflect.Value{reflect.ValueOf(t.Context()), reflect.ValueOf(curves(9))})
		err, _ := results[1].Interface().(error)
		testkit.IsError(t, err, emg.ErrConfig, phrase)
	}
	_, err := regress.KNN{Neighbors: 10}.Train(t.Context(), curves(9))
	testkit.IsError(t, err, emg.ErrConfig, "9 examples")
	_, err = emg.Collect(regress.Stage(nil), emg.Vector{})
	testkit.IsError(t, err, emg.ErrConfig, "nil")

	testkit.ZeroMethods[regress.RidgeModel](t)
	testkit.ZeroMethods[regress.OnlineRidge](t)
	testkit.ZeroMethods[regress.KNNModel](t)
	testkit.ZeroMethods[regress.TreeModel](t)
	testkit.ZeroMethods[regress.NetworkModel](t)
	testkit.ZeroMethods[regress.PipelineModel](t)
}

func TestTreesSplitWithoutGain(t *testing.T) {
	xor := regress.Set{Vectors: [][]float64{{0, 0}, {0, 1}, {1, 0}, {1, 1}}, Targets: [][]float64{{0}, {1}, {1}, {0}}}
	testkit.AllNear(t, "outputs", predictAll(t, storetest.Must(regress.ExtraTrees{Trees: 1}.Train(t.Context(), xor)), xor.Vectors), []float64{0, 1, 1, 0}, 0, 0)
}

func TestMinGainIsInTheUnitOfTheTargets(t *testing.T) {
	// The only split takes the squared error from 200 to 0.
	set := regress.Set{Vectors: [][]float64{{0}, {1}}, Targets: [][]float64{{0}, {20}}}
	for gain, want := range map[float64][]float64{199: {0, 20}, 201: {10, 10}} {
		model := storetest.Must(regress.Boosting{Rounds: 1, LearningRate: 1, L2: 1e-12, MinGain: gain}.Train(t.Context(), set))
		testkit.AllNear(t, "outputs", predictAll(t, model, set.Vectors), want, 0, 1e-6)
	}
}
