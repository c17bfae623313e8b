package lsl

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/internal/binnum"
)

// A sample is one of these tags, a float64 of its time if it is stamped, and its values.
// One that is not stamped comes a period after the one before. A string is the width of
// its length in a byte, that length, and its bytes.
const (
	tagFollows = 1
	tagStamped = 2
)

// A Chunk is samples as their sender stamped them.
type Chunk struct {
	Times   []float64 // one for each sample, in seconds on the sender's clock
	Values  []float64 // the channels of each sample side by side; nil for a stream of strings
	Strings []string  // likewise, for such a stream
	// Correction, added to a time, gives it on the [Clock] of this process.
	Correction float64

	stamped []bool // the time was sent, and not deduced
	first   bool   // of its connection
}

func (c *Chunk) reset() {
	*c = Chunk{Times: c.Times[:0], Values: c.Values[:0], Strings: c.Strings[:0], stamped: c.stamped[:0]}
}

// A decoder makes samples of the bytes of a connection.
type decoder struct {
	stream  Stream
	number  binnum.Type
	order   binary.ByteOrder
	pending []byte
	last    float64           // time
	known   map[string]string // so that a marker that recurs is allocated once
}

func newDecoder(s Stream, bigEndian bool) *decoder {
	d := &decoder{stream: s, order: binary.LittleEndian, known: make(map[string]string)}
	if d.number = (binnum.Type{Kind: binnum.Int, Size: typeSizes[s.Values], BigEndian: bigEndian}); s.Values <= Float64 {
		d.number.Kind = binnum.Float
	}
	if bigEndian {
		d.order = binary.BigEndian
	}
	return d
}

// decode adds p to the pending bytes, and moves up to limit whole samples of them to c.
func (d *decoder) decode(c *Chunk, p []byte, limit int) (err error) {
	d.pending = append(d.pending, p...)
	rest := d.pending
	for n := 0; len(rest) > 0 && len(c.Times) < limit; rest = rest[n:] {
		if n, err = d.sample(c, rest); n == 0 {
			break
		}
	}
	if len(rest) < len(d.pending) {
		d.pending = append(d.pending[:0], rest...)
	}
	return err
}

// sample takes the sample that p begins with, and returns its size, or 0 if it is not whole.
func (d *decoder) sample(c *Chunk, p []byte) (size int, err error) {
	at, head := d.last+d.stream.period(), 1
	switch {
	case p[0] == tagFollows:
	case p[0] != tagStamped:
		return 0, fmt.Errorf("%w: a sample begins with the byte %d, and not with 1 or 2", device.ErrFormat, p[0])
	case len(p) < 9:
		return 0, nil
	default:
		at, head = math.Float64frombits(d.order.Uint64(p[1:])), 9
	}
	if d.stream.Values == String {
		if size, err = d.strings(nil, p[head:]); size == 0 {
			return 0, err
		}
		_, _ = d.strings(c, p[head:]) // as it has just done
	} else {
		if size = d.stream.Channels * d.number.Size; len(p) < head+size {
			return 0, nil
		}
		c.Values = d.number.Append(c.Values, p[head:head+size])
	}
	d.last, c.Times, c.stamped = at, append(c.Times, at), append(c.stamped, head > 1)
	return head + size, nil
}

// strings returns the size of a sample's strings or 0, and adds them to c unless that is nil.
func (d *decoder) strings(c *Chunk, p []byte) (size int, err error) {
	text := 0
	for range d.stream.Channels {
		if len(p) <= size {
			return 0, nil
		}
		width := int(p[size])
		if width != 1 && width != 2 && width != 4 && width != 8 {
			return 0, fmt.Errorf("%w: the length of a string has %d bytes, and not 1, 2, 4 or 8", device.ErrFormat, width)
		}
		if size += 1 + width; len(p) < size {
			return 0, nil
		}
		n := d.length(p[size-width : size])
		if n > uint64(maxText-text) {
			return 0, fmt.Errorf("%w: a string of %d bytes; a sample may have %d", device.ErrFormat, n, maxText)
		}
		if size, text = size+int(n), text+int(n); len(p) < size {
			return 0, nil
		}
		if c != nil {
			c.Strings = append(c.Strings, d.intern(p[size-int(n):size]))
		}
	}
	return size, nil
}

func (d *decoder) length(p []byte) (n uint64) {
	for i := range p {
		if !d.number.BigEndian {
			i = len(p) - 1 - i
		}
		n = n<<8 | uint64(p[i])
	}
	return n
}

func (d *decoder) intern(p []byte) string {
	text, ok := d.known[string(p)]
	if !ok {
		if text = string(p); len(text) <= 256 && len(d.known) < 1024 {
			d.known[text] = text
		}
	}
	return text
}

func appendStamp(dst []byte, at float64) []byte {
	return binary.LittleEndian.AppendUint64(append(dst, tagStamped), math.Float64bits(at))
}

// appendValues reports whether every value fits the type. Integers are rounded.
func appendValues(dst []byte, t ValueType, values []float64) (_ []byte, fits bool) {
	le, size, fits := binary.LittleEndian, typeSizes[t], true
	switch t {
	case Float32:
		for _, x := range values {
			dst, fits = le.AppendUint32(dst, math.Float32bits(float32(x))), fits && (!(math.Abs(x) > math.MaxFloat32) || math.IsInf(x, 0))
		}
	case Float64:
		for _, x := range values {
			dst = le.AppendUint64(dst, math.Float64bits(x))
		}
	default:
		bound := math.Ldexp(1, 8*size-1)
		for _, x := range values {
			x = math.Round(x)
			dst, fits = le.AppendUint64(dst, uint64(int64(x)))[:len(dst)+size], fits && x >= -bound && x < bound
		}
	}
	return dst, fits
}

func appendStrings(dst []byte, values []string) []byte {
	for _, text := range values {
		if len(text) < 256 {
			dst = append(dst, 1, byte(len(text)))
		} else {
			dst = binary.LittleEndian.AppendUint32(append(dst, 4), uint32(len(text)))
		}
		dst = append(dst, text...)
	}
	return dst
}

const patternTime = 123456.789

// testPattern returns the two samples that begin a connection, by which a reader can tell
// that it decodes them rightly.
func testPattern(s Stream) (c Chunk) {
	for _, offset := range []int64{4, 2} {
		c.Times = append(c.Times, patternTime)
		for channel := range int64(s.Channels) {
			sign := 1 - channel%2*2
			if s.Values == String {
				c.Strings = append(c.Strings, strconv.FormatInt(sign*(channel+10), 10))
				continue
			}
			n := channel + offset + [...]int64{Float64: 1<<24 + 1, Int8: 1, Int16: 1<<8 + 1, Int32: 1<<16 + 1, Int64: 1<<31 + 1}[s.Values]
			if s.Values == Int8 { // no other type is outgrown within maxChannels
				n %= math.MaxInt8
			}
			c.Values = append(c.Values, float64(sign)*float64(n))
		}
	}
	return c
}

func appendTestPattern(dst []byte, s Stream) []byte {
	c := testPattern(s)
	for i, at := range c.Times {
		if dst = appendStamp(dst, at); s.Values == String {
			dst = appendStrings(dst, c.Strings[i*s.Channels:][:s.Channels])
		} else {
			dst, _ = appendValues(dst, s.Values, c.Values[i*s.Channels:][:s.Channels]) // they fit
		}
	}
	return dst
}

// headerValue returns the value of a field in lines of "Name: value", or "".
func headerValue(header, name string) string {
	for line := range strings.Lines(header) {
		line, _, _ = strings.Cut(line, ";")
		if key, value, ok := strings.Cut(line, ":"); ok && strings.EqualFold(strings.TrimSpace(key), name) {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
