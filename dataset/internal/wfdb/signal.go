package wfdb

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/semg-go/semg/internal/binnum"
	"github.com/semg-go/semg/internal/input"
)

// A coding stores a group of samples in so many bytes.
type coding struct {
	samples, bytes int
	bits           int // in a sample; the lowest value marks a missing one
	append         func(dst []float64, raw []byte) []float64
}

const differences = 8

var codings = map[int]coding{
	differences: plain(binnum.Type{Kind: binnum.Int, Size: 1}),
	16:          plain(binnum.Type{Kind: binnum.Int, Size: 2}),
	24:          plain(binnum.Type{Kind: binnum.Int, Size: 3}),
	32:          plain(binnum.Type{Kind: binnum.Int, Size: 4}),
	61:          plain(binnum.Type{Kind: binnum.Int, Size: 2, BigEndian: true}),
	80:          plain(binnum.Type{Kind: binnum.Uint, Size: 1}),
	160:         plain(binnum.Type{Kind: binnum.Uint, Size: 2}),
	212:         packed(2, 3, 12, func(w uint32) [3]uint32 { return [3]uint32{w, w>>4&0xf00 | w>>16} }),
	310:         packed(3, 4, 10, func(w uint32) [3]uint32 { return [3]uint32{w >> 1, w >> 17, w>>11&31 | w>>27<<5} }),
	311:         packed(3, 4, 10, func(w uint32) [3]uint32 { return [3]uint32{w, w >> 10, w >> 20} }),
}

// plain is a format of whole bytes. An unsigned one has its zero in the middle.
func plain(t binnum.Type) coding {
	return coding{1, t.Size, 8 * t.Size, func(dst []float64, raw []byte) []float64 {
		start := len(dst)
		if dst = t.Append(dst, raw); t.Kind == binnum.Uint {
			for i := start; i < len(dst); i++ {
				dst[i] -= float64(int(1) << (8*t.Size - 1))
			}
		}
		return dst
	}}
}

// packed is a format whose group is a little-endian word. Split puts each
// sample in the low bits of a word. The last group of a file may be cut short.
func packed(samples, bytes, bits int, split func(word uint32) [3]uint32) coding {
	return coding{samples, bytes, bits, func(dst []float64, raw []byte) []float64 {
		for len(raw) > 0 {
			var group [4]byte
			n := copy(group[:bytes], raw)
			raw = raw[n:]
			values := split(binary.LittleEndian.Uint32(group[:]))
			for _, v := range values[:n*samples/bytes] {
				dst = append(dst, float64(int32(v<<(32-bits))>>(32-bits)))
			}
		}
		return dst
	}}
}

// A File gives the frames of a signal file.
type File struct {
	// Width is the number of samples in a frame.
	Width int

	r       io.Reader
	coding  coding
	signals []Signal
	last    []float64 // value of each signal
	sums    []uint16
	raw     []byte
	values  []float64
	used    int // of values, by the last call of Read
}

// NewFile reads up to the first frame of the file that holds the signals.
func NewFile(r io.Reader, signals []Signal, budget *input.Budget) (*File, error) {
	first := signals[0]
	f := &File{r: r, coding: codings[first.Format], signals: signals, sums: make([]uint16, len(signals))}
	if f.coding.append == nil {
		return nil, fmt.Errorf("%w: the WFDB signal format %d; convert the record to format 16", input.ErrUnsupported, first.Format)
	}
	for _, s := range signals {
		if s.Format != first.Format {
			return nil, fmt.Errorf("%w: one signal file has the formats %d and %d", input.ErrFormat, first.Format, s.Format)
		}
		const workBytes = 32 // for each sample that is held
		if err := budget.Reserve(int64(s.PerFrame)*(int64(s.Skew)+1), workBytes); err != nil {
			return nil, fmt.Errorf("%d samples in a frame and a skew of %d: %w", s.PerFrame, s.Skew, err)
		}
		f.Width, f.last = f.Width+s.PerFrame, append(f.last, s.Initial)
	}
	_, err := input.Skip(r, first.Offset)
	return f, err
}

// Read returns the next n frames, or fewer at the end, in steps of the converter
// and with NaN for a missing sample. They are valid until the next call.
func (f *File) Read(n int) (frames []float64, err error) {
	f.values = f.values[:copy(f.values, f.values[f.used:])]
	groups := (n*f.Width - len(f.values) + f.coding.samples - 1) / f.coding.samples
	if f.raw, err = input.Take(f.raw, f.r, groups*f.coding.bytes); err != nil {
		return nil, err
	}
	f.values = f.coding.append(f.values, f.raw)
	f.used = min(n, len(f.values)/f.Width) * f.Width

	missing, start := -math.Ldexp(1, f.coding.bits-1), 0
	for i, s := range f.signals {
		for frame := start; frame < f.used; frame += f.Width {
			for at := frame; at < frame+s.PerFrame; at++ {
				v := f.values[at]
				if s.Format == differences {
					f.last[i] += v
					v, f.values[at] = f.last[i], f.last[i]
				} else if v == missing {
					f.values[at] = math.NaN()
				}
				f.sums[i] += uint16(int64(v))
			}
		}
		start += s.PerFrame
	}
	return f.values[:f.used], nil
}

// Checksum returns the sum of what has been read of signal i of the file.
func (f *File) Checksum(i int) uint16 { return f.sums[i] }

func isCoding(number int) bool {
	_, ok := codings[number]
	return ok
}
