package device

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
)

const (
	retryPause = 200 * time.Millisecond
	maxOutage  = time.Minute // that is filled
)

// Reconnect returns a source that outlasts the failures of another. When a read
// fails with anything but io.EOF, it closes that source and calls reopen five times
// a second, until that gives one of the same format or the read's context is done.
// The time away, up to a minute, becomes samples of NaN. Each loss, each new reason
// for failing to reopen and each return goes to report, which may be nil. An
// attempt ends with the read's context, so that must leave time for the pause and for reopen.
func Reconnect(first Source, reopen func(context.Context) (Source, error), report func(error)) (Source, error) {
	if first == nil || reopen == nil {
		return nil, fmt.Errorf("%w: the source or the function to reopen it is nil", emg.ErrConfig)
	}
	return &reconnecting{info: first.Info(), source: first, reopen: reopen, report: Options{Report: report}.withDefaults().Report, last: time.Now()}, nil
}

type reconnecting struct {
	info   Info
	source Source // nil while it is away
	reopen func(context.Context) (Source, error)
	report func(error)

	last    time.Time // of the latest sample
	away    bool      // since then
	excuse  string    // the latest reason for failing to reopen
	owed    int       // samples of NaN to give before held
	held    emg.Signal
	missing []float64
	closed  bool
}

func (r *reconnecting) Info() Info { return r.info }

func (r *reconnecting) Read(ctx context.Context) (emg.Signal, error) {
	for r.held.Len() == 0 && !r.closed {
		if err := r.connect(ctx); err != nil {
			return emg.Signal{}, err
		}
		block, err := r.source.Read(ctx)
		switch {
		case err == nil:
			r.arrive(block)
		case ctx.Err() != nil || errors.Is(err, io.EOF):
			return emg.Signal{}, err
		default:
			r.report(fmt.Errorf("%w: the sensor is gone (%w); waiting for it to return", ErrMissing, err))
			_ = r.source.Close() // it has failed already
			r.source, r.away, r.excuse = nil, true, ""
		}
	}
	if r.closed {
		return emg.Signal{}, errClosed
	}
	block := r.held
	if n := min(r.owed, max(maxBlock/r.info.Channels, 1)); n > 0 {
		if len(r.missing) < n*r.info.Channels {
			r.missing = slices.Repeat([]float64{math.NaN()}, n*r.info.Channels)
		}
		block.Data, r.owed = r.missing[:n*r.info.Channels], r.owed-n
	} else {
		r.held = emg.Signal{}
	}
	return block, nil
}

func (r *reconnecting) arrive(block emg.Signal) {
	now := time.Now()
	// The drivers beneath this package know when their samples were due.
	if timed, ok := r.source.(interface{ Lateness() time.Duration }); ok {
		now = now.Add(-timed.Lateness())
	}
	if r.away {
		outage := now.Sub(r.last)
		r.owed = max(emg.Samples(min(outage, maxOutage), r.info.Rate)-block.Len(), 1)
		r.report(fmt.Errorf("%w: the sensor is back after %v; %d samples are marked as lost", ErrMissing, outage.Round(time.Millisecond), r.owed))
	}
	r.held, r.last, r.away = block, now, false
}

// connect returns once there is a source, or ctx is done.
func (r *reconnecting) connect(ctx context.Context) error {
	for r.source == nil {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(retryPause):
		}
		source, err := r.reopen(ctx)
		if err == nil {
			if err = r.info.Match(source.Info().Format); err == nil {
				r.source = source
				break
			}
			_ = source.Close() // it is another sensor
		}
		if ctx.Err() == nil && err.Error() != r.excuse {
			r.excuse = err.Error()
			r.report(fmt.Errorf("%w: still waiting for the sensor: %w", ErrMissing, err))
		}
	}
	return nil
}

func (r *reconnecting) Close() error {
	if r.closed = true; r.source == nil {
		return nil
	}
	return r.source.Close()
}
