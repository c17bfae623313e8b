package storetest

import (
	"encoding/binary"
	"hash/crc32"
	"iter"
)

// Value is a value of a file. This second reading of docs/model-format.md shares
// no code with package store, and takes only sound files.
type Value struct {
	Tag   byte
	Name  string   // of the field that it is in
	Data  []byte   // a scalar, the items of a string or an array, or the kind of a part
	Items []*Value // of a list or a record, or the one of a part
}

var (
	le          = binary.LittleEndian
	scalarSizes = map[byte]int{'b': 1, 'i': 8, 'd': 8}
	itemSizes   = map[byte]int{'s': 1, 'p': 1, 'I': 8, 'D': 8, 'F': 4}
)

// Body returns the body of a file.
func Body(file []byte) []byte { return file[20 : len(file)-4] }

// File returns the version 1 file of a body.
func File(body []byte) []byte {
	file := append(le.AppendUint64([]byte("\x89sEMG\r\n\x1a\x01\x00\x00\x00"), uint64(len(body))), body...)
	return le.AppendUint32(file, crc32.ChecksumIEEE(file))
}

// Parse returns the value that a file holds.
func Parse(file []byte) *Value {
	rest := append([]byte(nil), Body(file)...)
	take := func(n int) (b []byte) {
		b, rest = rest[:n:n], rest[n:]
		return b
	}
	count := func() int { return int(le.Uint32(take(4))) }
	var parse func(name string) *Value
	parse = func(name string) *Value {
		v := &Value{Tag: take(1)[0], Name: name}
		switch v.Tag {
		case 'b', 'i', 'd':
			v.Data = take(scalarSizes[v.Tag])
		case 'l':
			for range count() {
				v.Items = append(v.Items, parse(""))
			}
		case 'r':
			for range count() {
				v.Items = append(v.Items, parse(string(take(count()))))
			}
		case 'p':
			v.Data = take(count())
			v.Items = []*Value{parse("")}
		default:
			v.Data = take(count() * itemSizes[v.Tag])
		}
		return v
	}
	return parse("")
}

// File returns the file that holds v.
func (v *Value) File() []byte { return File(v.append(nil)) }

func (v *Value) append(b []byte) []byte {
	b = append(b, v.Tag)
	if size := itemSizes[v.Tag]; size > 0 {
		b = le.AppendUint32(b, uint32(len(v.Data)/size))
	} else if scalarSizes[v.Tag] == 0 {
		b = le.AppendUint32(b, uint32(len(v.Items)))
	}
	b = append(b, v.Data...)
	for _, item := range v.Items {
		if v.Tag == 'r' {
			b = append(le.AppendUint32(b, uint32(len(item.Name))), item.Name...)
		}
		b = item.append(b)
	}
	return b
}

// All yields v and every value within it.
func (v *Value) All() iter.Seq[*Value] {
	return func(yield func(*Value) bool) { v.walk(yield) }
}

func (v *Value) walk(yield func(*Value) bool) bool {
	more := yield(v)
	for _, item := range v.Items {
		more = more && item.walk(yield)
	}
	return more
}

// Field returns the first value within v that is a field of that name, or nil.
func (v *Value) Field(name string) *Value {
	for w := range v.All() {
		if w.Name == name {
			return w
		}
	}
	return nil
}

// SetInts replaces the numbers of an integer or an array of them.
func (v *Value) SetInts(numbers ...int64) {
	v.Data = nil
	for _, n := range numbers {
		v.Data = le.AppendUint64(v.Data, uint64(n))
	}
}
