package store

import (
	"fmt"
	"reflect"
	"sync"

	"github.com/semg-go/semg/emg"
)

// A kind is a registered type.
type kind struct {
	name       string
	typ, saved reflect.Type
	save, load func(reflect.Value) (reflect.Value, error)
}

var registry = struct {
	sync.RWMutex
	byName map[string]*kind
	byType map[reflect.Type]*kind
}{byName: map[string]*kind{}, byType: map[reflect.Type]*kind{}}

// Register lets values of the concrete type T be saved under the name of a kind,
// alone or inside other models. Call it from an init function, with a name that
// begins with your own package's and never changes.
//
// S is what the file holds, usually a tagged struct. The function save makes one
// from a T, which is never a nil pointer. The function load makes the T again, and
// must check that the values agree, for they come from a file. Either may be nil
// if a Go conversion does its work.
//
// Registering never fails. If a name or a type is registered twice, that is the
// error of saving or loading it.
func Register[T, S any](name string, save func(T) (S, error), load func(S) (T, error)) {
	k := &kind{name: name, typ: reflect.TypeFor[T](), saved: reflect.TypeFor[S]()}
	k.save, k.load = conversion(k.saved), conversion(k.typ)
	if save != nil {
		k.save = reflected(save)
	}
	if load != nil {
		k.load = reflected(load)
	}
	register(k)
}

func register(k *kind) {
	registry.Lock()
	defer registry.Unlock()
	for _, other := range []*kind{registry.byName[k.name], registry.byType[k.typ]} {
		if other == nil {
			continue
		}
		err := fmt.Errorf("%w: %v is registered as %q, and %v as %q; register each type and each name once",
			emg.ErrConfig, other.typ, other.name, k.typ, k.name)
		k.save = func(reflect.Value) (reflect.Value, error) { return reflect.Value{}, err }
		k.load = func(reflect.Value) (reflect.Value, error) { return reflect.Value{}, fmt.Errorf("%w: %w", ErrKind, err) }
		spoiled := *other
		spoiled.save, spoiled.load = k.save, k.load
		registry.byName[other.name], registry.byType[other.typ] = &spoiled, &spoiled
	}
	registry.byName[k.name], registry.byType[k.typ] = k, k
}

func reflected[From, To any](f func(From) (To, error)) func(reflect.Value) (reflect.Value, error) {
	return func(v reflect.Value) (reflect.Value, error) {
		from, _ := reflect.TypeAssert[From](v)
		to, err := f(from)
		return reflect.ValueOf(&to).Elem(), err
	}
}

func conversion(to reflect.Type) func(reflect.Value) (reflect.Value, error) {
	return func(v reflect.Value) (reflect.Value, error) {
		if v.Kind() != to.Kind() || !v.CanConvert(to) {
			return v, fmt.Errorf("%w: %v does not convert to %v; give Register a function that does", emg.ErrConfig, v.Type(), to)
		}
		return v.Convert(to), nil
	}
}

func kindNamed(name string) *kind {
	registry.RLock()
	defer registry.RUnlock()
	return registry.byName[name]
}

func kindOf(t reflect.Type) *kind {
	registry.RLock()
	defer registry.RUnlock()
	return registry.byType[t]
}
