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
	// Turn is the number of samples after which the packet counter comes round, or 0 if
	// there is none. Whole turns that are lost are counted by the clock, and go to Report.
	Turn   int
	Report func(error)
	// Timeout is how long it may go without a sample, whatever else it sends.
	Timeout time.Duration
	// Explain adds what to check to the error that ends the stream.
	Explain func(error) error
	// Stop tells the sensor to stop, and closes Conn.
	Stop func() error
}

// maxNoise is the bytes that a sensor may send without a sample.
const maxNoise = 1 << 20

// Source waits for the first samples, and returns the source that begins with them. It
// stops the sensor if none come.
func (s Sensor) Source(ctx context.Context) (device.Source, error) {
	source := &source{Sensor: s, patience: s.Timeout, queue: newQueue(s.Info.Format, s.Turn, s.Report)}
	source.collect = func(block emg.Signal) error {
		source.queue.data = append(source.queue.data, block.Data...)
		return nil
	}
	if err := source.fill(ctx); err != nil {
		_ = s.Stop() // err says more
		return nil, err
	}
	return source, nil
}

type source struct {
	Sensor
	collect  func(emg.Signal) error
	queue    queue
	patience time.Duration // what waiting for samples has left of Timeout
	noise    int           // bytes since the latest samples
	err      error
	closed   bool
}

func (s *source) Info() device.Info { return s.Sensor.Info }

// Lateness tells [device.Reconnect] how long ago the latest sample that was read was due.
func (s *source) Lateness() time.Duration { return s.queue.lateness(time.Now()) }

func (s *source) Read(ctx context.Context) (emg.Signal, error) {
	if s.closed {
		return emg.Signal{}, ErrClosed
	}
	if ctx.Err() != nil {
		return emg.Signal{}, context.Cause(ctx)
	}
	s.queue.discard()
	if err := s.fill(ctx); err != nil {
		return emg.Signal{}, err
	}
	return s.queue.take(), nil
}

// fill returns once the queue has samples whose places are known.
func (s *source) fill(ctx context.Context) error {
	for s.queue.ready == 0 {
		if s.err != nil {
			return s.err
		}
		if err := s.receive(ctx); err != nil && errors.Is(err, context.Cause(ctx)) {
			return err
		} else if err != nil {
			_ = s.Decoder.Flush(s.collect) // collect cannot fail
			s.queue.releaseAll()
			s.err = s.Explain(err)
		}
	}
	return nil
}

// receive decodes the next bytes. While samples are held, it waits only for a glance.
func (s *source) receive(ctx context.Context) error {
	wait, began := s.patience, time.Now()
	if s.queue.holding() {
		wait = min(wait, glance)
	}
	p, err := s.Conn.Next(ctx, began.Add(wait))
	now, before := time.Now(), len(s.queue.data)
	// A wait that overran was a stall of this process, and says nothing of the sensor.
	waited := min(now.Sub(began), wait)
	s.patience, s.noise = s.patience-waited, s.noise+len(p)
	switch {
	case err == nil:
		err = s.Decoder.Process(p, s.collect)
	case errors.Is(err, ErrSilent) && s.patience > 0:
		err = nil
	case errors.Is(err, ErrSilent):
		return fmt.Errorf("%w: no samples came for %v", device.ErrMissing, s.Timeout)
	}
	if len(s.queue.data) > before {
		s.patience, s.noise = s.Timeout, 0
	} else if err == nil && s.noise > maxNoise {
		return fmt.Errorf("%w: over %d bytes came without a sample", device.ErrFormat, maxNoise)
	}
	s.queue.update(now, waited)
	return err
}

func (s *source) Close() error {
	if s.closed {
		return nil
	}
	s.closed = true
	return s.Stop()
}
