package lsl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/internal/link"
)

// A feed is one connection to an outlet.
type feed struct {
	conn    *link.Conn
	decoder *decoder
	clock   *synchroniser
	begun   bool
	err     error // that came after samples
}

// request connects to an outlet and sends it a text.
func (s sender) request(ctx context.Context, deadline time.Time, text string) (*link.Conn, error) {
	conn, err := (&net.Dialer{Deadline: deadline, KeepAliveConfig: keepAlive}).DialContext(ctx, "tcp4", s.data.String())
	if err != nil {
		return nil, fmt.Errorf("%w; check that no firewall blocks that port", err)
	}
	if _, err := io.WriteString(conn, text); err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return link.New(conn, 1<<16), nil
}

// keepAlive shows within ten seconds that the other machine is gone.
var keepAlive = net.KeepAliveConfig{Enable: true, Idle: 4 * time.Second, Interval: 2 * time.Second, Count: 3}

// describe returns the stream with the names and units of its channels.
func (s sender) describe(ctx context.Context, opt device.Options) (Stream, error) {
	deadline := time.Now().Add(opt.Timeout)
	conn, err := s.request(ctx, deadline, "LSL:fullinfo\r\n")
	if err != nil {
		return s.Stream, err
	}
	defer func() { _ = conn.Close() }()
	text, err := conn.Until(ctx, deadline, "\x00", maxDescription) // it ends with the connection
	if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
		return s.Stream, fmt.Errorf("fetching its description: %w; check that its program is running and not busy", err)
	}
	if d, err := parseDescription(text); err != nil {
		opt.Report(fmt.Errorf("%w; its channels are left without names", err))
	} else if full := d.stream(s.data.Addr()); full.Channels == s.Channels {
		s.Names, s.Units = full.Names, full.Units
	}
	return s.Stream, nil
}

// subscribe asks for the samples from now on.
func (s sender) subscribe(ctx context.Context, opt device.Options) (*feed, error) {
	deadline := time.Now().Add(opt.Timeout)
	backlog := int(min(max(360*s.Rate, 36000), 1<<22)) // samples that the outlet is to keep for us
	conn, err := s.request(ctx, deadline, fmt.Sprintf("LSL:streamfeed/110 %s\r\nNative-Byte-Order: 1234\r\nEndian-Performance: 0\r\n"+
		"Has-IEEE754-Floats: 1\r\nSupports-Subnormals: 1\r\nValue-Size: %d\r\nData-Protocol-Version: 110\r\n"+
		"Max-Buffer-Length: %d\r\nMax-Chunk-Length: 0\r\nSession-Id: %s\r\n\r\n", s.uid, typeSizes[s.Values], backlog, session))
	if err != nil {
		return nil, err
	}
	f, answered := &feed{conn: conn}, false
	if err = f.greet(ctx, deadline, s); err == nil {
		f.clock, answered, err = synchronise(ctx, s.service)
	}
	if err != nil {
		_ = conn.Close() // err says more
		return nil, err
	}
	if ctx.Err() != nil { // which has closed the socket of the clock
		_ = f.close()
		return nil, context.Cause(ctx)
	}
	if !answered {
		opt.Report(fmt.Errorf("the stream %q does not tell its clock, so times are not corrected; check that no firewall blocks UDP port %d", s.Name, s.service.Port()))
	}
	return f, nil
}

// greet reads the outlet's response and its test pattern.
func (f *feed) greet(ctx context.Context, deadline time.Time, s sender) error {
	response, err := f.conn.Until(ctx, deadline, "\r\n\r\n", maxHeader)
	header := string(response)
	status, _, _ := strings.Cut(header, "\r\n")
	order := headerValue(header, "Byte-Order")
	switch words := strings.Fields(status); {
	case len(words) >= 3 && strings.HasPrefix(status, "LSL/") && words[1] != "200": // which ends without a blank line
		return fmt.Errorf("the outlet answers %.100q; check that it is still running", status)
	case err != nil:
		return fmt.Errorf("asking for its samples: %w; check that its program is not busy, and uses liblsl 1.10 or later", err)
	case !strings.HasPrefix(status, "LSL/1") || headerValue(header, "Data-Protocol-Version") != "110" || !slices.Contains([]string{"", "0", "1234", "4321"}, order):
		return fmt.Errorf("%w: the outlet answers %.200q, which is not version 1.10 of the protocol", device.ErrFormat, header)
	}
	f.decoder = newDecoder(s.Stream, order == "4321")
	var got Chunk
	for len(got.Times) < 2 {
		p, err := f.conn.Next(ctx, deadline)
		if err == nil {
			err = f.decoder.decode(&got, p, 2)
		}
		if err != nil {
			return fmt.Errorf("reading its test pattern: %w; check that its program is running and not busy", err)
		}
	}
	if want := testPattern(s.Stream); !slices.Equal(got.Times, want.Times) || !slices.Equal(got.Values, want.Values) || !slices.Equal(got.Strings, want.Strings) {
		return fmt.Errorf("%w: its test pattern is wrong, so it does not send what it describes", device.ErrFormat)
	}
	f.decoder.last = 0
	return nil
}

// next fills c with at least one sample.
func (f *feed) next(ctx context.Context, deadline time.Time, c *Chunk) error {
	c.reset()
	var p []byte // at first none, as samples may have come with the test pattern
	for f.err == nil {
		if f.err = f.decoder.decode(c, p, math.MaxInt); len(c.Times) > 0 {
			c.Correction, c.first, f.begun = f.clock.value(), !f.begun, true
			return nil
		}
		if f.err == nil {
			var err error
			if p, err = f.conn.Next(ctx, deadline); err != nil {
				return err
			}
		}
	}
	return f.err
}

func (f *feed) close() error {
	f.clock.close()
	return f.conn.Close()
}
