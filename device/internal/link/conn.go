// Package link has what the drivers of sensors share: a connection whose reads can be
// cancelled and timed, and the source that decodes it and outlasts a dropout.
package link

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

var (
	// ErrSilent reports that a deadline passed.
	ErrSilent = errors.New("no answer in time")
	// ErrClosed reports the use of a source after its Close.
	ErrClosed = fmt.Errorf("%w: the source is closed", emg.ErrConfig)
)

// A Conn is a connection to a sensor. It belongs to one goroutine.
type Conn struct {
	io.Writer
	closer io.Closer
	chunks chan []byte // closed when reading has ended
	err    error       // that ended it
	unread []byte
	timer  *time.Timer
	closed bool
}

// New starts to read rw, at most size bytes at a time. Closing rw must wake a read.
func New(rw io.ReadWriteCloser, size int) *Conn {
	c := &Conn{Writer: rw, closer: rw, chunks: make(chan []byte), timer: time.NewTimer(time.Hour)}
	go func() {
		defer close(c.chunks)
		// One buffer is filled while the caller holds the other.
		for buf, spare := make([]byte, size), make([]byte, size); c.err == nil; buf, spare = spare, buf {
			n, err := rw.Read(buf)
			if n > 0 {
				c.chunks <- buf[:n]
			}
			if c.err = err; errors.Is(err, io.EOF) || n == 0 && err == nil {
				c.err = io.ErrUnexpectedEOF
			}
		}
	}()
	return c
}

// Next returns either bytes, which are valid until the next call, or an error. The
// connection stays usable after the cause of ctx and after ErrSilent, which comes at the
// deadline even if bytes keep arriving. The end of the stream is io.ErrUnexpectedEOF.
func (c *Conn) Next(ctx context.Context, deadline time.Time) ([]byte, error) {
	wait := time.Until(deadline)
	switch p := c.unread; {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case len(p) > 0:
		c.unread = nil
		return p, nil
	case wait <= 0:
		return nil, ErrSilent
	}
	c.timer.Reset(wait)
	select {
	case p, ok := <-c.chunks:
		if !ok {
			return nil, c.err
		}
		return p, nil
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	case <-c.timer.C:
		return nil, ErrSilent
	}
}

// Unread puts back the end of what Next has just returned.
func (c *Conn) Unread(p []byte) { c.unread = p }

// Until returns the bytes before the next end, and drops that. It refuses more than
// limit of them. With an error it returns those that it has read.
func (c *Conn) Until(ctx context.Context, deadline time.Time, end string, limit int) ([]byte, error) {
	var text []byte
	for len(text) <= limit {
		p, err := c.Next(ctx, deadline)
		if err != nil {
			return text, err
		}
		from := max(len(text)-len(end), 0)
		text = append(text, p...)
		if i := bytes.Index(text[from:], []byte(end)); i >= 0 && from+i <= limit {
			c.Unread(p[len(p)-(len(text)-from-i-len(end)):])
			return text[:from+i], nil
		}
	}
	return text, fmt.Errorf("%w: an answer of over %d bytes", device.ErrFormat, limit)
}

// Close closes the connection and waits for its goroutine. It may be called twice.
func (c *Conn) Close() error {
	if c.closed {
		return nil
	}
	c.closed, c.unread = true, nil
	c.timer.Stop()
	err := c.closer.Close()
	for open := true; open; {
		_, open = <-c.chunks
	}
	return err
}

// Sleep waits for a time, or returns the cause of ctx.
func Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(d):
		return nil
	}
}
