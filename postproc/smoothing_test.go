package postproc_test

import (
	"math"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

func scores(values ...float64) emg.Vector { return emg.Vector{Values: values} }

func TestSmoothing(t *testing.T) {
	in := []emg.Vector{scores(1, 0), scores(0.5, 0.5), scores(0, 1), scores(0.1, 0.9), scores(0.2, 0.8)}
	for i := range in {
		in[i].Span = emg.Span{End: 10}.Shift(int64(i))
	}
	stage := postproc.Smoothing{Size: 3}.Stage()
	for range 2 { // Flush starts afresh
		got, err := emg.Collect(stage, in...)
		testkit.NoError(t, err)
		for i, first := range []float64{1, 0.75, 0.5, 0.2, 0.1} {
			testkit.AllNear(t, "scores", got[i].Values, []float64{first, 1 - first}, 0, 1e-15)
			if got[i].Span != in[i].Span {
				t.Errorf("vector %d has the span %v, want %v", i, got[i].Span, in[i].Span)
			}
		}
	}
	testkit.NoAllocs(t, stage, scores(1, 0, 0), scores(0, 1, 0))
}

func TestSmoothingLeavesOutBadVectors(t *testing.T) {
	stage := postproc.Smoothing{}.Stage()
	ignore := func(emg.Vector) error { return nil }
	testkit.IsError(t, stage.Process(scores(), ignore), emg.ErrEmpty)
	testkit.IsError(t, stage.Process(scores(math.NaN()), ignore), emg.ErrNonFinite)
	testkit.NoError(t, stage.Process(scores(1, 0), ignore))
	testkit.IsError(t, stage.Process(scores(1, 0, 0), ignore), emg.ErrLength, "3 values, want 2")
	got, err := emg.Collect(stage, scores(0, 1))
	testkit.NoError(t, err)
	testkit.AllNear(t, "scores", got[0].Values, []float64{0.5, 0.5}, 0, 0)

	_, err = emg.Collect(postproc.Smoothing{Size: -1}.Stage(), scores(1))
	testkit.IsError(t, err, emg.ErrConfig, "-1")
}
