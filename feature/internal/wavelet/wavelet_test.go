package wavelet

import (
	"fmt"
	"math"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

// The published symlets have about eleven good digits.
const tolerance = 1e-10

func TestFiltersAreOrthonormalWithVanishingMoments(t *testing.T) {
	for order := 1; order <= MaxOrder; order++ {
		checkFilter(t, fmt.Sprint("db", order), Daubechies(order), order)
		if order > 1 {
			checkFilter(t, fmt.Sprint("sym", order), Symlet(order), order)
		}
	}
}

func checkFilter(t *testing.T, name string, f Filter, order int) {
	t.Helper()
	if len(f) != 2*order {
		t.Fatalf("%s has %d taps", name, len(f))
	}
	overlaps, moments, want := make([]float64, order), make([]float64, order), make([]float64, order)
	for k := range order {
		for j, tap := range f {
			if j+2*k < len(f) {
				overlaps[k] += tap * f[j+2*k]
			}
			moments[k] += float64(1-j%2*2) * tap * math.Pow(float64(j)/float64(order)-1, float64(k))
		}
	}
	testkit.AllNear(t, name+" moments", moments, want, 0, tolerance)
	want[0] = 1
	testkit.AllNear(t, name+" overlaps", overlaps, want, 0, tolerance)
}

func TestOrdersOutOfRange(t *testing.T) {
	for i, f := range []Filter{Daubechies(-1), Daubechies(0), Daubechies(MaxOrder + 1), Symlet(1), Symlet(MaxOrder + 1)} {
		if f != nil {
			t.Errorf("case %d gives %v", i, f)
		}
	}
}

func TestHaarSplitsInPlace(t *testing.T) {
	x := []float64{1, 3, 8, 4, 5}
	low, high := new(Splitter).Split(x, nil, x, Daubechies(1))
	const r = math.Sqrt2
	testkit.AllNear(t, "approximation", low, []float64{4 / r, 12 / r, 10 / r}, 0, 1e-14)
	testkit.AllNear(t, "detail", high, []float64{-2 / r, 4 / r, 0}, 0, 1e-14)
}
