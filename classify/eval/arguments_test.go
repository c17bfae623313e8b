package eval_test

import (
	"math"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/classify/tree"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func alternating() (set classify.Set) {
	for i := range 20 {
		set.Add([]float64{float64(i % 2), float64(i)}, emg.Label(i%2))
	}
	return set
}

func TestNilArguments(t *testing.T) {
	ctx, set, train := t.Context(), alternating(), classify.TrainerOf(tree.CART{}.Train)
	model, err := train(ctx, set)
	testkit.NoError(t, err)
	search := eval.Search[int]{Candidates: []int{1, 2}}

	testkit.EachNil(t, classify.Predict, model, set.Vectors[0], 0.0)
	testkit.EachNil(t, classify.NewPipelineModel, []classify.Transformer{}, model)
	testkit.EachNil(t, classify.TrainerOf[*tree.Model], tree.CART{}.Train)
	testkit.EachNil(t, classify.FitterOf[classify.Transformer], classify.Standardize)
	testkit.EachNil(t, eval.Evaluate, ctx, model, set)
	testkit.EachNil(t, eval.Predict, ctx, model, set.Vectors)
	testkit.EachNil(t, eval.CrossValidation{}.Run, ctx, set, train)
	testkit.EachNil(t, eval.Elimination{}.CrossValidate, ctx, eval.CrossValidation{}, set, train)
	testkit.EachNil(t, search.Run, ctx, func(int, int) (float64, error) { return 1, nil })
	testkit.EachNil(t, search.CrossValidate, ctx, eval.CrossValidation{}, set, func(int) classify.Trainer { return train })
	testkit.EachNil(t, eval.Grid[int, int], []int{0}, []int{1}, func(*int, int) {})
	testkit.EachNil(t, new(eval.Confusion).Merge, new(eval.Confusion))
}

func TestNilAndZeroModels(t *testing.T) {
	testkit.ZeroMethods[eval.Confusion](t)
	testkit.ZeroMethods[tree.Model](t)
	testkit.ZeroMethods[classify.KNNModel](t)
	testkit.ZeroMethods[classify.LDAModel](t)
	testkit.ZeroMethods[classify.NearestDTWModel](t)
	testkit.ZeroMethods[classify.PipelineModel](t)
	testkit.ZeroMethods[classify.QDAModel](t)
	testkit.ZeroMethods[classify.SVMModel](t)
	testkit.ZeroMethods[classify.ShallowModel](t)
}

func second[T any](_ T, err error) error { return err }

func TestHugeCountsNameTheLimit(t *testing.T) {
	ctx, set := t.Context(), alternating()
	for _, n := range []int{1 << 30, math.MaxInt} {
		for _, c := range []struct {
			err, cause error
			limit      string
		}{
			{second(eval.RandomHoldout(n, 0.5, 1)), emg.ErrConfig, "134217728"},
			{second(eval.Search[int]{Candidates: []int{1}, Runs: n}.Run(ctx, func(int, int) (float64, error) { return 1, nil })), emg.ErrConfig, "134217728"},
			{second(eval.KFold(set.Labels, n)), emg.ErrTooShort, "10 examples"},
			{second(eval.ShuffledKFold(set.Labels, n, 1)), emg.ErrTooShort, "10 examples"},
			{second(eval.Holdout(set.Labels, n)), emg.ErrTooShort, "10 examples"},
			{second(eval.GroupKFold(set.Labels, n)), emg.ErrTooShort, "the groups are"},
			{second(classify.KNN{Neighbors: n}.Train(ctx, set)), emg.ErrConfig, "20 examples"},
			{second(classify.Shallow{Hidden: n}.Train(ctx, set)), emg.ErrConfig, "16384"},
			{second(tree.Forest{Trees: n}.Train(ctx, set)), emg.ErrConfig, "1048576"},
			{second(tree.Boosting{Rounds: n}.Train(ctx, set)), emg.ErrConfig, "1048576"},
			{second(tree.Boosting{Bins: n}.Train(ctx, set)), emg.ErrConfig, "256"},
		} {
			testkit.IsError(t, c.err, c.cause, c.limit)
		}
	}
}
