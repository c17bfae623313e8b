package store

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// A field is what the tag of a struct's field says.
type field struct {
	name     string
	optional bool
}

// fieldsOf returns the fields of a struct, in order. One without a tag is an
// error, since it would be lost.
func fieldsOf(t reflect.Type) ([]field, error) {
	fields := make([]field, t.NumField())
	for i := range fields {
		f := t.Field(i)
		name, optional := strings.CutSuffix(f.Tag.Get("store"), ",optional")
		if name == "" || !f.IsExported() {
			return nil, fmt.Errorf("%v is not registered, and its field %s is not exported with a store tag; see store.Register", t, f.Name)
		}
		if strings.Contains(name, ",") || indexOf(fields, name) >= 0 {
			return nil, fmt.Errorf("the tag %q of %v is malformed or used twice", name, t)
		}
		fields[i] = field{name, optional}
	}
	return fields, nil
}

func indexOf(fields []field, name string) int {
	return slices.IndexFunc(fields, func(f field) bool { return f.name == name })
}
