package postproc_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

var beliefLabels = []emg.Label{emg.Unknown, emg.Rest, 1, 4}

// sureOf returns the scores of windows that are each sure of one of beliefLabels.
func sureOf(labels ...emg.Label) (vectors []emg.Vector) {
	for _, label := range labels {
		v := emg.Vector{Values: make([]float64, len(beliefLabels))}
		v.Values[slices.Index(beliefLabels, label)] = 1
		vectors = append(vectors, v)
	}
	return vectors
}

func TestBeliefChangesAsItsCommentSays(t *testing.T) {
	in := sureOf(0, 1, 1, 0, 0, 0, 1, 1, 1, 1, 4, 1, 1, 4, 4, 4, 4, 4, 0, 0, 0, 0, -1, -1, -1)
	want := []emg.Label{0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 4, 4, 4, 4, 0, 0, 0, 0, -1}
	stage := postproc.Belief{}.Stage(beliefLabels)
	for range 2 {
		var got []emg.Label
		for _, d := range storetest.Must(emg.Collect(stage, in...)) {
			got = append(got, d.Label)
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	testkit.NoAllocs(t, stage, in...)
}

func TestBeliefIsASumOverAllPaths(t *testing.T) {
	b, rng := postproc.Belief{Switch: 0.2, Trust: 0.7, On: 0.01, Off: 0.01}, testkit.Rand(1)
	in := make([]emg.Vector, 6)
	for i := range in {
		in[i].Values = []float64{0.1 + rng.Float64(), 0.1 + rng.Float64(), 0.1 + rng.Float64(), 0.1 + rng.Float64()}
	}
	ends := make([]float64, 4)
	var walk func(step, from int, weight float64)
	walk = func(step, from int, weight float64) {
		if step == len(in) {
			ends[from] += weight
			return
		}
		for to, p := range in[step].Values {
			move := 0.02
			if to == from {
				move = 1
			} else if to == 1 || from == 1 {
				move = 0.2
			}
			walk(step+1, to, weight*move*math.Pow(p, 0.7))
		}
	}
	walk(0, 1, 1)
	got, best := storetest.Must(emg.Collect(b.Stage(beliefLabels), in...))[5], slices.Max(ends)
	if want := best / (ends[0] + ends[1] + ends[2] + ends[3]); got.Label != beliefLabels[slices.Index(ends, best)] || !testkit.Near(got.Confidence, want, 1e-12, 0) {
		t.Errorf("got %+v; the paths end in %v", got, ends)
	}
	storetest.Check(t, "belief", b, func(b postproc.Belief) ([]float64, error) {
		out, err := emg.Collect(b.Stage(beliefLabels), in...)
		if err != nil {
			return nil, err
		}
		return []float64{out[1].Confidence, out[3].Confidence, out[5].Confidence}, nil
	})
}

func TestBeliefWithoutRestAndWithBadInput(t *testing.T) {
	scores := emg.Vector{Values: []float64{0, 1}}
	if got := storetest.Must(emg.Collect(postproc.Belief{}.Stage([]emg.Label{1, 2}), scores)); got[0].Label != 2 {
		t.Errorf("got %v", got)
	}
	for cause, v := range map[error][]float64{emg.ErrLength: {1}, emg.ErrNonFinite: {1, 0, 0, math.NaN()}, emg.ErrConfig: {0, 0, 0, 0}} {
		_, err := emg.Collect(postproc.Belief{}.Stage(beliefLabels), emg.Vector{Values: v})
		testkit.IsError(t, err, cause)
	}
	testkit.IsError(t, postproc.Belief{On: 0.5, Off: 0.6}.Validate(), emg.ErrConfig, "Off")
	_, err := emg.Collect(postproc.Belief{}.Stage(nil), scores)
	testkit.IsError(t, err, emg.ErrLabel)
}
