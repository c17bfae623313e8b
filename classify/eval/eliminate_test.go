package eval_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// oneUsefulColumn returns a set whose column 1 is the label, and whose others
// are constant.
func oneUsefulColumn() (set classify.Set) {
	for _, label := range inOrder(5, 5) {
		set.Add([]float64{7, float64(label), 7, 7}, label)
	}
	return set
}

func TestEliminationPrefersFewerColumns(t *testing.T) {
	var reports []int
	e := eval.Elimination{Step: 2, Progress: func(done, total int) { reports = append(reports, total-done) }}
	got, err := e.CrossValidate(t.Context(), eval.CrossValidation{}, oneUsefulColumn(), trainCentroids)
	testkit.NoError(t, err)
	want := eval.Selection{Columns: classify.Columns{1}, Ranks: []int{3, 1, 3, 2}, Counts: []int{1, 2, 4}, Scores: []float64{1, 1, 1}}
	if !reflect.DeepEqual(got, want) || !slices.Equal(reports, []int{5, 4, 3, 2, 1, 0}) {
		t.Errorf("got %+v with steps to go %v, want %+v", got, reports, want)
	}
}

func TestEliminationErrors(t *testing.T) {
	for _, e := range []eval.Elimination{{Step: -1}, {MinColumns: -1}, {MinColumns: 5}} {
		_, err := e.CrossValidate(t.Context(), eval.CrossValidation{}, oneUsefulColumn(), trainCentroids)
		testkit.IsError(t, err, emg.ErrConfig, "1 to 4")
	}
	_, err := eval.Elimination{}.CrossValidate(t.Context(), eval.CrossValidation{}, oneUsefulColumn(), classify.TrainerOf(classify.KNN{}.Train))
	testkit.IsError(t, err, emg.ErrConfig, "KNNModel has no Importances")
}
