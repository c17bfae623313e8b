package tree

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestFirstRoundByHand(t *testing.T) {
	// Each side has 40 examples at p = 1/2, so |G| = 20 and H = 10, and the split
	// gains 2 × 400/11 = 72.7.
	p := 1 / (1 + math.Exp(-0.3*20/11))
	for _, c := range []struct {
		config Boosting
		want   float64
	}{
		{Boosting{Rounds: 1, MinGain: 72, MinChildWeight: 10}, p},
		{Boosting{Rounds: 1, MinGain: 73}, 0.5},
		{Boosting{Rounds: 1, MinChildWeight: 10.1}, 0.5},
	} {
		m := train(t, c.config, repeated(0, 1))
		testkit.AllNear(t, "scores below 1", scores(t, m, 0.999), []float64{c.want, 1 - c.want}, 0, 1e-12)
		testkit.AllNear(t, "scores at 1", scores(t, m, 1), []float64{1 - c.want, c.want}, 0, 1e-12)
	}
}

func TestLastBinIsReached(t *testing.T) {
	var set classify.Set
	for i := range 256 * 20 {
		set.Add([]float64{float64(i)}, emg.Label(i/(255*20)))
	}
	classifiesAll(t, train(t, Boosting{Rounds: 1, MaxDepth: 1}, set), set)
}

func TestExampleShare(t *testing.T) {
	// With L2 far above H, a leaf is in proportion to the examples that it sums.
	var set classify.Set
	for i := range 20_000 {
		set.Add([]float64{float64(i % 2)}, emg.Label(i%2))
	}
	leaf := func(share float64) float64 {
		return train(t, Boosting{Rounds: 1, L2: 1e9, ExampleShare: share}, set).ensemble.Trees[0][1].Value
	}
	testkit.AllNear(t, "share", []float64{leaf(0.3) / leaf(1)}, []float64{0.3}, 0, 0.02)
}

func TestFeatureShare(t *testing.T) {
	m := train(t, Boosting{Rounds: 10, FeatureShare: 0.4}, blobs(500, 5, 3, 0))
	for _, tree := range m.ensemble.Trees {
		used := map[int32]bool{}
		for _, n := range tree {
			if n.Feature >= 0 {
				used[n.Feature] = true
			}
		}
		if len(used) != 2 {
			t.Fatalf("a tree uses features %v, want 2 of them", used)
		}
	}
	if slices.Contains(m.Importances(), 0) {
		t.Errorf("a feature is never drawn: importances %v", m.Importances())
	}
}

func TestUnregularisedBoostingStaysFinite(t *testing.T) {
	const tiny = math.SmallestNonzeroFloat64
	for _, classes := range []int{2, 5} {
		set := blobs(200, 2, classes, 1)
		m := train(t, Boosting{LearningRate: 1, L2: tiny, MinChildWeight: tiny, MaxDepth: math.MaxInt, ExampleShare: 0.3}, set)
		for _, x := range set.Vectors {
			testkit.NoError(t, emg.ValidateVector(scores(t, m, x...), classes))
		}
		testkit.NoError(t, emg.ValidateVector(m.Importances(), 2))
	}
}
