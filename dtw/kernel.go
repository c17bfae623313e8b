package dtw

import (
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
)

// Kernel is an instruction set to compute with. Kernels differ in speed, and in
// the rounding of a distance's last bits; paths are the same on all.
type Kernel int

// The kernels. [Kernels] lists those that the machine has.
const (
	Fastest  Kernel = 0
	Portable        = Kernel(cpu.Portable + 1)
	NEON            = Kernel(cpu.NEON + 1)
	AVX2            = Kernel(cpu.AVX2 + 1)
	AVX512          = Kernel(cpu.AVX512 + 1)
)

// Kernels returns the kernels that this machine and build can run, slowest
// first.
func Kernels() []Kernel {
	var kernels []Kernel
	for _, level := range cpu.Levels() {
		kernels = append(kernels, Kernel(level+1))
	}
	return kernels
}

func (k Kernel) String() string {
	switch {
	case k == Fastest:
		return "fastest"
	case k < Fastest || k > AVX512:
		return fmt.Sprintf("Kernel(%d)", int(k))
	}
	return k.level().String()
}

func (k Kernel) level() cpu.Level {
	if k == Fastest {
		return cpu.Active()
	}
	return cpu.Level(k - 1)
}

func (k Kernel) validate() error {
	if k < Fastest || k > AVX512 || k != Fastest && !cpu.Has(k.level()) {
		return fmt.Errorf("%w: kernel %v cannot run here; choose among %v", emg.ErrConfig, k, Kernels())
	}
	return nil
}
