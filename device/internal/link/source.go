package link

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

// A Sensor is a device that has been told to send samples.
type Sensor struct {
	Conn    *Conn
	Info    device.Info
	Decoder emg.Stage[[]byte, emg.Signal]
	// Timeout is how long it may go without a sample, whatever else it sends.
	Timeout time.Duration
	// Explain adds what to check to the error that ends the stream.
	Explain func(error) error
	// Stop tells the sensor to stop, and closes Conn.
	Stop func() error
}

// Source waits for the first samples, and returns the source that begins with them. It
// stops the sensor if none come.
func (s Sensor) Source(ctx context.Context) (device.Source, error) {
	source := &source{Sensor: s, patience: s.Timeout}
	source.collect = func(block emg.Signal) error {
		source.data = append(source.data, block.Data...)
		return nil
	}
	if _, err := source.Read(ctx); err != nil {
		_ = s.Stop() // err says more
		return nil, err
	}
	source.unread = true
	return source, nil
}

type source struct {
	Sensor
	collect  func(emg.Signal) error
	data     []float64
	unread   bool          // data has yet to be returned
	patience time.Duration // what cancelled reads have left of Timeout
	err      error
	closed   bool
}

func (s *source) Info() device.Info { return s.Sensor.Info }

func (s *source) Read(ctx context.Context) (emg.Signal, error) {
	if s.closed {
		return emg.Signal{}, ErrClosed
	}
	if ctx.Err() != nil {
		return emg.Signal{}, context.Cause(ctx)
	}
	if !s.unread {
		s.data = s.data[:0]
	}
	for deadline := time.Now().Add(s.patience); len(s.data) == 0; {
		if s.err != nil {
			return emg.Signal{}, s.err
		}
		p, err := s.Conn.Next(ctx, deadline)
		if err == nil {
			err = s.Decoder.Process(p, s.collect)
		} else if ctx.Err() != nil {
			s.patience = time.Until(deadline)
			return emg.Signal{}, context.Cause(ctx)
		}
		if errors.Is(err, ErrSilent) {
			err = fmt.Errorf("%w: no samples came for %v", device.ErrMissing, s.Timeout)
		}
		if err != nil {
			_ = s.Decoder.Flush(s.collect) // collect cannot fail
			s.err = s.Explain(err)
		}
	}
	s.unread, s.patience = false, s.Timeout
	return emg.Signal{Data: s.data, Channels: s.Sensor.Info.Channels, Rate: s.Sensor.Info.Rate}, nil
}

func (s *source) Close() error {
	if s.closed {
		return nil
	}
	s.closed = true
	return s.Stop()
}
