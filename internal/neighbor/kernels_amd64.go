//go:build !noasm

package neighbor

import "github.com/semg-go/semg/internal/cpu"

func init() {
	families[cpu.AVX2] = [...]kernels{
		Squared:   {squaredVectorsAVX2, squaredBoxesAVX2},
		Manhattan: {manhattanVectorsAVX2, manhattanBoxesAVX2},
	}
	families[cpu.AVX512] = [...]kernels{
		Squared:   {squaredVectorsAVX512, squaredBoxesAVX512},
		Manhattan: {manhattanVectorsAVX512, manhattanBoxesAVX512},
	}
}
