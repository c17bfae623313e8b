//go:build !noasm

package barneshut

import "github.com/semg-go/semg/internal/cpu"

func init() {
	families[cpu.AVX2] = kernel{8, repelAVX2}
	families[cpu.AVX512] = kernel{16, repelAVX512}
}
