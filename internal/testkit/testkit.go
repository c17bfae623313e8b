// Package testkit holds what the tests of several packages share.
package testkit

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
)

// Shared returns the path of a file or folder, given with slashes, in the
// folder of recordings and reference values that SEMG_SHARED names. It skips
// the test if the variable is unset, and fails it if the file is missing.
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	root := os.Getenv("SEMG_SHARED")
	if root == "" {
		tb.Skipf("SEMG_SHARED is not set, so %s is not at hand", name)
	}
	path := filepath.Join(root, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		tb.Fatalf("SEMG_SHARED is set, but: %v", err)
	}
	return path
}

// EachLevel runs test once with each kernel family that the machine has. The
// choice is process-wide, so the test must not be parallel.
func EachLevel(t *testing.T, test func(t *testing.T)) {
	t.Helper()
	for _, level := range cpu.Levels() {
		t.Run(level.String(), func(t *testing.T) {
			defer cpu.Use(level)()
			test(t)
		})
	}
}

// Rand returns a seeded generator.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Noise returns standard normal samples.
func Noise(rng *rand.Rand, samples, channels int, rate float64) emg.Signal {
	s := emg.Signal{Data: make([]float64, samples*channels), Channels: channels, Rate: rate}
	for i := range s.Data {
		s.Data[i] = rng.NormFloat64()
	}
	return s
}

// Near reports whether got is within abs + rel*|want| of want. NaN is near
// nothing, and an infinity only itself.
func Near(got, want, rel, abs float64) bool {
	return got == want || !math.IsInf(want, 0) && math.Abs(got-want) <= abs+rel*math.Abs(want)
}

// AllNear ends the test unless each value of got is Near that of want.
func AllNear(tb testing.TB, what string, got, want []float64, rel, abs float64) {
	tb.Helper()
	if len(got) != len(want) {
		tb.Fatalf("%s: got %d values, want %d", what, len(got), len(want))
	}
	for i := range want {
		if !Near(got[i], want[i], rel, abs) {
			tb.Fatalf("%s[%d] = %v, want %v", what, i, got[i], want[i])
		}
	}
}

// NoError ends the test if err is not nil.
func NoError(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// IsError fails the test unless err wraps cause and its text has every phrase.
func IsError(tb testing.TB, err, cause error, phrases ...string) {
	tb.Helper()
	if !errors.Is(err, cause) {
		tb.Errorf("got error %v, want one that wraps %q", err, cause)
		return
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			tb.Errorf("error %q does not mention %q", err, phrase)
		}
	}
}
