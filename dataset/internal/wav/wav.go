// Package wav reads the samples and markers of WAV files, as a stream.
//
// A file is a row of chunks, each a name, a size and that many bytes, padded to
// an even count. RIFX is the big-endian form, and RF64 the one for over 4 GiB.
package wav

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/binnum"
	"github.com/semg-go/semg/internal/input"
)

// Match reports whether a file that starts with head is WAV.
func Match(head []byte) bool {
	return len(head) >= 12 && string(head[8:12]) == "WAVE" && slices.Contains([]string{"RIFF", "RIFX", "RF64", "BW64"}, string(head[:4]))
}

// A Reader gives the samples of a file.
type Reader struct {
	Channels int
	Rate     float64

	r     *format.File
	order binary.ByteOrder
	typ   binnum.Type
	size  int64 // of the samples as declared, or unknownSize
	read  int64 // bytes of them so far
	raw   []byte
	cues  []cue
	texts map[uint32]string // of the cues, by their identifiers
}

// unknownSize stands for the sizes that a writer to a pipe cannot fill in.
const unknownSize = math.MaxInt64

// NewReader reads up to the samples of a file that Match accepts.
func NewReader(r *format.File) (*Reader, error) {
	w := &Reader{r: r, order: binary.LittleEndian, size: unknownSize, texts: map[uint32]string{}}
	start, err := input.Take(nil, r, 12)
	if err != nil {
		return nil, err
	}
	if string(start[:4]) == "RIFX" {
		w.order = binary.BigEndian
	}
	for {
		name, size, err := w.chunk()
		switch {
		case err != nil:
			return nil, err
		case name == "":
			return nil, fmt.Errorf("%w: the WAV file ends before its samples", input.ErrTruncated)
		case name != "data":
			continue
		case w.Channels == 0:
			return nil, fmt.Errorf("%w: no fmt chunk precedes the samples of the WAV file", input.ErrFormat)
		case size == 0 && w.atChunk(), size != 0 && size != math.MaxUint32:
			w.size = size
		}
		return w, nil
	}
}

var chunkName = regexp.MustCompile(`^[A-Za-z_][\w ]{3}$`)

// atChunk reports whether a chunk seems to start here.
func (w *Reader) atChunk() bool {
	name, _ := w.r.Peek(4) // an error comes again with the next read
	return chunkName.Match(name)
}

// chunk reads a chunk, or only the start of the data chunk. The name is empty
// if the file ends first.
func (w *Reader) chunk() (name string, size int64, err error) {
	if w.raw, err = input.Take(w.raw, w.r, 8); len(w.raw) < 8 {
		return "", 0, err
	}
	name, size = string(w.raw[:4]), int64(w.order.Uint32(w.raw[4:]))
	if name == "data" {
		return name, size, nil
	}
	held := int64(0)
	if slices.Contains([]string{"fmt ", "ds64", "cue ", "LIST"}, name) {
		const workBytes = 8 // for each stored byte
		if err := w.r.Budget.Reserve(size, workBytes); err != nil {
			return "", 0, fmt.Errorf("the %q chunk: %w", name, err)
		}
		held = size
	}
	if w.raw, err = input.Take(w.raw, w.r, int(held)); err != nil || int64(len(w.raw)) < held {
		return "", 0, err
	}
	switch {
	case name == "fmt " && w.Channels == 0:
		err = w.parseFormat(w.raw)
	case name == "ds64" && size >= 16 && w.order.Uint64(w.raw[8:]) > 0:
		w.size = int64(min(w.order.Uint64(w.raw[8:]), unknownSize))
	case name == "cue ":
		w.parseCues(w.raw)
	case name == "LIST":
		w.parseTexts(w.raw)
	}
	if err != nil {
		return "", 0, err
	}
	return name, size, w.finish(size, held)
}

// finish passes over the rest of a chunk, and its padding if the writer added it.
func (w *Reader) finish(size, read int64) error {
	_, err := input.Skip(w.r, size-read)
	if err == nil && size%2 == 1 && !w.atChunk() {
		_, err = input.Skip(w.r, 1)
	}
	return err
}

func (w *Reader) parseFormat(b []byte) error {
	const pcm, float, extensible = 1, 3, 0xfffe
	if len(b) < 16 {
		return fmt.Errorf("%w: the fmt chunk of the WAV file has only %d bytes", input.ErrFormat, len(b))
	}
	coding, channels := uint32(w.order.Uint16(b)), int(w.order.Uint16(b[2:]))
	frame, bits := int(w.order.Uint16(b[12:])), int(w.order.Uint16(b[14:]))
	if coding == extensible && len(b) >= 40 {
		coding = w.order.Uint32(b[24:])
	}
	if coding != pcm && coding != float {
		return fmt.Errorf("%w: a WAV file with the coding %#x; save it as PCM or floating point", input.ErrUnsupported, coding)
	}
	w.typ = binnum.Type{Kind: binnum.Int, Size: frame / max(1, channels), BigEndian: w.order == binary.BigEndian}
	if coding == float {
		w.typ.Kind = binnum.Float
	} else if w.typ.Size == 1 {
		w.typ.Kind = binnum.Uint
	}
	if !w.typ.Valid() || frame != channels*w.typ.Size || bits > 8*w.typ.Size {
		return fmt.Errorf("%w: the WAV file declares %d channels of %d bits in %d bytes", input.ErrFormat, channels, bits, frame)
	}
	w.Channels, w.Rate = channels, float64(w.order.Uint32(b[4:]))
	return nil
}

// Append appends up to n samples to dst, and none at the end. Integers are
// scaled to run from -1 to 1.
func (w *Reader) Append(dst []float64, n int) (_ []float64, err error) {
	frame := w.Channels * w.typ.Size
	if w.raw, err = input.Take(w.raw, w.r, int(min(int64(n*frame), w.size-w.read))); err != nil {
		return dst, err
	}
	w.read += int64(len(w.raw))
	if len(w.raw)%frame != 0 {
		w.r.Warnf("the WAV file ends inside a sample, which is left out")
	}
	start := len(dst)
	dst = w.typ.Append(dst, w.raw[:len(w.raw)/frame*frame])
	if w.typ.Kind == binnum.Float {
		return dst, nil
	}
	scale, zero := math.Ldexp(1, 1-8*w.typ.Size), 0.0
	if w.typ.Kind == binnum.Uint {
		zero = 128
	}
	for i, v := range dst[start:] {
		dst[start+i] = (v - zero) * scale
	}
	return dst, nil
}

// Finish reads what follows the samples, and returns the markers of the file.
func (w *Reader) Finish() ([]format.Event, error) {
	if w.size != unknownSize && w.read < w.size {
		w.r.Warnf("the WAV file declares %d bytes of samples but holds %d; it may have been cut short", w.size, w.read)
	}
	err := w.finish(w.read, w.read)
	for err == nil && w.atChunk() {
		var name string
		if name, _, err = w.chunk(); name == "" || name == "data" {
			break
		}
	}
	if err != nil {
		return nil, err
	}
	left, err := input.Skip(w.r, math.MaxInt64)
	if left >= 8 {
		w.r.Warnf("%d bytes after the declared samples of the WAV file are not read", left)
	}
	return w.markers(), err
}

// Open reads a WAV file up to its samples.
func Open(s *format.File) (*format.Table, error) {
	w, err := NewReader(s)
	if err != nil {
		return nil, err
	}
	// The first samples bear out the declared width before it is allocated.
	step := max(1, format.BatchValues/w.Channels)
	rows, err := w.Append(nil, step)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%w: the file has no samples", emg.ErrEmpty)
	}
	columns, err := s.NewColumns(int64(w.Channels), column.Column{Role: column.Signal, Rate: w.Rate})
	return s.Rows("WAV", &column.Table{Columns: columns}, func(b *format.Block) (err error) {
		if b.Signal.Data = append(b.Signal.Data, rows...); len(rows) == 0 {
			b.Events, err = w.Finish()
			return cmp.Or(err, io.EOF)
		}
		rows, err = w.Append(rows[:0], step)
		return err
	}), err
}
