package device

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/semg-go/semg/emg"
)

// A pump makes the reads of a reader cancellable. A read that is given up goes on,
// and the next call takes its result.
type pump struct {
	r       io.ReadCloser
	buf     []byte
	asks    chan []byte
	results chan readResult
	reading bool
	err     error // that ended the reader
	closed  bool
}

func newPump(r io.ReadCloser) *pump {
	p := &pump{r: r, buf: make([]byte, 1<<16), asks: make(chan []byte), results: make(chan readResult, 1)}
	go serveReads(r, p.asks, p.results)
	return p
}

// next returns either bytes, which are valid until the next call, or an error.
func (p *pump) next(ctx context.Context) ([]byte, error) {
	for p.err == nil {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if !p.reading {
			p.asks <- p.buf
			p.reading = true
		}
		select {
		case <-ctx.Done():
		case got := <-p.results:
			if p.reading, p.err = false, got.err; got.n > 0 {
				return p.buf[:got.n], nil
			}
		}
	}
	return nil, p.err
}

func (p *pump) close() error {
	if p.closed {
		return nil
	}
	p.closed, p.err = true, errClosed
	close(p.asks)
	err := p.r.Close()
	if p.reading {
		select {
		case <-p.results:
		case <-time.After(100 * time.Millisecond): // standard input cannot be woken
		}
	}
	return err
}

var errClosed = fmt.Errorf("%w: the source is closed", emg.ErrConfig)

// NewSource returns the source whose samples a decoder, such as the stage of
// [Frames], makes of the bytes of r. An error of the decoder ends the stream, so
// give that a function to report to. Closing the source closes r, which must wake
// a read.
func NewSource(r io.ReadCloser, info Info, decoder emg.Stage[[]byte, emg.Signal]) (Source, error) {
	if r == nil || decoder == nil {
		return nil, fmt.Errorf("%w: the reader or the decoder is nil", emg.ErrConfig)
	}
	if err := info.Validate(); err != nil {
		return nil, errors.Join(err, r.Close())
	}
	return newReaderSource(newPump(r), info, decoder, nil), nil
}

type readerSource struct {
	pump    *pump
	info    Info
	decoder emg.Stage[[]byte, emg.Signal]
	collect func(emg.Signal) error
	pending []byte // read, and not yet decoded
	data    []float64
	err     error
}

func newReaderSource(p *pump, info Info, decoder emg.Stage[[]byte, emg.Signal], heard []byte) *readerSource {
	s := &readerSource{pump: p, info: info, decoder: decoder, pending: heard}
	s.collect = func(block emg.Signal) error {
		err := info.Match(block.Format())
		if err == nil {
			s.data = append(s.data, block.Data...)
		}
		return err
	}
	return s
}

func (s *readerSource) Info() Info { return s.info }

func (s *readerSource) Read(ctx context.Context) (emg.Signal, error) {
	if ctx.Err() != nil {
		return emg.Signal{}, context.Cause(ctx)
	}
	for s.data = s.data[:0]; len(s.data) == 0; {
		if s.err != nil {
			return emg.Signal{}, s.err
		}
		if len(s.pending) == 0 {
			var err error
			if s.pending, err = s.pump.next(ctx); err != nil && s.pump.err == nil {
				return emg.Signal{}, err
			} else if err != nil {
				if s.err = s.decoder.Flush(s.collect); s.err == nil {
					s.err = err
				}
			}
		}
		s.decode()
	}
	return emg.Signal{Data: s.data, Channels: s.info.Channels, Rate: s.info.Rate}, nil
}

// decode takes the pending bytes in pieces, since a few can stand for a long gap.
func (s *readerSource) decode() {
	for len(s.pending) > 0 && len(s.data) < maxBlock && s.err == nil {
		n := min(len(s.pending), 1024)
		s.err, s.pending = s.decoder.Process(s.pending[:n], s.collect), s.pending[n:]
	}
}

func (s *readerSource) Close() error {
	s.err = errClosed
	return s.pump.close()
}
