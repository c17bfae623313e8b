package eval_test

import (
	"math"
	"testing"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// reachFor has a target of width 1 at (3, 0), which is 2 bits from the origin, and a
// place every half second.
func reachFor(places ...float64) eval.Reach {
	return eval.Reach{Path: emg.Signal{Data: places, Channels: 2, Rate: 2}, Target: []float64{3, 0}, Width: 1}
}

func TestFittsScoresByHand(t *testing.T) {
	straight := reachFor(0, 0, 1, 0, 3, 0, 3, 0, 3, 0, 9, 9)         // in at 1 s
	corner := reachFor(0, 0, 0, 4, 0, 4, 0, 4, 3, 0, 3, 0, 3, 0)     // in at 2 s, by a path of 9
	overshot := reachFor(0, 0, 3, 0, 3, 0, 4.5, 0, 3, 0, 3, 0, 3, 0) // in for good at 2 s, by a path of 6
	late := reachFor(0, 0, 3, 0, 0, 0, 3, 0, 0, 0, 3, 0, 3, 0, 3, 0) // its dwell ends at 3.5 s
	s, err := eval.FittsTest{Timeout: 3 * time.Second}.Score(straight, corner, overshot, late)
	testkit.NoError(t, err)
	testkit.AllNear(t, "scores", []float64{s.Completion(), s.Throughput, s.PathEfficiency, s.Overshoots},
		[]float64{0.75, (2 + 1 + 1) / 3.0, (1 + 1/3.0 + 0.5) / 3, 0.75}, 1e-12, 0)
	if s, err := (eval.FittsTest{}).Score(reachFor(0, 0)); err != nil || s != (eval.FittsScore{Reaches: 1}) {
		t.Errorf("a cursor that stays gives %+v, %v", s, err)
	}
}

func TestFittsRefusesBadReaches(t *testing.T) {
	narrow, flat := reachFor(0, 0), reachFor(0, 0)
	narrow.Width, flat.Target = 0, []float64{1}
	for _, c := range []struct {
		reach eval.Reach
		cause error
	}{{reachFor(3, 0), emg.ErrConfig}, {narrow, emg.ErrConfig}, {flat, emg.ErrLength}, {reachFor(0, math.NaN()), emg.ErrNonFinite}} {
		_, err := eval.FittsTest{}.Score(reachFor(0, 0), c.reach)
		testkit.IsError(t, err, c.cause, "reach 1")
	}
	_, err := eval.FittsTest{}.Score()
	testkit.IsError(t, err, emg.ErrEmpty)
	testkit.IsError(t, eval.FittsTest{Dwell: time.Minute}.Validate(), emg.ErrConfig)
}
