package classify_test

import (
	"context"
	"math"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func running(t *testing.T, r *classify.RunningLDA, set classify.Set) *classify.RunningLDA {
	t.Helper()
	for i, x := range set.Vectors {
		testkit.NoError(t, r.Add(x, set.Labels[i]))
	}
	return r
}

func TestRunningLDAIsLDA(t *testing.T) {
	var set classify.Set
	rng := testkit.Rand(1)
	for i := range 90 {
		label := emg.Label(i % 4 % 3 * 2) // of unequal sizes
		shared := rng.NormFloat64()
		set.Add([]float64{1e6 + shared + float64(label)/3, 7, 1e-3 * (shared + rng.NormFloat64()), rng.NormFloat64() * float64(1+label)}, label)
	}
	for _, lda := range []classify.LDA{{}, {Shrinkage: 0.3, EqualPriors: true}} {
		got, want := storetest.Must(running(t, &classify.RunningLDA{LDA: lda}, set).Model(t.Context())), storetest.Must(lda.Train(t.Context(), set))
		for _, x := range set.Vectors {
			testkit.AllNear(t, "scores", storetest.Must(got.Scores(nil, x)), storetest.Must(want.Scores(nil, x)), 1e-6, 0)
		}
	}
	r := running(t, &classify.RunningLDA{Memory: 20}, set)
	if n := testing.AllocsPerRun(10, func() { testkit.NoError(t, r.Add(set.Vectors[0], 0)) }); n != 0 {
		t.Errorf("an example allocates %v times", n)
	}
}

func TestRunningLDAForgets(t *testing.T) {
	r := &classify.RunningLDA{Memory: 2}
	for _, x := range []float64{0, 4, 10} {
		testkit.NoError(t, r.Add([]float64{x, -x}, 1))
	}
	// The weights are 1/4, 1/4 and 1/2.
	m := r.Moments()[0]
	testkit.AllNear(t, "moments", append(append([]float64{m.Count}, m.Mean...), m.Covariance...), []float64{2, 6, -6, 18, -18, -18, 18}, 1e-12, 0)
}

func TestRunningLDAIsSavedAndContinued(t *testing.T) {
	vectors, labels := storetest.Examples(3)
	r := running(t, &classify.RunningLDA{Memory: 8, LDA: classify.LDA{Shrinkage: 0.1}}, classify.Set{Vectors: vectors, Labels: labels})
	storetest.Check(t, "running-lda", r, storetest.Vectors(3, func(r *classify.RunningLDA, dst, x []float64) ([]float64, error) {
		m, err := r.Model(context.Background())
		if err != nil {
			return nil, err
		}
		return m.Scores(dst, x)
	}))
}

func TestRunningLDARefusesBadInput(t *testing.T) {
	var r classify.RunningLDA
	testkit.IsError(t, r.Add(nil, 0), emg.ErrLength)
	testkit.NoError(t, r.Add([]float64{1, 2}, 0))
	testkit.IsError(t, r.Add([]float64{1}, 0), emg.ErrLength)
	testkit.IsError(t, r.Add([]float64{1, math.NaN()}, 1), emg.ErrNonFinite)
	testkit.IsError(t, r.Add([]float64{1, 1e200}, 1), emg.ErrNonFinite, "scale")
	_, err := r.Model(t.Context())
	testkit.IsError(t, err, emg.ErrLabel, "two classes")
	testkit.IsError(t, (&classify.RunningLDA{LDA: classify.LDA{Shrinkage: classify.LedoitWolf}}).Add([]float64{1}, 0), emg.ErrConfig)
	testkit.IsError(t, (*classify.RunningLDA)(nil).Add([]float64{1}, 0), emg.ErrConfig, "nil")
}
