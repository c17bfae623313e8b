package classify_test

import (
	"context"
	"math"
	"reflect"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/feature/reduce"
	"github.com/semg-go/semg/internal/testkit"
)

func TestPipelineChainsItsSteps(t *testing.T) {
	set := classify.Set{Vectors: [][]float64{{10, 5, 1}, {30, 6, 0}}, Labels: []emg.Label{1, 2}}
	var learned classify.Set
	model, err := classify.Pipeline{
		Steps: []classify.Fitter{classify.Columns{2, 0}.Fit, classify.Standardize},
		Classifier: func(ctx context.Context, set classify.Set) (classify.Classifier, error) {
			learned = set
			return classify.KNN{Weighted: true, Metric: classify.Manhattan}.Train(ctx, set)
		},
	}.Train(t.Context(), set)
	testkit.NoError(t, err)
	if !reflect.DeepEqual(learned.Vectors, [][]float64{{1, -1}, {-1, 1}}) || set.Vectors[0][0] != 10 {
		t.Errorf("the classifier learned from %v, and the set became %v", learned, set)
	}
	testkit.AllNear(t, "means", model.Steps()[1].(*feature.Scaler).Mean(), []float64{0.5, 20}, 0, 0)

	joined, err := classify.NewPipelineModel(model.Steps(), model.Classifier())
	testkit.NoError(t, err)
	x := []float64{20, 99, 1} // becomes {1, 0}, at distances 1 and 3
	for _, m := range []*classify.PipelineModel{model, joined} {
		scores, err := m.Scores(nil, x)
		testkit.NoError(t, err)
		testkit.AllNear(t, "scores", scores, []float64{0.75, 0.25}, 1e-6, 0)
		testkit.NoAllocs(t, classify.Stage(m, 0), emg.Vector{Values: x})
	}
}

func TestPipelineErrors(t *testing.T) {
	set := classify.Set{Vectors: [][]float64{{0}, {1}, {2}, {3}}, Labels: []emg.Label{1, 1, 2, 2}}
	steps := func(fit classify.Fitter) classify.Pipeline {
		return classify.Pipeline{Steps: []classify.Fitter{classify.Standardize, fit}}
	}
	for _, c := range []struct {
		pipeline classify.Pipeline
		cause    error
		phrase   string
	}{
		{steps(nil), emg.ErrConfig, "step 1"},
		{steps(func(context.Context, [][]float64) (classify.Transformer, error) { return nil, nil }), emg.ErrConfig, "no transformer"},
		{steps(classify.FitterOf(reduce.PCA{Components: -1}.Fit)), emg.ErrConfig, "-1"},
		{steps(classify.Columns{}.Fit), emg.ErrEmpty, "no columns"},
		{steps(classify.Columns{1}.Fit), emg.ErrLength, "no column 1"},
		{classify.Pipeline{Classifier: func(context.Context, classify.Set) (classify.Classifier, error) { return nil, nil }}, emg.ErrConfig, "no model"},
		{classify.Pipeline{Classifier: classify.TrainerOf(classify.KNN{Neighbors: 5}.Train)}, emg.ErrConfig, "5 neighbours"},
	} {
		_, err := c.pipeline.Train(t.Context(), set)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err := classify.Pipeline{}.Train(t.Context(), classify.Set{})
	testkit.IsError(t, err, emg.ErrEmpty)

	model, err := steps(classify.Standardize).Train(t.Context(), set)
	testkit.NoError(t, err)
	_, err = model.Scores(nil, []float64{1, 2})
	testkit.IsError(t, err, emg.ErrLength, "2 values")
	_, err = model.Scores(nil, []float64{math.NaN()})
	testkit.IsError(t, err, emg.ErrNonFinite)
	_, err = classify.Predict(new(classify.PipelineModel), []float64{1}, 0)
	testkit.IsError(t, err, emg.ErrConfig, "not trained")

	_, err = classify.NewPipelineModel([]classify.Transformer{nil}, model)
	testkit.IsError(t, err, emg.ErrConfig, "step 0")
	_, err = classify.NewPipelineModel(nil, nil)
	testkit.IsError(t, err, emg.ErrConfig, "classifier")
}
