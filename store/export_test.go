package store

import (
	"maps"
	"slices"

	"github.com/semg-go/semg/internal/atomicfile"
	"github.com/semg-go/semg/internal/deferred"
)

var Replace = atomicfile.Replace

// Kinds returns the names that are registered so far.
func Kinds() []string {
	deferred.Run()
	registry.RLock()
	defer registry.RUnlock()
	return slices.Sorted(maps.Keys(registry.byName))
}
