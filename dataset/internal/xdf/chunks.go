package xdf

import (
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/internal/binnum"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/numeric"
)

// A stream is what one outlet sent.
type stream struct {
	Name     string  `xml:"name"`
	Type     string  `xml:"type"`
	Channels int     `xml:"channel_count"`
	Rate     float64 `xml:"nominal_srate"` // 0 if it is irregular
	Format   string  `xml:"channel_format"`
	Desc     []struct {
		Label string `xml:"label"`
		Unit  string `xml:"unit"`
		Type  string `xml:"type"`
	} `xml:"desc>channels>channel"`

	id      uint32
	typ     binnum.Type // not valid for strings
	raw     []byte      // the numbers, as stored
	texts   []string    // one for each sample of strings
	times   []float64
	offsets []offset
}

// An offset is what was to be added to a stream's clock at one of its times.
type offset struct{ time, value float64 }

var types = map[string]binnum.Type{
	"int8": {Kind: binnum.Int, Size: 1}, "int16": {Kind: binnum.Int, Size: 2}, "int32": {Kind: binnum.Int, Size: 4}, "int64": {Kind: binnum.Int, Size: 8},
	"float32": {Kind: binnum.Float, Size: 4}, "double64": {Kind: binnum.Float, Size: 8}, "string": {},
}

// The tags of the chunks that are read.
const (
	headerTag  = 2
	samplesTag = 3
	offsetTag  = 4
)

var le = binary.LittleEndian

func malformed(format string, args ...any) error {
	return fmt.Errorf("%w: %s", input.ErrFormat, fmt.Sprintf(format, args...))
}

var errCut = fmt.Errorf("%w: it ends inside an XDF chunk; a Reader gives the samples before that", input.ErrTruncated)

// count reads a number that follows its own size in bytes.
func count(b []byte) (n int64, rest []byte, ok bool) {
	if len(b) == 0 || b[0] != 1 && b[0] != 4 && b[0] != 8 || len(b) <= int(b[0]) {
		return 0, nil, false
	}
	var word [8]byte
	copy(word[:], b[1:1+b[0]])
	return int64(min(le.Uint64(word[:]), math.MaxInt64)), b[1+b[0]:], true
}

// readStreams reads a whole file. With errCut it returns what came before the cut.
func readStreams(f *format.File) (streams []*stream, err error) {
	byID := map[uint32]*stream{}
	var chunk []byte
	for _, err = f.Discard(len("XDF:")); err == nil; {
		if chunk, err = readChunk(f, chunk); err != nil || len(chunk) < 6 {
			continue
		}
		tag, id, body := le.Uint16(chunk), le.Uint32(chunk[2:]), chunk[6:]
		switch s := byID[id]; {
		case tag < headerTag || tag > offsetTag:
		case (tag == headerTag) != (s == nil):
			err = malformed("XDF stream %d has no header before its samples, or has two", id)
		case tag == headerTag:
			if s, err = parseHeader(id, body, f.Budget); err == nil {
				byID[id], streams = s, append(streams, s)
			}
		case tag == samplesTag:
			err = s.addSamples(body, f.Budget)
		case len(body) >= 16:
			if o := (offset{math.Float64frombits(le.Uint64(body)), math.Float64frombits(le.Uint64(body[8:]))}); numeric.Finite(o.time + o.value) {
				s.offsets, err = append(s.offsets, o), f.Budget.Reserve(1, 64)
			}
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return streams, err
}

func readChunk(f *format.File, dst []byte) ([]byte, error) {
	head, err := f.Peek(9)
	if len(head) == 0 || err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	size, rest, ok := count(head)
	if !ok && err != nil {
		return nil, errCut
	}
	if !ok {
		return nil, malformed("an XDF chunk gives its length in %d bytes", head[0])
	}
	if err := f.Budget.Check(size, 2); err != nil {
		return nil, fmt.Errorf("an XDF chunk of %d bytes: %w", size, err)
	}
	_, _ = f.Discard(len(head) - len(rest)) // they have been peeked at
	if dst, err = input.Take(dst, f, int(size)); err == nil && int64(len(dst)) < size {
		err = errCut
	}
	return dst, err
}

func parseHeader(id uint32, body []byte, budget *input.Budget) (*stream, error) {
	const workBytes = 16 // for each byte of XML
	if err := budget.Reserve(int64(len(body))+64, workBytes); err != nil {
		return nil, err
	}
	s, d := &stream{id: id}, xml.NewDecoder(strings.NewReader(input.Text(body)))
	d.Strict, d.CharsetReader = false, func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if err := d.Decode(s); err != nil {
		return nil, malformed("the header of XDF stream %d: %v", id, err)
	}
	var known bool
	if s.typ, known = types[strings.TrimSpace(s.Format)]; !known || s.Channels < 1 || !(s.Rate >= 0) || math.IsInf(s.Rate, 0) {
		return nil, malformed("XDF stream %s has %d channels of %.20q at %v Hz", s, s.Channels, s.Format, s.Rate)
	}
	if err := budget.Check(int64(s.Channels), 512); err != nil {
		return nil, fmt.Errorf("%d channels: %w", s.Channels, err)
	}
	return s, nil
}

func (s *stream) String() string { return fmt.Sprintf("%d %.60q", s.id, s.Name) }

// addSamples reads a count and then the samples. One without a time follows the
// last by the nominal period.
func (s *stream) addSamples(b []byte, budget *input.Budget) error {
	const sampleBytes = 16
	n, b, ok := count(b)
	if ok = ok && n <= int64(len(b)); ok {
		if err := budget.Reserve(int64(len(b))+sampleBytes*n, 2); err != nil { // twice, as it grows
			return err
		}
	}
	for ; n > 0 && ok; n-- {
		var time float64
		switch {
		case len(b) > 8 && b[0] == 8:
			time, b = math.Float64frombits(le.Uint64(b[1:])), b[9:]
		case len(b) > 0 && b[0] == 0:
			if b = b[1:]; len(s.times) > 0 {
				time = s.times[len(s.times)-1]
			}
			if s.Rate > 0 {
				time += 1 / s.Rate
			}
		default:
			time = math.NaN()
		}
		if ok = numeric.Finite(time); ok {
			b, ok = s.addValues(b)
			s.times = append(s.times, time)
		}
	}
	if !ok {
		return malformed("a chunk of XDF stream %s does not hold the samples that it declares", s)
	}
	return nil
}

func (s *stream) addValues(b []byte) (rest []byte, ok bool) {
	if size := s.Channels * s.typ.Size; size > 0 {
		if len(b) < size {
			return nil, false
		}
		s.raw = append(s.raw, b[:size]...)
		return b[size:], true
	}
	var text []byte
	for range s.Channels {
		var n int64
		if n, b, ok = count(b); !ok || n > int64(len(b)) {
			return nil, false
		}
		text, b = append(append(text, ' '), b[:n]...), b[n:]
	}
	s.texts = append(s.texts, input.Text(text))
	return b, true
}

// sample appends the channels of sample i.
func (s *stream) sample(dst []float64, i int) []float64 {
	size := s.Channels * s.typ.Size
	return s.typ.Append(dst, s.raw[i*size:][:size])
}

func (s *stream) value(i, channel int) float64 {
	var v [1]float64
	s.typ.Decode(v[:], s.raw[(i*s.Channels+channel)*s.typ.Size:])
	return v[0]
}
