package classify_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// echo is a classifier whose scores are its input.
type echo []emg.Label

func (e echo) Labels() []emg.Label                      { return e }
func (echo) Scores(dst, x []float64) ([]float64, error) { return append(dst[:0], x...), nil }

func TestPredict(t *testing.T) {
	for _, c := range []struct {
		name          string
		scores        []float64
		minConfidence float64
		want          emg.Decision
	}{
		{"best", []float64{0.1, 0.2, 0.7}, 0, emg.Decision{Label: 9, Confidence: 0.7}},
		{"tie", []float64{0.2, 0.4, 0.4}, 0, emg.Decision{Label: 4, Confidence: 0.4}},
		{"at the threshold", []float64{0.5, 0.25, 0.25}, 0.5, emg.Decision{Label: 2, Confidence: 0.5}},
		{"under it", []float64{0.4, 0.3, 0.3}, 0.5, emg.Decision{Label: emg.Rest, Confidence: 0.4}},
	} {
		if got, err := classify.Predict(echo{2, 4, 9}, c.scores, c.minConfidence); err != nil || got != c.want {
			t.Errorf("%s: got %+v, %v; want %+v", c.name, got, err, c.want)
		}
	}
}

func TestPredictErrors(t *testing.T) {
	for _, c := range []struct {
		model         classify.Classifier
		scores        []float64
		minConfidence float64
		cause         error
		phrase        string
	}{
		{nil, []float64{1}, 0, emg.ErrConfig, "nil"},
		{echo{1}, []float64{1}, 50, emg.ErrConfig, "50"},
		{echo{1}, []float64{1}, math.NaN(), emg.ErrConfig, "NaN"},
		{echo{}, nil, 0, emg.ErrEmpty, "no classes"},
		{echo{1, 2}, []float64{1}, 0, emg.ErrLength, "scores"},
		{echo{1}, []float64{math.NaN()}, 0, emg.ErrNonFinite, "scores"},
	} {
		_, err := classify.Predict(c.model, c.scores, c.minConfidence)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
}

func TestStageKeepsTheSpanAndSurvivesAnError(t *testing.T) {
	stage := classify.Stage(echo{1, 2}, 0)
	_, err := emg.Collect(stage, emg.Vector{Values: []float64{1}})
	testkit.IsError(t, err, emg.ErrLength)

	in := emg.Vector{Values: []float64{0.25, 0.75}, Span: emg.Span{Start: 5, End: 9}}
	got, err := emg.Collect(stage, in)
	testkit.NoError(t, err)
	if want := []emg.Decision{{Label: 2, Confidence: 0.75, Span: in.Span}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	testkit.NoAllocs(t, stage, in)
}

func TestSetCopiesItsExamples(t *testing.T) {
	var set classify.Set
	x := []float64{0}
	for _, label := range []emg.Label{3, emg.Rest, 3, 1} {
		set.Add(x, label)
		x[0]++
	}
	if got := slices.Concat(set.Vectors...); set.Len() != 4 || !slices.Equal(got, []float64{0, 1, 2, 3}) {
		t.Errorf("%d examples, %v", set.Len(), got)
	}
	if got := set.DistinctLabels(); !slices.Equal(got, []emg.Label{0, 1, 3}) {
		t.Errorf("classes %v", got)
	}
}
