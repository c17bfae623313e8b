package barneshut

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

// clusters returns points round 20 centres.
func clusters(n, dimensions int, scale float64) []Point {
	rng := testkit.Rand(uint64(n))
	var centres [20][3]float64
	points := make([]Point, n)
	for i := range points {
		for j := range dimensions {
			if i < len(centres) {
				centres[i][j] = 5 * rng.NormFloat64()
			}
			points[i][j] = float32(scale * (centres[i%len(centres)][j] + rng.NormFloat64()))
		}
	}
	return points
}

// errorOf returns the relative errors of Repel against a sum over all pairs.
func errorOf(t *testing.T, f *Field, points []Point) (ofForces, ofTotal float64) {
	t.Helper()
	forces := make([]Point, len(points))
	total, err := f.Repel(t.Context(), forces, points)
	testkit.NoError(t, err)
	var wantTotal, wrong, size float64
	for i, p := range points {
		var want [3]float64
		for _, q := range points {
			x, y, z := float64(p[0]-q[0]), float64(p[1]-q[1]), float64(p[2]-q[2])
			w := 1 / (1 + x*x + y*y + z*z)
			want = [3]float64{want[0] + w*w*x, want[1] + w*w*y, want[2] + w*w*z}
			wantTotal += w
		}
		wantTotal--
		for j, v := range want {
			d := float64(forces[i][j]) - v
			wrong, size = wrong+d*d, size+v*v
		}
	}
	return math.Sqrt(wrong / max(size, 1e-300)), math.Abs(total/wantTotal - 1)
}

// A single group opens every cell, which leaves the kernel as the only error.
func TestOneGroupIsExactAtEveryTail(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		var f Field
		for n := 2; n <= 50; n++ {
			if forces, total := errorOf(t, &f, clusters(n, 3, 0.2)); !(forces < 1e-5 && total < 1e-5) {
				t.Errorf("%d points: forces are off by %v and the total by %v", n, forces, total)
			}
		}
	})
}

func TestRepelIsNearTheSumOverAllPairs(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		var f Field
		for _, dimensions := range []int{2, 3} {
			for _, scale := range []float64{1e-4, 0.3, 5} {
				forces, total := errorOf(t, &f, clusters(900, dimensions, scale))
				if !(forces < 0.02 && total < 0.01) {
					t.Errorf("%d-D, scale %v: forces are off by %v and the total by %v", dimensions, scale, forces, total)
				}
			}
		}
	})
}

func TestPointsThatCannotBeDivided(t *testing.T) {
	points := slices.Repeat([]Point{{1, 1, 1}, {math.Nextafter32(1, 2), 1, 1}, {2, 0, 0}}, 2*groupSize)
	if forces, total := errorOf(t, new(Field), points); !(forces < 1e-4 && total < 1e-4) {
		t.Errorf("forces are off by %v and the total by %v", forces, total)
	}
}

func TestRepelStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := new(Field).Repel(ctx, make([]Point, 9), clusters(9, 2, 1))
	testkit.IsError(t, err, context.Canceled)
}

func BenchmarkRepel(b *testing.B) {
	var f Field
	points := clusters(60_000, 3, 5)
	forces := make([]Point, len(points))
	for b.Loop() {
		_, err := f.Repel(b.Context(), forces, points)
		testkit.NoError(b, err)
	}
}
