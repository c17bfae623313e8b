//go:build !noasm

package neighbor

import "github.com/semg-go/semg/internal/cpu"

func init() {
	families[cpu.NEON] = [...]kernels{
		Squared:   {squaredVectorsNEON, squaredBoxesNEON},
		Manhattan: {manhattanVectorsNEON, manhattanBoxesNEON},
	}
}
