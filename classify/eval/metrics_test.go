package eval_test

import (
	"testing"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestTheTwoMacroF1s(t *testing.T) {
	// Class 1 has precision 1 and recall 1/3, and class 2 the reverse.
	c, err := eval.Compare([]emg.Label{1, 1, 1, 2}, []emg.Label{1, 2, 2, 2})
	testkit.NoError(t, err)
	testkit.AllNear(t, "F1", []float64{c.Macro().F1, c.Macro().HarmonicF1()}, []float64{0.5, 2.0 / 3}, 1e-15, 0)
	if c.Class(1).Support != 3 || c.Macro().Support != 4 || c.Class(9) != (eval.Rates{}) {
		t.Errorf("class 1 %+v, macro %+v, unseen class %+v", c.Class(1), c.Macro(), c.Class(9))
	}
}

func TestMetricsOfNothingAreZero(t *testing.T) {
	var c eval.Confusion
	if c.Macro() != (eval.Rates{}) || c.Weighted() != (eval.Rates{}) || c.Macro().HarmonicF1() != 0 || c.BalancedAccuracy() != 0 || c.ActiveError() != 0 {
		t.Errorf("macro %+v, weighted %+v, balanced %v, active error %v", c.Macro(), c.Weighted(), c.BalancedAccuracy(), c.ActiveError())
	}
}

func TestActiveErrorCountsOnlyPredictedGestures(t *testing.T) {
	// Five predictions move the device, and the last two of them wrongly.
	c, err := eval.Compare(
		[]emg.Label{0, 1, 1, 1, 2, 2, 0, 2},
		[]emg.Label{0, 0, emg.Unknown, 1, 2, 2, 1, 1})
	testkit.NoError(t, err)
	if got := c.ActiveError(); got != 0.4 {
		t.Errorf("got %v, want 0.4", got)
	}
}

func TestInstability(t *testing.T) {
	truth := []emg.Label{0, 0, 1, 1, 1, 1, 0, 0}
	for _, c := range []struct {
		predicted []emg.Label
		want      float64
	}{
		{truth, 0},
		{[]emg.Label{0, 0, 0, 2, 2, 2, 2, 0}, 0}, // wrong and late, but steady
		{[]emg.Label{0, 0, 0, 0, 0, 0, 0, 0}, 0},
		{[]emg.Label{0, 0, 1, 2, 1, 1, 0, 0}, 2.0 / 8},
		{[]emg.Label{0, 1, 0, 1, 0, 1, 0, 1}, 5.0 / 8},
	} {
		if got, err := eval.Instability(truth, c.predicted); err != nil || got != c.want {
			t.Errorf("%v: got %v, %v; want %v", c.predicted, got, err, c.want)
		}
	}
	_, err := eval.Instability(truth, truth[1:])
	testkit.IsError(t, err, emg.ErrLength, "7 predictions for 8")
	_, err = eval.Instability(nil, nil)
	testkit.IsError(t, err, emg.ErrEmpty)
}
