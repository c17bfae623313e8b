//go:build noasm || !amd64

package wavefront

import "github.com/semg-go/semg/internal/cpu"

// Packing is a small part of a sweep, and has kernels only on amd64.

func transposeVector[T Float](cpu.Level, []T, []float64, Packing, tiles) bool { return false }
func exponentVector(_ cpu.Level, x []float64) (int, []float64)                { return 0, x }
