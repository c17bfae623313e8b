package feature

import (
	"fmt"
	"sync"

	"github.com/semg-go/semg/store"
)

// registered has each caller's feature under its key.
var registered sync.Map

// Register lets package store save and load a model that has f among its features.
// A file holds only the feature's names, so both the program that saves and the one
// that loads must call it. Give a function that differs, if only in a parameter,
// other names: a later call with the same ones replaces this.
func Register[F PerChannel | Custom](f F) { registered.Store(keyOf(f), f) }

func keyOf[F PerChannel | Custom](f F) string {
	return fmt.Sprintf("%T %q", f, Feature(f).names(1))
}

// lookUp returns the registered feature that has the names of f.
func lookUp[F PerChannel | Custom](f F, names ...string) (F, error) {
	found, ok := registered.Load(keyOf(f))
	if !ok {
		return f, fmt.Errorf("%w: this program has no feature %.80q; give it to feature.Register first", store.ErrKind, names)
	}
	_, err := found.(Feature).shape(1)
	return found.(F), err
}
