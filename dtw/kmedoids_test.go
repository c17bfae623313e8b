package dtw_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestKMedoidsFindsSeparateGroups(t *testing.T) {
	got, err := dtw.KMedoids{K: 3}.Fit(t.Context(), points(0, 100, 1, 50, 3, 101, 104))
	want := dtw.Clustering{Medoids: []int{2, 3, 5}, Clusters: []int{0, 2, 0, 1, 0, 2, 2}, Distance: 7}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestNoSwapImprovesKMedoids(t *testing.T) {
	for seed := range trials(60) {
		rng := testkit.Rand(uint64(seed))
		c := trial{a: randomSeries(rng, 5, 2), b: randomSeries(rng, 4, 2)}
		if seed%2 == 0 {
			c.useCostFunc()
		}
		all := c.candidates(rng, 1+rng.IntN(14))
		config := dtw.KMedoids{K: 1 + rng.IntN(len(all)), DTW: c.opt, Starts: 1 + seed%3, Seed: uint64(seed)}
		got := onAnyCores(t, func() (dtw.Clustering, error) { return config.Fit(t.Context(), all) })
		if len(slices.Compact(slices.Clone(got.Medoids))) != config.K || !slices.IsSorted(got.Medoids) {
			t.Fatalf("seed %d: the medoids are %v for K = %d", seed, got.Medoids, config.K)
		}

		apart := func(i, m int) float64 {
			if i == m {
				return 0
			}
			return distance(t, all[i], all[m], c.opt)
		}
		sum := func(medoids []int) (sum float64) {
			for i := range all {
				nearest := math.Inf(1)
				for _, m := range medoids {
					nearest = min(nearest, apart(i, m))
				}
				sum += nearest
			}
			return sum
		}
		assigned := 0.0
		for i, cluster := range got.Clusters {
			assigned += apart(i, got.Medoids[cluster])
		}
		least := sum(got.Medoids)
		testkit.AllNear(t, "sums", []float64{got.Distance, assigned}, []float64{least, least}, 1e-12, 0)
		for cluster, m := range got.Medoids {
			if got.Clusters[m] != cluster {
				t.Fatalf("seed %d: medoid %d is not in its own cluster: %v", seed, m, got)
			}
			swapped := slices.Clone(got.Medoids)
			for swapped[cluster] = range all {
				if sum(swapped) < least*(1-1e-9) {
					t.Fatalf("seed %d: %v beats %v", seed, swapped, got)
				}
			}
		}
	}
}

func TestKMedoidsSeedAndStartsMatter(t *testing.T) {
	all := points(testkit.Noise(testkit.Rand(1), 60, 1, 0).Data...)
	sums, improved := map[float64]bool{}, false
	for seed := range uint64(10) {
		one, err := dtw.KMedoids{K: 12, Starts: 1, Seed: seed}.Fit(t.Context(), all)
		testkit.NoError(t, err)
		many, err := dtw.KMedoids{K: 12, Seed: seed}.Fit(t.Context(), all)
		if testkit.NoError(t, err); many.Distance > one.Distance {
			t.Errorf("seed %d: more starts raise the sum from %v to %v", seed, one.Distance, many.Distance)
		}
		sums[one.Distance], improved = true, improved || many.Distance < one.Distance
	}
	if len(sums) == 1 || !improved {
		t.Errorf("the seeds give %d different sums; more starts improved one: %v", len(sums), improved)
	}
}

func TestKMedoidsErrors(t *testing.T) {
	testkit.IsError(t, errOf(dtw.KMedoids{K: 3}.Fit(t.Context(), points(1, 2))), emg.ErrConfig, "3 clusters of 2")
	testkit.IsError(t, errOf(dtw.KMedoids{K: -1}.Fit(t.Context(), points(1, 2))), emg.ErrConfig, "K -1")
	testkit.IsError(t, errOf(dtw.KMedoids{Starts: -1}.Fit(t.Context(), points(1, 2))), emg.ErrConfig, "Starts -1")
	testkit.IsError(t, errOf(dtw.KMedoids{}.Fit(t.Context(), nil)), emg.ErrEmpty)
}
