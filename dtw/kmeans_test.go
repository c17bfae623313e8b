package dtw_test

import (
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// bump returns a bell at a sample.
func bump(n int, centre, height float64) emg.Signal {
	s := series(make([]float64, n)...)
	for i := range s.Data {
		s.Data[i] = height * math.Exp(-math.Pow((float64(i)-centre)/2, 2))
	}
	return s
}

func TestKMeansFindsShapesWhereverTheyLie(t *testing.T) {
	rng, heights := testkit.Rand(1), []float64{-4, 3, 9}
	var all []emg.Signal
	for i := range 90 {
		all = append(all, bump(30+rng.IntN(5), float64(7+rng.IntN(16)), heights[i%3]+[]float64{-0.5, 0.5}[i%2]))
	}
	config := dtw.KMeans{K: 3, DTW: dtw.Options{Cost: dtw.Squared}}
	got, err := config.Fit(t.Context(), all)
	testkit.NoError(t, err)
	sum := 0.0
	for i, s := range all {
		nearest := exhaustive(t, s, got.Averages, 1, config.DTW)[0]
		if sum += nearest.Distance; got.Clusters[i] != nearest.Index || got.Clusters[i] != got.Clusters[i%3] {
			t.Fatalf("series %d is in cluster %d", i, got.Clusters[i])
		}
	}
	for i, height := range heights { // no series has this height, but their mean does
		if x := got.Averages[got.Clusters[i]].Data; math.Abs(slices.Max(x)+slices.Min(x)-height) > 0.25 {
			t.Errorf("the average %v should have a height of %v", x, height)
		}
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if again, err := config.Fit(t.Context(), all); err != nil || !reflect.DeepEqual(again, got) || !testkit.Near(got.Distance, sum, 1e-12, 0) {
		t.Errorf("on one core: %v, %v; on all %v; the sum is %v", again.Distance, err, got.Distance, sum)
	}

	if same, err := (dtw.KMeans{}).Fit(t.Context(), []emg.Signal{all[0], all[0]}); err != nil || same.Distance != 0 || len(same.Averages) != 2 {
		t.Errorf("two equal series: %v, %v", same, err)
	}
	_, err = dtw.KMeans{K: 91}.Fit(t.Context(), all)
	testkit.IsError(t, err, emg.ErrConfig, "lower K")
}

func TestLearnBandIsLeaveOneOut(t *testing.T) {
	for seed := range trials(10) {
		rng := testkit.Rand(uint64(seed))
		var trials []emg.Trial
		for i := range 14 {
			s := bump(20+seed%2*rng.IntN(6), float64(6+i%2*3+rng.IntN(6)), float64(3+i%2+rng.IntN(2)))
			trials = append(trials, emg.Trial{Signal: s, Label: emg.Label(i % 2)})
		}
		var want []float64
		for percent := range 101 {
			wrong := 0.0
			for i, trial := range trials {
				others := slices.Delete(slices.Clone(trials), i, i+1)
				var signals []emg.Signal
				for _, other := range others {
					signals = append(signals, other.Signal)
				}
				if nearest := exhaustive(t, trial.Signal, signals, 1, dtw.Options{Constraint: dtw.BandPercent(float64(percent))}); others[nearest[0].Index].Label != trial.Label {
					wrong++
				}
			}
			want = append(want, wrong/14)
		}
		percent, got, err := dtw.LearnBand(t.Context(), trials, dtw.Options{}, nil)
		if err != nil || !slices.Equal(got, want) || percent != slices.Index(want, slices.Min(want)) {
			t.Fatalf("seed %d: %d%%, %v\n got %v\nwant %v", seed, percent, err, got, want)
		}
	}
	_, _, err := dtw.LearnBand(t.Context(), []emg.Trial{{Signal: series(1)}}, dtw.Options{}, nil)
	testkit.IsError(t, err, emg.ErrTooShort)
	_, _, err = dtw.LearnBand(t.Context(), nil, dtw.Options{Constraint: dtw.Band(1)}, nil)
	testkit.IsError(t, err, emg.ErrConfig, "Constraint")
}
