// Package scratch helps hot paths reuse memory.
package scratch

import (
	"sync"
	"unsafe"
)

// Resize returns a slice of n elements, in the memory of s if it fits. The
// contents are unspecified.
func Resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n, max(n, 2*cap(s)))
}

// Aligned is Resize for a buffer that must begin on a cache line. The slice s
// must be nil or an earlier result.
func Aligned[T float32 | float64](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	const line = 64
	size := int(unsafe.Sizeof(T(0)))
	s = make([]T, max(n, 2*cap(s))+line/size)
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(s)))%line) / size
	return s[skip : skip+n]
}

// Pool lends workspaces, so that an immutable model can be shared between
// goroutines and still not allocate. Unlike sync.Pool it never drops one, so it
// belongs in a model and not in a global. The zero value is ready.
type Pool[T any] struct {
	mu   sync.Mutex
	free []*T
}

// Get returns a workspace that was put back, or a zero one.
func (p *Pool[T]) Get() *T {
	p.mu.Lock()
	defer p.mu.Unlock()
	if n := len(p.free); n > 0 {
		w := p.free[n-1]
		p.free = p.free[:n-1]
		return w
	}
	return new(T)
}

// Put returns a workspace to the pool.
func (p *Pool[T]) Put(w *T) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.free = append(p.free, w)
}
