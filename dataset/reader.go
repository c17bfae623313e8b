package dataset

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"reflect"
	"slices"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/tree"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// Block is a stretch of a recording.
type Block struct {
	Signal emg.Signal
	Start  int64       // the index of its first sample in the recording
	Labels []emg.Label // one for each sample, or empty
	// Events has those that the file stores beside these samples. Their spans
	// count from the start of the recording.
	Events []Event
	// Targets has the columns of [Options] Targets for these samples.
	Targets emg.Signal
}

// A Reader gives a recording in blocks. Its memory does not grow with the
// length of a file that stores one sample after another.
type Reader struct {
	file    *format.File
	header  Header
	decoder format.Decoder
	gaps    gaps
	chosen  column.Selection
	block   format.Block // with the targets as its last channels
	given   Block
	signal  []float64 // of given, if there are targets
	decoded int64     // samples, with those that were dropped
	err     error
}

// Open opens a file in any format of [ReadFile]. The caller closes the Reader.
func Open(path string, opt Options) (*Reader, error) { return inStep(openFile(path, opt)) }

// NewReader is [Open] for a stream, which it does not close.
func NewReader(r io.Reader, opt Options) (*Reader, error) {
	return inStep(newReader(r, new(format.File), opt))
}

// inStep refuses targets that cannot come in the blocks of the signal.
func inStep(r *Reader, err error) (*Reader, error) {
	if err == nil && r.chosen.TargetsApart {
		err = fmt.Errorf("%w: Options.Targets have another rate than the signal, so they cannot come in its blocks; use ReadFile", emg.ErrRate)
		return nil, errors.Join(r.named(err), r.Close())
	}
	return r, err
}

func openFile(path string, opt Options) (*Reader, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	return newReader(f, &format.File{Path: path, Files: []*os.File{f}}, opt)
}

func newReader(content io.Reader, f *format.File, opt Options) (*Reader, error) {
	r := &Reader{file: f, gaps: gaps{treatment: opt.Missing}}
	if err := r.open(content, opt); err != nil {
		return nil, errors.Join(r.named(err), r.Close())
	}
	return r, nil
}

func (r *Reader) open(content io.Reader, opt Options) (err error) {
	f, openTable := r.file, open
	if err := cmp.Or(opt.Validate(), needed("reader", content)); err != nil {
		return err
	}
	if f.Options = opt.forFormats(); opt.Raw.Channels > 0 {
		f.Raw, openTable = !tree.HasExt(f.Path, ".gz"), opt.Raw.open
	}
	if err := f.Open(content, input.Limits(opt.Limits)); err != nil {
		return err
	}
	t, err := openTable(f)
	if err != nil {
		return err
	}
	if r.chosen, err = t.Select(f.Request, f.Warnf); err != nil {
		return err
	}
	r.header, r.block.Signal = newHeader(t, r.chosen), emg.Signal{Channels: len(r.chosen.Channels), Rate: r.chosen.Rate}
	r.gaps.columns = slices.Concat(r.header.Channels, r.header.TargetColumns)
	r.decoder, err = t.Start(r.chosen)
	return err
}

// needed reports a reader or a writer that is nil, or holds a nil pointer.
func needed[T any](what string, stream T) error {
	if v := reflect.ValueOf(stream); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return fmt.Errorf("%w: the %s is nil", emg.ErrConfig, what)
	}
	return nil
}

func (r *Reader) isOpened() bool { return r != nil && r.file != nil }

// Header describes the recording. Its Classes and Warnings may grow as blocks
// are read.
func (r *Reader) Header() Header {
	if !r.isOpened() {
		return Header{}
	}
	h := r.header
	h.Classes, h.Warnings = r.file.Classes, r.file.Warnings
	return h
}

// Format returns the channel count and the rate of every block.
func (r *Reader) Format() emg.Format {
	if !r.isOpened() {
		return emg.Format{}
	}
	return emg.Format{Channels: len(r.header.Channels), Rate: r.chosen.Rate}
}

// Next returns the next n samples, or fewer before the end or an error. After
// the last it returns io.EOF. The block is valid until the next call.
func (r *Reader) Next(n int) (Block, error) {
	if !r.isOpened() {
		return Block{}, fmt.Errorf("%w: the Reader is not from Open or NewReader", emg.ErrConfig)
	}
	if n < 1 {
		return Block{}, fmt.Errorf("%w: a block of %d samples; ask for at least 1", emg.ErrConfig, n)
	}
	b := &r.block
	b.Start += int64(b.Signal.Len())
	b.Signal.Data, b.Labels, b.Events = b.Signal.Data[:0], b.Labels[:0], b.Events[:0]
	for r.err == nil && b.Signal.Len() < n {
		r.err = r.named(r.fill(b, min(n-b.Signal.Len(), r.step())))
	}
	if len(b.Signal.Data) == 0 && len(b.Events) == 0 {
		return Block{}, r.err
	}
	return r.give(b), nil
}

// give separates the targets of a block from its signal.
func (r *Reader) give(b *format.Block) Block {
	g := &r.given
	g.Signal, g.Start, g.Labels, g.Events = b.Signal, b.Start, b.Labels, g.Events[:0]
	for _, e := range b.Events {
		g.Events = append(g.Events, Event(e))
	}
	if channels := len(r.header.Channels); r.chosen.Targets > 0 {
		r.signal, g.Targets = r.signal[:0], emg.Signal{Data: g.Targets.Data[:0], Channels: r.chosen.Targets, Rate: b.Signal.Rate}
		for row := range slices.Chunk(b.Signal.Data, b.Signal.Channels) {
			r.signal, g.Targets.Data = append(r.signal, row[:channels]...), append(g.Targets.Data, row[channels:]...)
		}
		g.Signal.Data, g.Signal.Channels = r.signal, channels
	}
	return *g
}

// convert applies Options.Unit. It divides rather than multiply by a fraction,
// which would round twice.
func (r *Reader) convert(samples []float64) {
	for c, power := range r.chosen.Powers {
		up, down := math.Pow10(max(0, power)), math.Pow10(max(0, -power))
		for i := c; i < len(samples) && power != 0; i += r.block.Signal.Channels {
			samples[i] = samples[i] * up / down
		}
	}
}

// step is the most samples to decode between two checks of the memory limit.
func (r *Reader) step() int { return max(1, (1<<15)/r.block.Signal.Channels) }

// fill appends up to n samples to b.
func (r *Reader) fill(b *format.Block, n int) error {
	start, samples, events := b.Start, b.Signal.Len(), len(b.Events)
	b.Start = r.decoded
	err := r.decoder.Decode(b, n)
	b.Start = start
	r.convert(b.Signal.Data[samples*b.Signal.Channels:])
	first := r.decoded
	r.decoded += int64(b.Signal.Len() - samples)
	if err := r.gaps.treat(b, samples, events, first); err != nil {
		return err
	}
	if err := r.file.Budget.Check(int64(len(b.Signal.Data)+len(b.Labels)), 8); err != nil {
		return err
	}
	if errors.Is(err, io.EOF) {
		return r.end(start + int64(b.Signal.Len()))
	}
	return err
}

// end returns io.EOF, unless the recording turned out to have no samples.
func (r *Reader) end(samples int64) error {
	r.gaps.report(r.file)
	if samples == 0 {
		return fmt.Errorf("%w: the file has no samples", emg.ErrEmpty)
	}
	return io.EOF
}

// Blocks yields what is left of the recording in blocks of n samples, as Next
// returns them. An error ends it.
func (r *Reader) Blocks(n int) iter.Seq2[Block, error] {
	return func(yield func(Block, error) bool) {
		for {
			b, err := r.Next(n)
			if errors.Is(err, io.EOF) || !yield(b, err) || err != nil {
				return
			}
		}
	}
}

// Close closes the files that the Reader opened.
func (r *Reader) Close() error {
	if !r.isOpened() {
		return nil
	}
	var errs []error
	for _, c := range r.file.Files {
		errs = append(errs, c.Close())
	}
	r.file.Files, r.err = nil, os.ErrClosed
	return errors.Join(errs...)
}

// named puts the path of the file before an error.
func (r *Reader) named(err error) error {
	if err == nil || r.file.Path == "" || errors.Is(err, io.EOF) {
		return err
	}
	return fmt.Errorf("%s: %w", r.file.Path, err)
}
