package eval_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// numbered returns a set in which the vector of example i is {i}.
func numbered(labels ...emg.Label) (set classify.Set) {
	for i, label := range labels {
		set.Add([]float64{float64(i)}, label)
	}
	return set
}

func TestStepsAreFittedInsideTheFold(t *testing.T) {
	set := numbered(1, 1, 1, 1, 1, 2, 2, 2, 2, 2)
	for name, c := range map[string]struct {
		cv   eval.CrossValidation
		want [][]float64
	}{
		"groups": {eval.CrossValidation{Groups: []int{4, 4, 9, 9, 9, 4, 4, 4, 9, 9}}, [][]float64{{0, 1, 5, 6, 7}, {2, 3, 4, 8, 9}}},
		"folds":  {eval.CrossValidation{Folds: []eval.Fold{{Train: []int{3, 8}, Test: []int{0}}}}, [][]float64{{3, 8}}},
		"zero": {eval.CrossValidation{}, [][]float64{
			{0, 1, 2, 3, 5, 6, 7, 8}, {0, 1, 2, 4, 5, 6, 7, 9}, {0, 1, 3, 4, 5, 6, 8, 9}, {0, 2, 3, 4, 5, 7, 8, 9}, {1, 2, 3, 4, 6, 7, 8, 9}}},
	} {
		var (
			mu      sync.Mutex
			seen    [][]float64
			reports int
		)
		spy := func(ctx context.Context, vectors [][]float64) (classify.Transformer, error) {
			mu.Lock()
			defer mu.Unlock()
			seen = append(seen, slices.Concat(vectors...))
			return classify.Standardize(ctx, vectors)
		}
		c.cv.Progress = func(int, int) { reports++ }
		_, err := c.cv.Run(t.Context(), set, classify.TrainerOf(classify.Pipeline{Steps: []classify.Fitter{spy}, Classifier: trainCentroids}.Train))
		testkit.NoError(t, err)
		slices.SortFunc(seen, slices.Compare)
		if !reflect.DeepEqual(seen, c.want) || reports != len(c.want) {
			t.Errorf("%s: fitted on %v with %d reports, want %v", name, seen, reports, c.want)
		}
	}
}

func TestAnUnseenLabelCountsAsWrong(t *testing.T) {
	cv := eval.CrossValidation{Folds: []eval.Fold{{Train: []int{0, 3}, Test: []int{1, 2, 4}}}}
	r, err := cv.Run(t.Context(), numbered(1, 1, 2, 2, 3), trainCentroids)
	testkit.NoError(t, err)
	if r.Score != 2.0/3 || r.Pooled.Class(3) != (eval.Rates{Support: 1}) {
		t.Errorf("score %v of\n%v", r.Score, r.Pooled)
	}
}

func TestPredictKeepsTheOrderOverManyBatches(t *testing.T) {
	set := numbered(inOrder(700, 700)...)
	model, err := trainCentroids(t.Context(), set)
	testkit.NoError(t, err)
	got, err := eval.Predict(t.Context(), model, set.Vectors)
	if err != nil || !slices.Equal(got, set.Labels) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestEvaluateErrors(t *testing.T) {
	set := numbered(1, 1, 2, 2)
	model, err := classify.LDA{}.Train(t.Context(), set)
	testkit.NoError(t, err)
	_, err = eval.Predict(t.Context(), model, [][]float64{{1}, {1, 2}})
	testkit.IsError(t, err, emg.ErrLength, "vector 1")
	_, err = eval.Evaluate(t.Context(), nil, set)
	testkit.IsError(t, err, emg.ErrConfig, "nil")
	_, err = eval.Evaluate(t.Context(), model, classify.Set{})
	testkit.IsError(t, err, emg.ErrEmpty)
}

func TestCrossValidationErrors(t *testing.T) {
	set, groups := numbered(1, 1, 2, 2), []int{1, 2, 1, 2}
	fold := func(train, test []int) eval.CrossValidation {
		return eval.CrossValidation{Folds: []eval.Fold{{Train: train, Test: test}}}
	}
	failure := errors.New("no such luck")
	for _, c := range []struct {
		cv     eval.CrossValidation
		train  classify.Trainer
		cause  error
		phrase string
	}{
		{eval.CrossValidation{}, trainCentroids, emg.ErrTooShort, "class 1 has 2"},
		{eval.CrossValidation{Groups: groups[1:]}, trainCentroids, emg.ErrLength, "3 values for 4"},
		{eval.CrossValidation{Groups: groups, Folds: make([]eval.Fold, 1)}, trainCentroids, emg.ErrConfig, "both Groups and Folds"},
		{eval.CrossValidation{Groups: groups, Metric: func(*eval.Confusion) float64 { return math.NaN() }}, trainCentroids, emg.ErrNonFinite, "score"},
		{fold([]int{0, 2}, nil), trainCentroids, emg.ErrEmpty, "0 to test"},
		{fold([]int{0, 2}, []int{4}), trainCentroids, emg.ErrLength, "no example 4"},
		{fold([]int{0, 2}, []int{1, 2}), trainCentroids, emg.ErrConfig, "example 2 is both"},
		{eval.CrossValidation{Groups: groups}, nil, emg.ErrConfig, "trainer is nil"},
		{eval.CrossValidation{Groups: groups}, func(context.Context, classify.Set) (classify.Classifier, error) { return nil, failure }, failure, "0: no such luck"},
	} {
		_, err := c.cv.Run(t.Context(), set, c.train)
		testkit.IsError(t, err, c.cause, c.phrase)
		_, err = eval.Search[int]{Candidates: []int{1}}.CrossValidate(t.Context(), c.cv, set, func(int) classify.Trainer { return c.train })
		testkit.IsError(t, err, c.cause, c.phrase)
		_, err = eval.Elimination{}.CrossValidate(t.Context(), c.cv, set, c.train)
		testkit.IsError(t, err, c.cause, c.phrase)
	}

	cv := eval.CrossValidation{Groups: groups}
	_, err := eval.Search[int]{Candidates: []int{1}, Runs: 3}.CrossValidate(t.Context(), cv, set, nil)
	testkit.IsError(t, err, emg.ErrConfig, "Runs")
	_, err = eval.Search[int]{Candidates: []int{1}}.CrossValidate(t.Context(), cv, set, nil)
	testkit.IsError(t, err, emg.ErrConfig, "nil")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = cv.Run(ctx, set, trainCentroids)
	testkit.IsError(t, err, context.Canceled)
}
