package store

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/semg-go/semg/emg"
)

// A decoder takes values from the front of a body. It makes room for a value only
// once it has the bytes of it.
type decoder struct {
	rest            []byte
	depth, maxDepth int
}

var errOverrun = errors.New("a value is longer than the rest of the file")

// decode sets v, which is zero, to the value that a body holds.
func decode(body []byte, v reflect.Value, maxDepth int) error {
	d := decoder{rest: body, maxDepth: maxDepth}
	if err := d.value(v); err != nil {
		return err
	}
	if len(d.rest) > 0 {
		return fmt.Errorf("%d bytes of the body are no part of the model", len(d.rest))
	}
	return nil
}

func (d *decoder) take(n int) ([]byte, error) {
	if n > len(d.rest) {
		return nil, errOverrun
	}
	taken := d.rest[:n]
	d.rest = d.rest[n:]
	return taken, nil
}

// count reads a number of items that take at least size bytes each.
func (d *decoder) count(size int) (int, error) {
	b, err := d.take(4)
	if err != nil || int64(le.Uint32(b)) > int64(len(d.rest)/size) {
		return 0, errOverrun
	}
	return int(le.Uint32(b)), nil
}

// items reads a count, and that many items of size bytes.
func (d *decoder) items(size int) ([]byte, error) {
	n, err := d.count(size)
	if err != nil {
		return nil, err
	}
	return d.take(n * size)
}

// value reads a part, or a value that was saved as it is. If the type of that has
// been registered since, it is taken as the saved form.
func (d *decoder) value(v reflect.Value) error {
	if d.depth++; d.depth > d.maxDepth {
		return fmt.Errorf("%w: nested over %d deep; raise Limits.Depth", ErrLimit, d.maxDepth)
	}
	defer func() { d.depth-- }()
	if len(d.rest) > 0 && d.rest[0] == tagPart {
		d.rest = d.rest[1:]
		return d.part(v)
	}
	for v.Kind() == reflect.Pointer && kindOf(v.Type()) == nil {
		v = allocate(v)
	}
	if k := kindOf(v.Type()); k != nil {
		return k.decode(d, v)
	}
	return d.plain(v)
}

// allocate points v at a new value, and returns that.
func allocate(v reflect.Value) reflect.Value {
	v.Set(reflect.New(v.Type().Elem()))
	return v.Elem()
}

func (d *decoder) part(v reflect.Value) error {
	name, err := d.items(1)
	if err != nil {
		return err
	}
	k := kindNamed(string(name))
	if k == nil {
		return fmt.Errorf("%w: it holds the kind %.80q, which this program does not know; import the package that registers it, or upgrade that", ErrKind, name)
	}
	wanted := v.Type()
	for !k.typ.AssignableTo(v.Type()) {
		if v.Kind() != reflect.Pointer {
			return fmt.Errorf("%w: it holds %v, not %v", ErrKind, k.typ, wanted)
		}
		v = allocate(v)
	}
	if err := k.decode(d, v); err != nil {
		return within(k.name, err)
	}
	return nil
}

// decode reads the saved form of k, and sets v to what it stands for.
func (k *kind) decode(d *decoder, v reflect.Value) error {
	saved := reflect.New(k.saved).Elem()
	if err := d.plain(saved); err != nil {
		return err
	}
	loaded, err := k.load(saved)
	if err != nil {
		return err
	}
	v.Set(loaded)
	return nil
}

func (d *decoder) plain(v reflect.Value) error {
	if v.Kind() == reflect.Array {
		return d.fixed(v)
	}
	b, err := d.take(1)
	if err != nil {
		return err
	}
	switch tag, kind := b[0], v.Kind(); {
	case tag == tagBool && kind == reflect.Bool:
		return d.scalar(v, 1, setBool)
	case tag == tagInt:
		return d.scalar(v, 8, setInt)
	case tag == tagFloat:
		return d.scalar(v, 8, setFloat)
	case tag == tagString:
		return d.text(v)
	case tag == tagInts && kind == reflect.Slice:
		return d.array(v, 8, setInt)
	case tag == tagFloats && kind == reflect.Slice:
		return d.array(v, 8, setFloat)
	case tag == tagFloat32s && kind == reflect.Slice:
		return d.array(v, 4, setFloat)
	case tag == tagList && kind == reflect.Slice:
		return d.list(v)
	case tag == tagRecord && kind == reflect.Struct:
		return d.record(v)
	default:
		return errMismatch(tag, v)
	}
}

// fixed reads an array, which a file holds as it does a slice.
func (d *decoder) fixed(v reflect.Value) error {
	items := reflect.New(reflect.SliceOf(v.Type().Elem())).Elem()
	if err := d.plain(items); err != nil {
		return err
	}
	if items.Len() != v.Len() {
		return fmt.Errorf("%w: %d values, not %d", emg.ErrLength, items.Len(), v.Len())
	}
	reflect.Copy(v, items)
	return nil
}

func errMismatch(tag byte, v reflect.Value) error {
	return fmt.Errorf("%w: it holds a value of type %q, not %v", ErrKind, tag, v.Type())
}

func (d *decoder) scalar(v reflect.Value, size int, set func(reflect.Value, []byte) error) error {
	b, err := d.take(size)
	if err != nil {
		return err
	}
	return set(v, b)
}

func setBool(v reflect.Value, b []byte) error {
	if b[0] > 1 {
		return fmt.Errorf("%d is neither true nor false", b[0])
	}
	v.SetBool(b[0] == 1)
	return nil
}

func setInt(v reflect.Value, b []byte) error {
	n := int64(le.Uint64(b))
	if !v.CanInt() {
		return errMismatch(tagInt, v)
	}
	if v.OverflowInt(n) {
		return fmt.Errorf("%d does not fit the %d bits of %v", n, v.Type().Bits(), v.Type())
	}
	v.SetInt(n)
	return nil
}

func setFloat(v reflect.Value, b []byte) error {
	x := float64(math.Float32frombits(le.Uint32(b)))
	if len(b) == 8 {
		x = math.Float64frombits(le.Uint64(b))
	}
	if !v.CanFloat() {
		return errMismatch(tagFloat, v)
	}
	if x*0 != 0 || v.OverflowFloat(x) {
		return fmt.Errorf("%w: %v", emg.ErrNonFinite, x)
	}
	v.SetFloat(x)
	return nil
}

func (d *decoder) text(v reflect.Value) error {
	text, err := d.items(1)
	if err != nil {
		return err
	}
	switch named, ok := v.Addr().Interface().(encoding.TextUnmarshaler); {
	case ok && v.CanInt():
		return named.UnmarshalText(slices.Clone(text))
	case v.Kind() == reflect.String:
		v.SetString(string(text))
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		v.SetBytes(append([]byte(nil), text...))
	default:
		return errMismatch(tagString, v)
	}
	return nil
}

func (d *decoder) array(v reflect.Value, size int, set func(reflect.Value, []byte) error) error {
	b, err := d.items(size)
	if err != nil || len(b) == 0 {
		return err
	}
	// Elements of another type could be much larger than their bytes.
	if err := set(reflect.New(v.Type().Elem()).Elem(), b[:size]); err != nil {
		return within("0", err)
	}
	n := len(b) / size
	v.Set(reflect.MakeSlice(v.Type(), n, n))
	for i := range n {
		if err := set(v.Index(i), b[i*size:][:size]); err != nil {
			return within(strconv.Itoa(i), err)
		}
	}
	return nil
}

func (d *decoder) list(v reflect.Value) error {
	n, err := d.count(1)
	if err != nil {
		return err
	}
	for i := range n {
		v.Grow(1)
		v.SetLen(i + 1)
		if err := d.value(v.Index(i)); err != nil {
			return within(strconv.Itoa(i), err)
		}
	}
	return nil
}

func (d *decoder) record(v reflect.Value) error {
	fields, err := fieldsOf(v.Type())
	if err != nil {
		return fmt.Errorf("%w: %w", ErrKind, err)
	}
	n, err := d.count(1)
	if err != nil {
		return err
	}
	seen := make([]bool, len(fields))
	for range n {
		name, err := d.items(1)
		if err != nil {
			return err
		}
		i := indexOf(fields, string(name))
		if i < 0 {
			return fmt.Errorf("%w, or of another kind: %v has no field %.80q", ErrNewer, v.Type(), name)
		}
		if seen[i] {
			return fmt.Errorf("the field %q comes twice", name)
		}
		seen[i] = true
		if err := d.value(v.Field(i)); err != nil {
			return within(fields[i].name, err)
		}
	}
	for i, f := range fields {
		if !seen[i] && !f.optional {
			return fmt.Errorf("the field %q is missing", f.name)
		}
	}
	return nil
}
