package barneshut

import (
	"unsafe"

	"github.com/semg-go/semg/internal/cpu"
)

// tile has a lane for each of some points. Rows 0 to 2 are their coordinates, 3
// to 5 the force on them, and 6 their sum of mass × w.
type tile [7][16]float32

// kernel fills in the last four rows of the first lanes of a tile, from n sources.
type kernel struct {
	lanes int
	repel func(tile, sources *float32, n int)
}

// families has the kernel of each cpu.Level. The architectures that have assembly
// add theirs.
var families = [cpu.AVX512 + 1]kernel{cpu.Portable: {1, repelPortable}}

func repelPortable(first, sources *float32, n int) {
	t := (*tile)(unsafe.Pointer(first))
	var fx, fy, fz, total float32
	for _, s := range unsafe.Slice((*source)(unsafe.Pointer(sources)), n) {
		x, y, z := t[0][0]-s.at[0], t[1][0]-s.at[1], t[2][0]-s.at[2]
		w := 1 / (1 + x*x + y*y + z*z)
		total += s.mass * w
		push := s.mass * w * w
		fx, fy, fz = fx+push*x, fy+push*y, fz+push*z
	}
	t[3][0], t[4][0], t[5][0], t[6][0] = fx, fy, fz, total
}
