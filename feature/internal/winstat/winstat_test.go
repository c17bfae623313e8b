package winstat

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/internal/testkit"
)

// eachShape gives a test windows of every strip layout and every remainder of
// the unrolled loops.
func eachShape(t *testing.T, test func(t *testing.T, rng *rand.Rand, n, channels int)) {
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(1)
		for channels := 1; channels <= 18; channels++ {
			for _, n := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 61} {
				test(t, rng, n, channels)
			}
		}
	})
}

// fenced returns the results of fill, and fails if it writes beside them.
func fenced(t *testing.T, n int, fill func(dst []float64)) []float64 {
	t.Helper()
	const fence, mark = 8, 12345.0
	all := slices.Repeat([]float64{mark}, n+2*fence)
	fill(all[fence : fence+n])
	for _, v := range slices.Concat(all[:fence], all[fence+n:]) {
		if v != mark {
			t.Fatal("the kernel wrote outside dst")
		}
	}
	return all[fence : fence+n]
}

// byDefinition follows equations 1 to 4 of Sri-iesaranusorn and others (2021).
func byDefinition(x []float64, threshold float64) (out [Rows]float64) {
	mav := func(x []float64) (mean float64) {
		for _, v := range x {
			mean += math.Abs(v) / float64(len(x))
		}
		return mean
	}
	out[MAV], out[Slope] = mav(x), mav(x[len(x)/2:])-mav(x[:len(x)/2])
	for k, v := range x {
		out[RMS] += v * v / float64(len(x))
		if k+1 == len(x) {
			break
		}
		next := x[k+1]
		out[Length] += math.Abs(v - next)
		if (v < 0 && next > 0 || v > 0 && next < 0) && math.Abs(v-next) >= threshold {
			out[ZC]++
		}
		if k > 0 && (v > x[k-1] && v > next || v < x[k-1] && v < next) &&
			(math.Abs(v-next) >= threshold || math.Abs(v-x[k-1]) >= threshold) {
			out[SSC]++
		}
	}
	out[RMS] = math.Sqrt(out[RMS])
	return out
}

func TestHudginsFollowsTheDefinition(t *testing.T) {
	// Few levels give flat stretches, both zeros, and steps equal to the
	// threshold. In the small unit, every product underflows.
	levels := []float64{-2, -1, math.Copysign(0, -1), 0, 1, 2, 3}
	eachShape(t, func(t *testing.T, rng *rand.Rand, n, channels int) {
		for _, unit := range []float64{1, 0x1p-600} {
			for _, threshold := range []float64{0, 2 * unit, 3.5 * unit} {
				s := testkit.Noise(rng, n, channels, 1)
				for i := range s.Data {
					s.Data[i] = unit * levels[rng.IntN(len(levels))]
				}
				got := fenced(t, int(Rows)*channels, func(dst []float64) { Hudgins(dst, s.Data, channels, threshold) })
				for c := range channels {
					x, err := s.Channel(nil, c)
					testkit.NoError(t, err)
					for row, want := range byDefinition(x, threshold) {
						if v := got[row*channels+c]; !testkit.Near(v, want, 1e-13, 1e-13*unit) {
							t.Fatalf("row %d of channel %d of %d is %v, want %v, for %v at threshold %v", row, c, channels, v, want, x, threshold)
						}
					}
				}
			}
		}
	})
}

func TestHudginsShowsNonFiniteInputInRMS(t *testing.T) {
	eachShape(t, func(t *testing.T, rng *rand.Rand, n, channels int) {
		dst := make([]float64, int(Rows)*channels)
		for i := range min(n, 10) {
			for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
				s, spoilt := testkit.Noise(rng, n, channels, 1), rng.IntN(channels)
				s.Sample(i)[spoilt] = bad
				Hudgins(dst, s.Data, channels, 0.1)
				for c, rms := range dst[:channels] {
					if (rms*0 != 0) != (c == spoilt) {
						t.Fatalf("%v at sample %d, channel %d of %d x %d: channel %d has RMS %v", bad, i, spoilt, n, channels, c, rms)
					}
				}
			}
		}
	})
}

func TestCenterAndGramMatchTheirTwins(t *testing.T) {
	eachShape(t, func(t *testing.T, rng *rand.Rand, n, channels int) {
		x, what := testkit.Noise(rng, n, channels, 1).Data, fmt.Sprint(n, " x ", channels)
		want := make([]float64, len(x))
		centerPortable(want, x, channels, 1/float64(n))
		testkit.AllNear(t, "centred "+what, fenced(t, len(x), func(dst []float64) { Center(dst, x, channels) }), want, 0, 0)

		var product mat.Dense
		m := mat.NewDense(n, channels, x)
		product.Mul(m.T(), m)
		got := fenced(t, channels*channels, func(dst []float64) { Gram(dst, x, channels) })
		testkit.AllNear(t, "gram "+what, got, product.RawMatrix().Data, 0, 1e-12)
	})
}

func TestCenter(t *testing.T) {
	got := make([]float64, 6)
	Center(got, []float64{0.1, 1, 0.1, 2, 0.1, 6}, 2)
	testkit.AllNear(t, "centred", got, []float64{0, -2, 0, -1, 0, 3}, 0, 0)
}

func TestMatrixLogMatchesGonum(t *testing.T) {
	const floor, share = 1e-30, 1e-6
	rng := testkit.Rand(2)
	var log MatrixLog
	for trial := range 400 {
		// Few samples make the matrix singular, and the gains grade or split it.
		n := 1 + trial%20
		s := testkit.Noise(rng, 1+rng.IntN(3*n), n, 1)
		gains := []float64{1, 1, 1, 0, 1e-3, 1e-9, 1e-90}[:1+trial%7]
		for c := range n {
			gain := gains[rng.IntN(len(gains))]
			for i := range s.Len() {
				s.Sample(i)[c] *= gain
			}
		}
		matrix := make([]float64, n*n)
		Gram(matrix, s.Data, n)

		sym := mat.NewSymDense(n, slices.Clone(matrix))
		var eig mat.EigenSym
		if !eig.Factorize(sym, true) || !log.Of(matrix, n, floor, share) {
			t.Fatalf("trial %d did not converge", trial)
		}
		logs := eig.Values(nil)
		for i, v := range logs {
			logs[i] = math.Log(max(v, floor, share*sym.Trace()))
		}
		var vectors, want mat.Dense
		eig.VectorsTo(&vectors)
		want.Product(&vectors, mat.NewDiagDense(n, logs), vectors.T())
		for i := range n {
			testkit.AllNear(t, fmt.Sprint("trial ", trial, " row ", i), matrix[i*n+i:(i+1)*n], want.RawRowView(i)[i:], 0, 1e-8)
		}
	}
}

func TestEigenGivesUpOnNaN(t *testing.T) {
	if nan := math.NaN(); eigen(make([]float64, 2), make([]float64, 4), []float64{1, nan, nan, 1}) {
		t.Error("it claims to have converged")
	}
}

func BenchmarkEigen(b *testing.B) {
	const n = 8
	matrix, work := make([]float64, n*n), make([]float64, n*n)
	Gram(matrix, testkit.Noise(testkit.Rand(1), 60, n, 1).Data, n)
	values, vectors := make([]float64, n), make([]float64, n*n)
	b.Run("ours", func(b *testing.B) {
		for b.Loop() {
			copy(work, matrix)
			eigen(values, vectors, work)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		for b.Loop() {
			copy(work, matrix)
			lapack64.Syev(lapack.EVCompute, blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: work}, values, vectors, len(vectors))
		}
	})
}
