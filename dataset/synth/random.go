package synth

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
)

// A purpose keeps the random draws for one thing apart from those for another.
type purpose byte

const (
	armDraws purpose = iota
	gestureDraws
	sittingDraws
	dayDraws
	driftDraws
	faultDraws
)

// source returns the generator for the i-th thing of its kind. ChaCha8 makes
// the streams of neighbouring seeds unrelated.
func source(seed uint64, kind purpose, i uint64) *rand.Rand {
	key := [32]byte{16: byte(kind)}
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], i)
	return rand.New(rand.NewChaCha8(key))
}

// between draws uniformly from [lo, hi).
func between(rng *rand.Rand, lo, hi float64) float64 { return lo + (hi-lo)*rng.Float64() }

// factor draws a log-normal multiplier with median 1, cut off at two deviations.
func factor(rng *rand.Rand, sigma float64) float64 {
	return math.Exp(sigma * max(-2, min(2, rng.NormFloat64())))
}
