package c3d

import (
	"encoding/binary"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/internal/input"
)

// A processor is the kind of machine whose numbers a file has.
type processor byte

const (
	intel processor = 84 + iota
	dec             // little-endian integers and VAX floats
	mips            // big-endian
)

func (p processor) word(b []byte) uint16 {
	if p == mips {
		return binary.BigEndian.Uint16(b)
	}
	return binary.LittleEndian.Uint16(b)
}

func (p processor) float(b []byte) float64 {
	if p == intel {
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(b)))
	}
	bits := uint32(p.word(b))<<16 | uint32(p.word(b[2:]))
	if p == mips {
		return float64(math.Float32frombits(bits))
	}
	// A VAX float is 0.1f times 2^(e-128), or 0 if e is.
	exponent := int(bits >> 23 & 0xff)
	if exponent == 0 {
		return 0
	}
	return (1 - 2*float64(bits>>31)) * math.Ldexp(float64(bits&(1<<23-1)|1<<23), exponent-128-24)
}

// A parameter is an array of characters, bytes, words or floats.
type parameter struct {
	size int // of an element, or -1 for a character
	dims []byte
	data []byte
}

// parameters has each by GROUP:NAME.
type parameters struct {
	processor
	named map[string]parameter
}

// parseParameters reads a chain of records. Each has a name, the number of its
// group, which is negative for the group itself, and the distance to the next.
func parseParameters(b []byte) (ps parameters, whole bool) {
	ps = parameters{processor(b[3]), map[string]parameter{}}
	type member struct {
		group int8
		name  string
		parameter
	}
	var members []member
	groups := map[int8]string{}
	whole = true
	for b = b[4:]; len(b) >= 2 && b[0] != 0 && b[1] != 0; {
		length, group := max(int(int8(b[0])), -int(int8(b[0]))), int8(b[1]) // a negative length locks it
		if whole = len(b) >= length+4; !whole {
			break
		}
		name, rest := strings.ToUpper(input.Text(b[2:2+length])), b[2+length:]
		if group < 0 {
			groups[-group] = name
		} else if p, ok := parseParameter(rest[2:]); ok {
			members = append(members, member{group, name, p})
		} else {
			whole = false
			break
		}
		next := int(ps.word(rest))
		if next == 0 || next > len(rest) {
			break
		}
		b = rest[next:]
	}
	for _, m := range members {
		ps.named[groups[m.group]+":"+m.name] = m.parameter
	}
	return ps, whole
}

func parseParameter(b []byte) (p parameter, ok bool) {
	if len(b) < 2 || len(b) < 2+int(b[1]) {
		return p, false
	}
	p.size, p.dims, b = int(int8(b[0])), b[2:2+int(b[1])], b[2+int(b[1]):]
	size := int64(max(p.size, -p.size))
	for _, d := range p.dims {
		size = min(size*int64(d), math.MaxInt32)
	}
	if size > int64(len(b)) || !slices.Contains([]int{-1, 1, 2, 4}, p.size) {
		return p, false
	}
	p.data = b[:size]
	return p, true
}

// all yields a parameter and those that continue it beyond 255 elements, as
// LABELS2 does LABELS.
func (ps parameters) all(name string) iter.Seq[parameter] {
	return func(yield func(parameter) bool) {
		p, ok := ps.named[name]
		for n := 2; ok && yield(p); n++ {
			p, ok = ps.named[name+strconv.Itoa(n)]
		}
	}
}

// numbers returns the elements of a parameter. Words have no sign unless signed is set.
func (ps parameters) numbers(name string, signed bool) (values []float64) {
	for p := range ps.all(name) {
		for b := p.data; p.size > 0 && len(b) > 0; b = b[p.size:] {
			switch {
			case p.size == 4:
				values = append(values, ps.float(b))
			case p.size == 1:
				values = append(values, float64(b[0]))
			case signed:
				values = append(values, float64(int16(ps.word(b))))
			default:
				values = append(values, float64(ps.word(b)))
			}
		}
	}
	return values
}

func (ps parameters) number(name string, otherwise float64) float64 {
	return at(ps.numbers(name, false), 0, otherwise)
}

func (ps parameters) texts(name string) (texts []string) {
	for p := range ps.all(name) {
		if p.size == -1 && len(p.dims) > 0 && p.dims[0] > 0 {
			for text := range slices.Chunk(p.data, int(p.dims[0])) {
				texts = append(texts, input.Text(text))
			}
		}
	}
	return texts
}

func at[T any](values []T, i int, otherwise T) T {
	if i < len(values) {
		return values[i]
	}
	return otherwise
}
