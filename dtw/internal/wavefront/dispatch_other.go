//go:build noasm || !(amd64 || arm64)

package wavefront

import "github.com/semg-go/semg/internal/cpu"

// This build has only the portable level, for which Advance calls neither.

func sweep64(cpu.Level, *call[float64]) {}
func sweep32(cpu.Level, *call[float32]) {}
