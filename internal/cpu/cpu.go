// Package cpu chooses among the vector kernels at run time.
package cpu

import (
	"slices"
	"sync/atomic"
)

// Level is a family of kernels.
type Level int32

// The kernel families.
const (
	Portable Level = iota // plain Go
	NEON                  // arm64
	AVX2                  // amd64 with AVX2 and FMA
	AVX512                // AVX2, and AVX-512 F, DQ, BW and VL
)

func (l Level) String() string { return [...]string{"portable", "neon", "avx2", "avx512"}[l] }

var (
	levels = append([]Level{Portable}, detect()...)
	active atomic.Int32
)

func init() { active.Store(int32(levels[len(levels)-1])) }

// Levels returns the families that this machine and build can run, slowest
// first.
func Levels() []Level { return slices.Clone(levels) }

// Has reports whether l is among Levels.
func Has(l Level) bool { return slices.Contains(levels, l) }

// Active returns the family that kernels should use: the fastest, unless Use
// has chosen another.
func Active() Level { return Level(active.Load()) }

// Use makes l, which must be one of Levels, the active family for the whole
// process until restore is called. It is for tests and benchmarks.
func Use(l Level) (restore func()) {
	old := active.Swap(int32(l))
	return func() { active.Store(old) }
}
