// Package deferred lets a small package offer its kinds to package store at no cost
// to a program that never saves or loads. The linker drops a method that nothing
// calls, and with it the reflection that registering needs: a tenth of a program
// that only computes DTW.
package deferred

import "sync"

// Kinds registers some kinds with package store.
type Kinds interface{ RegisterKinds() }

var pending struct {
	sync.Mutex
	kinds []Kinds
}

// Add keeps kinds for the next [Run].
func Add(kinds Kinds) {
	pending.Lock()
	defer pending.Unlock()
	pending.kinds = append(pending.kinds, kinds)
}

// Run returns once all that was added is registered.
func Run() {
	pending.Lock()
	defer pending.Unlock()
	for _, kinds := range pending.kinds {
		kinds.RegisterKinds()
	}
	pending.kinds = nil
}
