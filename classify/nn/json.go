package nn

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
)

// MarshalJSON writes each layer as an object whose only key is its type.
func (ls Layers) MarshalJSON() ([]byte, error) {
	tagged := make([]map[string]Layer, len(ls))
	for i, l := range ls {
		kind, err := kindOf(l)
		if err != nil {
			return nil, err
		}
		tagged[i] = map[string]Layer{kind: l}
	}
	return json.Marshal(tagged)
}

// UnmarshalJSON reads what MarshalJSON writes. A type or a field that this
// version does not know is an error.
func (ls *Layers) UnmarshalJSON(text []byte) error {
	var tagged []map[string]json.RawMessage
	if err := json.Unmarshal(text, &tagged); err != nil {
		return fmt.Errorf("%w: %w", ErrFormat, err)
	}
	var layers Layers
	for i, object := range tagged {
		if len(object) != 1 {
			return fmt.Errorf("%w: layer %d has %d types", ErrFormat, i, len(object))
		}
		for name, fields := range object {
			k := slices.IndexFunc(kinds, func(kind Layer) bool { return reflect.TypeOf(kind).Name() == name })
			if k < 0 {
				return fmt.Errorf("%w: layer %d is of the unknown type %q", ErrFormat, i, name)
			}
			l, decoder := reflect.New(reflect.TypeOf(kinds[k])), json.NewDecoder(bytes.NewReader(fields))
			decoder.DisallowUnknownFields()
			if err := decoder.Decode(l.Interface()); errors.Is(err, ErrFormat) {
				return err
			} else if err != nil {
				return fmt.Errorf("%w: layer %d: %w", ErrFormat, i, err)
			}
			layers = append(layers, l.Elem().Interface().(Layer))
		}
	}
	*ls = layers
	return nil
}
