package classify

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// This file has what holds for all of KNN, LDA, QDA and SVM.

type trainFunc func(context.Context, Set) (Classifier, error)

func trains[M Classifier](train func(context.Context, Set) (M, error)) trainFunc {
	return func(ctx context.Context, set Set) (Classifier, error) { return train(ctx, set) }
}

// scoresOf trains on a set, and returns the scores of the queries in one row.
func (train trainFunc) scoresOf(tb testing.TB, set Set, queries ...[]float64) (all []float64) {
	tb.Helper()
	model, err := train(tb.Context(), set)
	testkit.NoError(tb, err)
	for _, x := range queries {
		scores, err := model.Scores(nil, x)
		testkit.NoError(tb, err)
		all = append(all, scores...)
	}
	return all
}

// classicalKinds is keyed as testdata/classical.json is.
var classicalKinds = map[string]trainFunc{
	"knn":              trains(KNN{}.Train),
	"knn weighted":     trains(KNN{Neighbors: 7, Weighted: true}.Train),
	"knn manhattan":    trains(KNN{Neighbors: 4, Metric: Manhattan, Weighted: true}.Train),
	"lda":              trains(LDA{}.Train),
	"lda 0.3":          trains(LDA{Shrinkage: 0.3}.Train),
	"lda ledoit-wolf":  trains(LDA{Shrinkage: LedoitWolf}.Train),
	"lda equal priors": trains(LDA{EqualPriors: true}.Train),
	"qda":              trains(QDA{}.Train),
	"qda ledoit-wolf":  trains(QDA{Shrinkage: LedoitWolf, EqualPriors: true}.Train),
	"svm":              trains(SVM{}.Train),
	"svm 0.05":         trains(SVM{C: 0.05}.Train),
}

// eachClassical runs test for the named kinds, or for all.
func eachClassical(t *testing.T, test func(t *testing.T, train trainFunc), names ...string) {
	t.Helper()
	for name, train := range classicalKinds {
		if len(names) == 0 || slices.Contains(names, name) {
			t.Run(name, func(t *testing.T) { test(t, train) })
		}
	}
}

func withVectors(set Set, change func(x []float64) []float64) (out Set) {
	for i, x := range set.Vectors {
		out.Add(change(slices.Clone(x)), set.Labels[i])
	}
	return out
}

func TestClassicalMatchesScikitLearn(t *testing.T) {
	var golden struct {
		Set
		Queries [][]float64
		Scores  map[string][][]float64
	}
	text, err := os.ReadFile("testdata/classical.json")
	testkit.NoError(t, err)
	testkit.NoError(t, json.Unmarshal(text, &golden))
	for name, train := range classicalKinds {
		t.Run(name, func(t *testing.T) {
			tolerance := 1e-9
			if strings.HasPrefix(name, "svm") { // which iterates
				tolerance = 1e-4
			}
			got := train.scoresOf(t, golden.Set, golden.Queries...)
			testkit.AllNear(t, "scores", got, slices.Concat(golden.Scores[name]...), 0, tolerance)
		})
	}
}

// sameScores checks that changing all the vectors leaves their scores as they are.
func sameScores(change func(x []float64) []float64) func(*testing.T, trainFunc) {
	return func(t *testing.T, train trainFunc) {
		set, queries := randomSet(1, 60, 4, 3), randomSet(2, 10, 4, 3)
		got := train.scoresOf(t, withVectors(set, change), withVectors(queries, change).Vectors...)
		testkit.AllNear(t, "scores", got, train.scoresOf(t, set, queries.Vectors...), 0, 1e-5)
	}
}

func TestClassicalIgnoresAConstantColumn(t *testing.T) {
	eachClassical(t, sameScores(func(x []float64) []float64 { return slices.Insert(x, 1, 0.1, 0) }))
}

func TestDiscriminantsIgnoreDependentColumns(t *testing.T) {
	eachClassical(t, sameScores(func(x []float64) []float64 { return append(x, x[0], x[1]-3*x[2]) }), "lda", "qda")
}

func TestStandardizedKindsIgnoreUnits(t *testing.T) {
	eachClassical(t, sameScores(func(x []float64) []float64 {
		return []float64{1e-200 * x[0], -1e200 * x[1], 1e7 + x[2], x[3]}
	}), "lda", "lda 0.3", "lda ledoit-wolf", "qda", "qda ledoit-wolf", "svm")
}

func TestClassicalIsTheSameOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	set := randomSet(3, 200, 5, 7)
	eachClassical(t, func(t *testing.T, train trainFunc) {
		runtime.GOMAXPROCS(1)
		want := train.scoresOf(t, set, set.Vectors[:5]...)
		runtime.GOMAXPROCS(5)
		testkit.AllNear(t, "scores", train.scoresOf(t, set, set.Vectors[:5]...), want, 0, 0)
	})
}

func TestClassicalModelIsSharedWithoutAllocating(t *testing.T) {
	eachClassical(t, func(t *testing.T, train trainFunc) {
		set, x := randomSet(4, 300, 3, 3), []float64{1, 0.5, 0}
		model, err := train(t.Context(), set)
		testkit.NoError(t, err)
		if !reflect.DeepEqual(set, randomSet(4, 300, 3, 3)) {
			t.Error("training changed the set")
		}
		want, err := model.Scores(nil, x)
		testkit.NoError(t, err)
		for _, v := range set.Vectors { // the model must not depend on the caller's memory
			clear(v)
		}
		clear(set.Labels)
		var wg sync.WaitGroup
		for range 4 {
			wg.Go(func() {
				for range 50 {
					inPlace := slices.Clone(x)
					if got, err := model.Scores(inPlace, inPlace); err != nil || !slices.Equal(got, want) {
						t.Errorf("got %v, %v; want %v", got, err, want)
					}
				}
			})
		}
		wg.Wait()
		testkit.NoAllocs(t, Stage(model, 0), emg.Vector{Values: x})
	})
}

func TestClassicalTrainErrors(t *testing.T) {
	eachClassical(t, func(t *testing.T, train trainFunc) {
		for cause, set := range map[error]Set{
			emg.ErrEmpty:     {},
			emg.ErrLength:    {Vectors: [][]float64{{1}, {2}}, Labels: []emg.Label{1}},
			emg.ErrRagged:    {Vectors: [][]float64{{1}, {2, 3}}, Labels: []emg.Label{1, 2}},
			emg.ErrNonFinite: {Vectors: [][]float64{{1}, {math.NaN()}}, Labels: []emg.Label{1, 2}},
		} {
			_, err := train(t.Context(), set)
			testkit.IsError(t, err, cause)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		_, err := train(ctx, randomSet(5, 40, 2, 2))
		testkit.IsError(t, err, context.Canceled)
	})
	eachClassical(t, func(t *testing.T, train trainFunc) {
		_, err := train(t.Context(), randomSet(5, 40, 2, 1))
		testkit.IsError(t, err, emg.ErrLabel, "two classes")
		_, err = train(t.Context(), Set{Vectors: [][]float64{{0.1, 2}, {0.1, 2}}, Labels: []emg.Label{1, 2}})
		testkit.IsError(t, err, emg.ErrEmpty, "same vector")
		_, err = train(t.Context(), Set{Vectors: [][]float64{{1, -1e308}, {2, 1e308}}, Labels: []emg.Label{1, 2}})
		testkit.IsError(t, err, emg.ErrNonFinite, "column 1")
	}, "lda", "qda", "svm")
}

func TestClassicalConfigErrors(t *testing.T) {
	for phrase, train := range map[string]trainFunc{
		"-1 neighbours":          trains(KNN{Neighbors: -1}.Train),
		"41 neighbours among 40": trains(KNN{Neighbors: 41}.Train),
		"metric 2":               trains(KNN{Metric: 2}.Train),
		"shrinkage 1.5":          trains(LDA{Shrinkage: 1.5}.Train),
		"shrinkage -0.5":         trains(LDA{Shrinkage: -0.5}.Train),
		"shrinkage NaN":          trains(QDA{Shrinkage: Shrinkage(math.NaN())}.Train),
		"C of -1":                trains(SVM{C: -1}.Train),
		"C of +Inf":              trains(SVM{C: math.Inf(1)}.Train),
		"-1 iterations":          trains(SVM{MaxIterations: -1}.Train),
	} {
		_, err := train(t.Context(), randomSet(6, 40, 2, 2))
		testkit.IsError(t, err, emg.ErrConfig, phrase)
	}
}

func TestClassicalScoresErrors(t *testing.T) {
	eachClassical(t, func(t *testing.T, train trainFunc) {
		model, err := train(t.Context(), withVectors(randomSet(7, 40, 2, 2), func(x []float64) []float64 {
			return []float64{x[0] / 10, x[1] / 10}
		}))
		testkit.NoError(t, err)
		_, err = model.Scores(nil, []float64{1, 2, 3})
		testkit.IsError(t, err, emg.ErrLength, "3 values, want 2")
		_, err = model.Scores(nil, []float64{1, math.Inf(1)})
		testkit.IsError(t, err, emg.ErrNonFinite, "column 1")
		_, err = model.Scores(nil, []float64{math.MaxFloat64, math.MaxFloat64})
		testkit.IsError(t, err, emg.ErrNonFinite, "overflow")
	})
	for _, model := range []Classifier{
		new(KNNModel), new(LDAModel), new(QDAModel), new(SVMModel),
		(*KNNModel)(nil), (*LDAModel)(nil), (*QDAModel)(nil), (*SVMModel)(nil),
	} {
		_, err := model.Scores(nil, []float64{1})
		testkit.IsError(t, err, emg.ErrConfig, "not trained")
		if labels := model.Labels(); len(labels) != 0 {
			t.Errorf("an untrained %T has labels %v", model, labels)
		}
	}
}

// The set has the size of the Hudgins features of one person.
func BenchmarkClassical(b *testing.B) {
	set := randomSet(8, 4000, 96, 13)
	for _, name := range []string{"knn", "lda", "qda", "svm"} {
		train := classicalKinds[name]
		b.Run(name+"/Train", func(b *testing.B) {
			for b.Loop() {
				_, err := train(b.Context(), set)
				testkit.NoError(b, err)
			}
		})
		b.Run(name+"/Scores", func(b *testing.B) {
			model, err := train(b.Context(), set)
			testkit.NoError(b, err)
			benchmarkScores(b, model, randomSet(9, 100, 96, 13).Vectors)
		})
	}
}

// BenchmarkScaling shows how training grows from one person's windows to ten people's.
func BenchmarkScaling(b *testing.B) {
	for _, name := range []string{"lda", "qda", "svm"} {
		for _, n := range []int{10_000, 100_000} {
			set := randomSet(8, n, 96, 2) // large classes, as rest is
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					_, err := classicalKinds[name](b.Context(), set)
					testkit.NoError(b, err)
				}
			})
		}
	}
}

func benchmarkScores(b *testing.B, model Classifier, queries [][]float64) {
	dst := make([]float64, len(model.Labels()))
	for i := 0; b.Loop(); i++ {
		if _, err := model.Scores(dst, queries[i%len(queries)]); err != nil {
			b.Fatal(err)
		}
	}
}
