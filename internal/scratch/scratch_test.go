package scratch

import (
	"testing"
	"unsafe"
)

func TestAlignedBeginsOnACacheLine(t *testing.T) {
	var s []float32
	for n := 1; n < 300; n += 7 {
		if s = Aligned(s, n); len(s) != n || uintptr(unsafe.Pointer(&s[0]))%64 != 0 {
			t.Fatalf("%d elements at %p, want %d on a cache line", len(s), s, n)
		}
	}
}

func TestMemoryIsReused(t *testing.T) {
	var pool Pool[[]int]
	first, second := pool.Get(), pool.Get()
	if first == second {
		t.Fatal("one workspace was lent twice")
	}
	*first = Resize(*first, 10)
	pool.Put(first)
	allocs := testing.AllocsPerRun(5, func() {
		w := pool.Get()
		*w = Resize(Resize(*w, 3), 10)
		pool.Put(w)
	})
	if allocs != 0 {
		t.Errorf("%v allocations", allocs)
	}
}
