package dataset

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// Block is a stretch of a recording.
type Block struct {
	Signal emg.Signal
	Start  int64       // the place of its first sample in the recording
	Labels []emg.Label // one for each sample, or empty
	// Events has those that the file stores beside these samples. Their places
	// count from the start of the recording.
	Events []Event
}

// A Reader gives a recording in blocks. Its memory does not grow with the
// length of a file that stores one sample after another.
type Reader struct {
	file    *format.File
	header  Header
	decoder format.Decoder
	gaps    gaps
	block   format.Block
	events  []Event // of the block
	decoded int64   // samples, with those that were dropped
	err     error
}

// Open opens a file in any format of [ReadFile]. The caller closes the Reader.
func Open(path string, opt Options) (*Reader, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	return newReader(f, &format.File{Path: path, Files: []*os.File{f}}, opt)
}

// NewReader is [Open] for a stream, which it does not close.
func NewReader(r io.Reader, opt Options) (*Reader, error) { return newReader(r, new(format.File), opt) }

func newReader(content io.Reader, f *format.File, opt Options) (*Reader, error) {
	r := &Reader{file: f, gaps: gaps{treatment: opt.Missing}}
	if err := r.open(content, opt); err != nil {
		return nil, errors.Join(r.named(err), r.Close())
	}
	return r, nil
}

func (r *Reader) open(content io.Reader, opt Options) (err error) {
	f := r.file
	if err := opt.validate(); err != nil {
		return err
	}
	f.Options = opt.forFormats()
	if err := f.Open(content, input.Limits(opt.Limits)); err != nil {
		return err
	}
	t, err := open(f)
	if err != nil {
		return err
	}
	chosen, err := t.Select(f.Request, f.Warnf)
	if err != nil {
		return err
	}
	r.header, r.block.Signal = newHeader(t, chosen), emg.Signal{Channels: len(chosen.Channels), Rate: chosen.Rate}
	r.decoder, err = t.Start(chosen)
	return err
}

// Header describes the recording. Its Classes and Warnings may grow as blocks
// are read.
func (r *Reader) Header() Header {
	r.header.Classes, r.header.Warnings = r.file.Classes, r.file.Warnings
	return r.header
}

// Format returns the channel count and the rate of every block.
func (r *Reader) Format() emg.Format { return r.block.Signal.Format() }

// Next returns the next n samples, or fewer before the end or an error. After
// the last it returns io.EOF. The block is valid until the next call.
func (r *Reader) Next(n int) (Block, error) {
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
	r.events = r.events[:0]
	for _, e := range b.Events {
		r.events = append(r.events, Event(e))
	}
	return Block{Signal: b.Signal, Start: b.Start, Labels: b.Labels, Events: r.events}, nil
}

// step is the most samples to decode between two checks of the memory limit.
func (r *Reader) step() int { return max(1, (1<<15)/r.block.Signal.Channels) }

// fill appends up to n samples to b.
func (r *Reader) fill(b *format.Block, n int) error {
	start, samples, events := b.Start, b.Signal.Len(), len(b.Events)
	b.Start = r.decoded
	err := r.decoder.Decode(b, n)
	b.Start = start
	first := r.decoded
	r.decoded += int64(b.Signal.Len() - samples)
	if err := r.gaps.treat(r.header.Channels, b, samples, events, first); err != nil {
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
