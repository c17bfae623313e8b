package segment_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/threedc"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

// steady returns a trial whose variance is the same in every group.
func steady(variance float64, label emg.Label) emg.Trial {
	s := emg.Signal{Data: make([]float64, 3*2000), Channels: 3, Rate: 1000}
	for i := range s.Data {
		s.Data[i] = math.Sqrt(variance) * float64(i/3%2*2-1)
	}
	return emg.Trial{Signal: s, Label: label}
}

// Any threshold between rest and the gesture makes no error on these trials.
func TestGeneticTakesTheWidestMargin(t *testing.T) {
	for seed, gesture := range []float64{16, 400, 10_000} {
		for _, minChannels := range []int{1, 2} {
			g := segment.Genetic{Detector: segment.Variance{MinChannels: minChannels}, Window: time.Second / 4, Seed: uint64(seed)}
			v, err := g.Train(t.Context(), []emg.Trial{steady(1, emg.Rest), steady(gesture, 1)})
			testkit.NoError(t, err)
			if middle := math.Sqrt(gesture); slices.Min(v.Thresholds) < middle || slices.Max(v.Thresholds) > 1.5*middle {
				t.Errorf("between 1 and %v the thresholds are %.1f, want them a little over %v", gesture, v.Thresholds, middle)
			}
		}
	}
}

func TestGeneticHoldsFromOneRepetitionOn3DC(t *testing.T) {
	if testing.Short() {
		t.Skip("trains on real recordings")
	}
	people, err := threedc.ReadDir(testkit.Shared(t, "data/3dc"), threedc.Options{})
	testkit.NoError(t, err)
	var mean float64
	for _, p := range people {
		repetitions, seen := make([][]emg.Trial, 4), map[emg.Label]int{}
		for _, trial := range slices.Concat(p.Training, p.Testing) {
			_, err := filter.Causal{Spec: filter.Standard{Mains: 60}, Settled: true}.Apply(trial.Signal, trial.Signal)
			testkit.NoError(t, err)
			if n := seen[trial.Label]; n < len(repetitions) {
				repetitions[n], seen[trial.Label] = append(repetitions[n], trial), n+1
			}
		}
		for _, trials := range repetitions {
			v, err := segment.Genetic{Window: time.Second / 2}.Train(t.Context(), trials)
			testkit.NoError(t, err)
			mean += balancedAccuracy(t, v, p.Testing) / float64(len(people)*len(repetitions))
		}
	}
	if t.Logf("mean: %.1f%%", mean); mean < 95 {
		t.Error("the mean is under 95%")
	}
}
