package classify

import (
	"runtime"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/internal/testkit"
)

// The solver for narrow vectors is held to scikit-learn, and works on wide ones too.
func TestWideLDAEqualsTheFullCovariance(t *testing.T) {
	set := withVectors(randomSet(3, 20, 30, 3), func(x []float64) []float64 {
		for j := 1; j < len(x); j++ {
			x[j] += 0.8 * x[j-1]
		}
		return x
	})
	for _, l := range []LDA{{}, {Shrinkage: 0.3}, {Shrinkage: 1}, {Shrinkage: LedoitWolf}, {Shrinkage: LedoitWolf, EqualPriors: true}} {
		s, err := newStandardSet(set, "LDA")
		testkit.NoError(t, err)
		means, want := mat.NewDense(3, 30, nil), mat.NewDense(3, 30, nil)
		for c, examples := range s.classes {
			means.SetRow(c, centre(examples, 30))
		}
		testkit.NoError(t, l.solve(t.Context(), want, s, means))
		model, err := l.Train(t.Context(), set)
		testkit.NoError(t, err)
		testkit.AllNear(t, "weights", model.planes.weights, want.RawMatrix().Data, 0, 1e-9*mat.Norm(want, 2))
	}
}

func TestWideLDANeverFormsTheCovariance(t *testing.T) {
	const examples, features = 60, 1500
	set := randomSet(1, examples, features, 6)
	for _, shrinkage := range []Shrinkage{0, 0.2, LedoitWolf} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := LDA{Shrinkage: shrinkage}.Train(t.Context(), set)
		runtime.ReadMemStats(&after)
		testkit.NoError(t, err)
		if used := after.TotalAlloc - before.TotalAlloc; used > 8*features*features/2 {
			t.Errorf("shrinkage %v allocates %d bytes", shrinkage, used)
		}
	}
}

func BenchmarkWideLDA(b *testing.B) {
	set := randomSet(1, 60, 1500, 6)
	for b.Loop() {
		_, err := LDA{}.Train(b.Context(), set)
		testkit.NoError(b, err)
	}
}
