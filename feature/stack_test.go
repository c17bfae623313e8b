package feature_test

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func counting(n int) (vectors [][]float64) {
	for i := range n {
		vectors = append(vectors, []float64{float64(i + 1), -float64(i + 1)})
	}
	return vectors
}

func TestStack(t *testing.T) {
	for _, s := range []feature.Stack{{Earlier: 1, Step: 1}, {Earlier: 3, Step: 4}, {Earlier: 2, Step: 40}} {
		in := counting(50)
		for i, got := range storetest.Must(s.Apply(in)) {
			var want []float64
			for lag := range s.Earlier + 1 {
				want = append(want, in[max(0, i-lag*s.Step)]...)
			}
			testkit.AllNear(t, "stacked", got, want, 0, 0)
		}
	}
}

func TestHistoryOfAStep(t *testing.T) {
	step := append([][]float64{{2}}, slices.Repeat([][]float64{{3}}, 20)...)
	for i, got := range storetest.Must(feature.History{}.Apply(step)) {
		n := float64(i)
		testkit.AllNear(t, "averages", got, []float64{2 + min(n, 1), 3 - math.Exp(-n/4), 3 - math.Exp(-n/16)}, 1e-14, 0)
	}
}

func TestStackAndHistoryAsStages(t *testing.T) {
	first, second := emg.Vector{Values: []float64{1, 2}}, emg.Vector{Values: []float64{5, 7}, Span: emg.Span{Start: 3, End: 9}}
	for _, stage := range []emg.Stage[emg.Vector, emg.Vector]{feature.Stack{}.Stage(), feature.History{}.Stage()} {
		want := storetest.Must(emg.Collect(stage, first, second))[1]
		ignore := func(emg.Vector) error { return nil }
		testkit.NoError(t, stage.Process(first, ignore))
		for cause, bad := range map[error][]float64{emg.ErrEmpty: nil, emg.ErrLength: {1}, emg.ErrNonFinite: {1, math.NaN()}} {
			testkit.IsError(t, stage.Process(emg.Vector{Values: bad}, ignore), cause)
		}
		if got := storetest.Must(emg.Collect(stage, second))[0]; !slices.Equal(got.Values, want.Values) || got.Span != second.Span {
			t.Errorf("after a flush and rejected vectors got %v, want %v", got, want)
		}
		testkit.NoAllocs(t, stage, first, second)
	}
	_, err := feature.Stack{Earlier: 1 << 30}.Apply(counting(1))
	testkit.IsError(t, err, emg.ErrConfig, "1024")
	_, err = feature.History{TimeConstants: []float64{-1}}.Apply(counting(1))
	testkit.IsError(t, err, emg.ErrConfig, "-1")

	storetest.Check(t, "stack", feature.Stack{Earlier: 2, Step: 3}, func(s feature.Stack) ([]float64, error) {
		out, err := s.Apply(counting(9))
		return slices.Concat(out...), err
	})
	storetest.Check(t, "history", feature.History{}, func(h feature.History) ([]float64, error) {
		out, err := h.Apply(counting(5))
		return slices.Concat(out...), err
	})
}
