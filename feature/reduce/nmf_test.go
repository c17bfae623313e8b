package reduce_test

import (
	"context"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/reduce"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

// planted returns vectors of 12 muscles, and the 4 overlapping synergies that make them.
func planted(seed uint64, n int, noise float64) (vectors, synergies [][]float64) {
	rng := testkit.Rand(seed)
	for j := range 4 {
		weights := make([]float64, 12)
		for c := range 4 {
			weights[(3*j+c)%12] = 0.3 + rng.Float64()
		}
		floats.Scale(1/floats.Norm(weights, 2), weights)
		synergies = append(synergies, weights)
	}
	for range n {
		v := make([]float64, 12)
		for _, weights := range synergies {
			floats.AddScaled(v, max(rng.NormFloat64(), 0), weights)
		}
		for c := range v {
			v[c] = max(v[c]+noise*rng.NormFloat64(), 0)
		}
		vectors = append(vectors, v)
	}
	return vectors, synergies
}

func TestNMFRecoversPlantedSynergies(t *testing.T) {
	for seed := range uint64(6) {
		noise := 0.03 * float64(seed%2)
		vectors, synergies := planted(seed, []int{600, 5000}[seed/4], noise)
		m := storetest.Must(reduce.NMF{VAF: 0.95, Starts: int(seed % 3)}.Fit(t.Context(), vectors))
		weights, curve := m.Weights(), m.VAFByRank()
		if len(weights) != 4 || len(curve) != 4 || !slices.IsSorted(curve) || curve[2] >= 0.95 {
			t.Fatalf("chose %d synergies, from the VAFs %v", len(weights), curve)
		}
		for _, want := range synergies {
			if !slices.ContainsFunc(weights, func(got []float64) bool { return floats.Distance(got, want, 2) < 1e-3+2*noise }) {
				t.Errorf("seed %d: %.3f is not among %.3f", seed, want, weights)
			}
		}

		// The VAF by its definition, and the conditions for a non-negative least-squares fit.
		squares, errs, activity := make([]float64, 12), make([]float64, 12), make([]float64, 4)
		for _, v := range vectors {
			activations, left := storetest.Must(m.Transform(nil, v)), slices.Clone(v)
			for j, a := range activations {
				floats.AddScaled(left, -a, weights[j])
				activity[j] -= a * a
			}
			for j, a := range activations {
				if pull := floats.Dot(left, weights[j]); a < 0 || pull > 1e-8 || a > 0 && pull < -1e-8 {
					t.Fatalf("the activation %v is pulled by %v", a, pull)
				}
			}
			for c := range v {
				squares[c], errs[c] = squares[c]+v[c]*v[c], errs[c]+left[c]*left[c]
			}
		}
		total, byColumn := m.VAF()
		testkit.AllNear(t, "VAF", []float64{total, curve[3], byColumn[5]}, []float64{1 - floats.Sum(errs)/floats.Sum(squares), total, 1 - errs[5]/squares[5]}, 0, 1e-5)
		if !slices.IsSorted(activity) {
			t.Errorf("the synergies are not in order of activity: %v", activity)
		}
	}
}

func TestNMFIsTheSameOnAnyCoresAndScale(t *testing.T) {
	vectors, _ := planted(1, 9000, 0.05)
	fit := func(cores int) [][]float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return storetest.Must(reduce.NMF{Components: 4, Iterations: 10}.Fit(t.Context(), vectors)).Weights()
	}
	want := fit(1)
	for _, v := range vectors {
		floats.Scale(math.Ldexp(1, 900), v)
	}
	if got := fit(3); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNMFOfFewerSynergiesThanAsked(t *testing.T) {
	m := storetest.Must(reduce.NMF{Components: 3}.Fit(t.Context(), [][]float64{{3, 4, 0}, {6, 8, 0}, {0, 0, 0}}))
	total, byColumn := m.VAF()
	testkit.AllNear(t, "VAF", append(byColumn, total), []float64{1, 1, 1, 1}, 0, 1e-9)
	storetest.Bytes(t, m)
}

func TestNMFErrorsAndSaving(t *testing.T) {
	vectors, _ := planted(1, 50, 0.05)
	for _, bad := range []reduce.NMF{{Components: -1}, {Components: 13}, {VAF: 2}, {VAF: 0.5, Components: 1}, {Starts: 1 << 30}, {Tolerance: math.NaN()}} {
		_, err := bad.Fit(t.Context(), vectors)
		testkit.IsError(t, err, emg.ErrConfig)
	}
	_, err := reduce.NMF{}.Fit(t.Context(), [][]float64{{1, 2}, {3, -0.5}})
	testkit.IsError(t, err, emg.ErrConfig, "vector 1", "-0.5 in column 1", "envelope")
	_, err = reduce.NMF{}.Fit(t.Context(), [][]float64{{0, 0}})
	testkit.IsError(t, err, emg.ErrEmpty)
	ctx, cancel := context.WithCancel(t.Context())
	_, err = reduce.NMF{Progress: func(int, int) { cancel() }}.Fit(ctx, vectors)
	testkit.IsError(t, err, context.Canceled)

	m := storetest.Must(reduce.NMF{}.Fit(t.Context(), vectors))
	_, err = m.Transform(nil, slices.Repeat([]float64{-1}, 12))
	testkit.IsError(t, err, emg.ErrConfig, "negative")
	testkit.NoAllocs(t, m.Stage(), emg.Vector{Values: vectors[0]})
	storetest.Check(t, "nmf", m, func(m *reduce.NMFModel) ([]float64, error) {
		activations, err := m.Transform(nil, vectors[1])
		total, byColumn := m.VAF()
		return slices.Concat(activations, byColumn, m.VAFByRank(), []float64{total}), err
	})
	storetest.Refused(t, new(reduce.NMFModel), "not fitted")
}
