package store

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
)

// An encoder appends values to out. Those that a file may not hold, such as a NaN,
// are left for the decoder to find.
type encoder struct {
	out   []byte
	depth int
}

var textMarshaler = reflect.TypeFor[encoding.TextMarshaler]()

// value writes v as a part if its type is registered, and otherwise as it is.
func (e *encoder) value(v reflect.Value) error {
	if e.depth++; e.depth > defaultDepth {
		return fmt.Errorf("it contains itself, or is nested over %d deep", defaultDepth)
	}
	defer func() { e.depth-- }()

	boxed := v.Kind() == reflect.Interface
	for ; ; v = v.Elem() {
		indirect := v.Kind() == reflect.Interface || v.Kind() == reflect.Pointer
		if indirect && v.IsNil() {
			return fmt.Errorf("the %v is nil, as in a model that is not trained", v.Type())
		}
		if k := kindOf(v.Type()); k != nil {
			return e.part(k, v)
		}
		if !indirect || v.Elem().Kind() == reflect.Interface {
			break
		}
	}
	if boxed {
		return fmt.Errorf("%v is not registered; see store.Register", v.Type())
	}
	return e.plain(v)
}

func (e *encoder) part(k *kind, v reflect.Value) error {
	e.text(tagPart, k.name)
	saved, err := k.save(v)
	if err == nil {
		err = e.plain(saved)
	}
	if err != nil {
		return within(k.name, err)
	}
	return nil
}

func (e *encoder) plain(v reflect.Value) error {
	switch {
	case v.CanInt() && v.Type().Implements(textMarshaler):
		text, err := v.Interface().(encoding.TextMarshaler).MarshalText()
		e.text(tagString, string(text))
		return err
	case v.CanInt():
		e.out = le.AppendUint64(append(e.out, tagInt), uint64(v.Int()))
	case v.CanFloat():
		e.out = le.AppendUint64(append(e.out, tagFloat), math.Float64bits(v.Float()))
	case v.Kind() == reflect.Bool:
		e.out = append(e.out, tagBool, 0)
		if v.Bool() {
			e.out[len(e.out)-1] = 1
		}
	case v.Kind() == reflect.String:
		e.text(tagString, v.String())
	case v.Kind() == reflect.Slice, v.Kind() == reflect.Array:
		return e.slice(v)
	case v.Kind() == reflect.Struct:
		return e.record(v)
	default:
		return fmt.Errorf("a file cannot hold a %v; see store.Register", v.Type())
	}
	return nil
}

func (e *encoder) counted(tag byte, n int) { e.out = le.AppendUint32(append(e.out, tag), uint32(n)) }

func (e *encoder) text(tag byte, s string) {
	e.counted(tag, len(s))
	e.out = append(e.out, s...)
}

func (e *encoder) slice(v reflect.Value) error {
	n, elem := v.Len(), v.Type().Elem()
	if int64(n) > math.MaxUint32 {
		return errors.New("a slice has too many values to count in 32 bits")
	}
	switch bare := kindOf(elem) == nil && !elem.Implements(textMarshaler); {
	case elem.Kind() == reflect.Uint8 && v.Kind() == reflect.Slice:
		e.text(tagString, string(v.Bytes()))
	case bare && reflect.Zero(elem).CanInt():
		e.counted(tagInts, n)
		for i := range n {
			e.out = le.AppendUint64(e.out, uint64(v.Index(i).Int()))
		}
	case bare && elem.Kind() == reflect.Float64:
		e.counted(tagFloats, n)
		for i := range n {
			e.out = le.AppendUint64(e.out, math.Float64bits(v.Index(i).Float()))
		}
	case bare && elem.Kind() == reflect.Float32:
		e.counted(tagFloat32s, n)
		for i := range n {
			e.out = le.AppendUint32(e.out, math.Float32bits(float32(v.Index(i).Float())))
		}
	default:
		e.counted(tagList, n)
		for i := range n {
			if err := e.value(v.Index(i)); err != nil {
				return within(strconv.Itoa(i), err)
			}
		}
	}
	return nil
}

func (e *encoder) record(v reflect.Value) error {
	fields, err := fieldsOf(v.Type())
	if err != nil {
		return err
	}
	e.counted(tagRecord, 0)
	countAt, count := len(e.out)-4, uint32(0)
	for i, f := range fields {
		value := v.Field(i)
		if f.optional && (value.IsZero() || value.Kind() == reflect.Slice && value.Len() == 0) {
			continue
		}
		e.out = append(le.AppendUint32(e.out, uint32(len(f.name))), f.name...)
		if err := e.value(value); err != nil {
			return within(f.name, err)
		}
		count++
	}
	le.PutUint32(e.out[countAt:], count)
	return nil
}
