package regress_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/regress"
)

func values(s regress.Score) []float64 { return []float64{s.R2, s.RMSE, s.NRMSE, s.MAE, s.Correlation} }

func TestScoresMatchScikitLearn(t *testing.T) {
	r := readReference(t)
	s := storetest.Must(regress.Compare(r.Truth, slices.Collect(slices.Chunk(r.Predictions["ridge"], 5))))
	testkit.AllNear(t, "scores", append(values(s.Score), s.Outputs[1].R2), r.Scores, 0, 1e-8)
}

func TestScoresOfAConstantTruth(t *testing.T) {
	s := storetest.Must(regress.Compare([][]float64{{0, 3, 3}, {4, 3, 3}}, [][]float64{{1, 3, 4}, {3, 3, 2}}))
	testkit.AllNear(t, "all", values(s.Score), []float64{0.75, math.Sqrt(2. / 3), 0.25, 2. / 3, 1}, 1e-12, 0)
	testkit.AllNear(t, "exact", values(s.Outputs[1]), []float64{1, 0, 0, 0, 0}, 0, 0)
	testkit.AllNear(t, "wrong", values(s.Outputs[2]), []float64{0, 1, 0, 1, 0}, 0, 0)
	s = storetest.Must(regress.Compare([][]float64{{3, 3}}, [][]float64{{3, 5}}))
	testkit.AllNear(t, "only constants", values(s.Score), []float64{0.5, math.Sqrt2, 0, 1, 0}, 1e-12, 0)

	for _, predicted := range [][][]float64{{{1}, {2}}, {{1, 2}}} {
		_, err := regress.Compare([][]float64{{1}}, predicted)
		testkit.IsError(t, err, emg.ErrLength, "1 targets of 1")
	}
}

// drift returns five groups in which the target is noise that a feature names. Only a
// model that has seen a group can predict it.
func drift() (set regress.Set, groups []int) {
	for group, level := range []float64{3, -8, 5, -1, 9} {
		for i := range 10 {
			set.Add([]float64{float64(100*group + i)}, []float64{level})
			groups = append(groups, group)
		}
	}
	return set, groups
}

func TestCrossValidationKeepsNeighboursTogether(t *testing.T) {
	set, groups := drift()
	nearest, mae := regress.TrainerOf(regress.KNN{Neighbors: 1}.Train), func(s regress.Scores) float64 { return -s.MAE }
	for _, cv := range []regress.CrossValidation{{Metric: mae}, {Groups: groups, Metric: mae}} {
		// Half of an inner group takes the level before it, and half the one after.
		r := storetest.Must(cv.Run(t.Context(), set, nearest))
		testkit.AllNear(t, "score", []float64{r.Score, r.Folds[1].MAE}, []float64{-(11 + 12 + 9.5 + 8 + 10) / 5, 12}, 1e-12, 0)
	}
	random := storetest.Must(eval.RandomHoldout(set.Len(), 0.2, 1))
	if r := storetest.Must(regress.CrossValidation{Folds: []eval.Fold{random}}.Run(t.Context(), set, nearest)); r.Score != 1 {
		t.Errorf("a random split gives %v, want the leak's 1", r.Score)
	}

	seen := func(ctx context.Context, vectors [][]float64) (classify.Transformer, error) {
		if len(vectors) != 40 {
			t.Errorf("a step is fitted to %d examples, want 40", len(vectors))
		}
		return classify.Standardize(ctx, vectors)
	}
	storetest.Must(regress.CrossValidation{}.Run(t.Context(), set, regress.TrainerOf(regress.Pipeline{Steps: []classify.Fitter{seen}}.Train)))

	for cause, cv := range map[error]regress.CrossValidation{
		emg.ErrLength:    {Groups: groups[1:]},
		emg.ErrConfig:    {Folds: []eval.Fold{{Train: []int{0, 1}, Test: []int{1}}}},
		emg.ErrNonFinite: {Metric: func(regress.Scores) float64 { return math.NaN() }},
	} {
		_, err := cv.Run(t.Context(), set, nearest)
		testkit.IsError(t, err, cause)
	}
}

func TestSearchAndNilArguments(t *testing.T) {
	ctx, set := t.Context(), curves(100)
	search := eval.Search[float64]{Candidates: []float64{1e4, 0.5, 300}}
	trainer := func(l2 float64) regress.Trainer { return regress.TrainerOf(regress.Ridge{L2: l2}.Train) }
	choice := storetest.Must(regress.Search(ctx, search, regress.CrossValidation{}, set, trainer))
	if alone := storetest.Must(regress.CrossValidation{}.Run(ctx, set, trainer(0.5))); choice.Best != 0.5 || !testkit.Near(choice.Scores[1], alone.Score, 1e-12, 0) {
		t.Errorf("the search gives %+v, and its middle alone %v", choice, alone.Score)
	}

	testkit.EachNil(t, regress.Search[float64], ctx, search, regress.CrossValidation{}, set, trainer)
	testkit.EachNil(t, regress.CrossValidation{}.Run, ctx, set, trainer(1))
	testkit.EachNil(t, regress.Evaluate, ctx, storetest.Must(trainer(1)(ctx, set)), set)
	testkit.EachNil(t, regress.TrainerOf[*regress.RidgeModel], regress.Ridge{}.Train)
}
