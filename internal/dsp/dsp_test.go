package dsp

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/testkit"
)

// maxChannels makes every strip run twice, and meet every tail.
const maxChannels = 17

func noise(rng *rand.Rand, n int) []float64 { return testkit.Noise(rng, n, 1, 1).Data }

// matchPortable holds what run writes, at the active level, against its portable
// twin, and checks that it writes nothing on either side.
func matchPortable(t *testing.T, what string, n int, run func(dst []float64)) {
	t.Helper()
	const guard, canary = 9, -7.5
	want := slices.Repeat([]float64{canary}, n+2*guard)
	got := slices.Clone(want)
	run(got[guard : guard+n])
	defer cpu.Use(cpu.Portable)()
	run(want[guard : guard+n])
	testkit.AllNear(t, what, got, want, 1e-11, 1e-11)
	if got[guard-1] != canary || got[guard+n] != canary || slices.Contains(got[guard:guard+n], canary) {
		t.Fatalf("%s: the wrong values were written", what)
	}
}

func stableSections(rng *rand.Rand, n int) []Biquad {
	sections := make([]Biquad, n)
	for i := range sections {
		r, b := 0.8*rng.Float64(), noise(rng, 3)
		sections[i] = Biquad{b[0] / 2, b[1] / 2, b[2] / 2, -2 * r * math.Cos(math.Pi*rng.Float64()), r * r}
	}
	return sections
}

func TestIIRKernels(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(1)
		for channels := 1; channels <= maxChannels; channels++ {
			for n := 1; n <= 2*maxFused+1; n++ {
				sections, src := stableSections(rng, n), noise(rng, (lap+3)*channels)
				for _, rectify := range []bool{false, true} {
					matchPortable(t, fmt.Sprintf("%d channels, %d sections", channels, n), len(src), func(dst []float64) {
						var f IIR
						f.Reset(sections, channels)
						f.Settle(src[:channels], rectify)
						if !f.Forward(dst, src[:channels], rectify) ||
							!f.Forward(dst[channels:], src[channels:], rectify) || !f.Backward(dst) {
							t.Fatal("finite input was rejected")
						}
					})
				}
			}
		}
	})
}

func TestIIRRejectsNonFinite(t *testing.T) {
	const channels = 15
	testkit.EachLevel(t, func(t *testing.T) {
		// The second has no feedback to carry a NaN, only zero coefficients.
		for _, section := range []Biquad{{0.5, 0.5, 0, -0.5, 0}, {B0: 1}} {
			for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
				src := noise(testkit.Rand(2), 300*channels)
				for at := len(src) - 1; at >= 0; at -= 293 {
					var f IIR
					f.Reset([]Biquad{section}, channels)
					x := slices.Clone(src)
					x[at] = bad
					if f.Forward(x, x, true) || f.phase != 0 || slices.Max(f.state) != 0 || slices.Min(f.state) != 0 {
						t.Fatalf("%v at %d was accepted or left the state %v", bad, at, f.state)
					}
				}
			}
		}
	})
}

func TestMovingKernels(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(3)
		for channels := 1; channels <= maxChannels; channels++ {
			src := noise(rng, 40*channels)
			for _, size := range []int{1, 2, 9, 50} {
				for _, rms := range []bool{false, true} {
					matchPortable(t, fmt.Sprintf("%d channels, window %d", channels, size), len(src), func(dst []float64) {
						var m Moving
						m.Reset(size, channels, rms)
						m.Forward(dst, src)
					})
				}
			}
		}
	})
}

func TestVarianceMatchesItsDefinition(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(6)
		for channels := 1; channels <= maxChannels; channels++ {
			src := noise(rng, 40*channels)
			for i := range src { // an offset, a spike, and a flat end
				src[i] = 1e9 + src[min(i, 25*channels)]
			}
			src[3*channels] = 1e15
			for _, size := range []int{1, 2, 9, 50} {
				want, window := make([]float64, len(src)), make([]float64, size)
				for i := range want {
					for j := range window {
						window[j] = src[max(i-j*channels, i%channels)] - 1e9
					}
					if slices.Min(window) < slices.Max(window) {
						want[i] = stat.PopVariance(window, nil)
					}
				}
				var v Variance
				v.Reset(size, channels)
				got, head := make([]float64, len(src)), 5*channels
				v.Forward(got[:head], src[:head])
				v.Forward(got[head:], src[head:])
				testkit.AllNear(t, fmt.Sprintf("%d channels, window %d", channels, size), got, want, 1e-11, 0)
			}
		}
	})
}

func TestResamplerKernels(t *testing.T) {
	const up, down, samples = 3, 2, 20
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(7)
		for channels := 1; channels <= maxChannels; channels++ {
			for half := up; half <= firBlock*up; half++ {
				taps, src := noise(rng, 2*half+1), noise(rng, samples*channels)
				matchPortable(t, fmt.Sprintf("%d channels, %d taps", channels, len(taps)), len(src)*up/down, func(dst []float64) {
					r := NewResampler(taps, up, down)
					r.Reset(channels)
					r.Finish(r.Append(dst[:0], src))
				})
			}
		}
	})
}

func TestDFTKernels(t *testing.T) {
	const hop = 3
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(4)
		for channels := 1; channels <= maxChannels; channels++ {
			for frames := 1; frames <= tileColumns+1; frames++ {
				taper, freqs := noise(rng, 1+rng.IntN(9)), noise(rng, 1+rng.IntN(5))
				src := noise(rng, ((frames-1)*hop+len(taper))*channels)
				root := rng.IntN(2) == 0
				matchPortable(t, fmt.Sprintf("%d channels, %d frames", channels, frames), len(freqs)*frames*channels,
					func(dst []float64) { NewDFT(taper, freqs).Transform(dst, src, channels, hop, root) })
			}
		}
	})
}

func TestBounded(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		for n := range 2*squaresBlock + 3 {
			if !Bounded(slices.Repeat([]float64{-bound}, n)) {
				t.Fatalf("%d values at the bound were rejected", n)
			}
			x := noise(testkit.Rand(5), n)
			for i := range x {
				for _, bad := range []float64{math.NaN(), math.Inf(-1), 1.01 * bound} {
					if x[i] = bad; Bounded(x) {
						t.Fatalf("%v at %d of %d was accepted", bad, i, n)
					}
				}
				x[i] = 1
			}
		}
	})
}
