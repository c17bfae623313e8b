//go:build !noasm

package barneshut

import "github.com/semg-go/semg/internal/cpu"

func init() { families[cpu.NEON] = kernel{4, repelNEON} }
