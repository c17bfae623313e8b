package lsl

import (
	"context"
	"fmt"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/internal/link"
)

// A seeker finds a stream again. It has a goroutine, so that it gets on however briefly
// the caller waits.
type seeker struct {
	cancel  context.CancelFunc
	reports chan error // closed once feed is set, or the search is cancelled
	feed    *feed
}

func seek(q Query, old Stream, opt device.Options) *seeker {
	ctx, cancel := context.WithCancel(context.Background())
	s := &seeker{cancel: cancel, reports: make(chan error, 8)}
	opt.Report = func(err error) {
		select {
		case s.reports <- err:
		default: // nobody is reading
		}
	}
	go func() {
		defer close(s.reports)
		// The pause spares an outlet that keeps dropping its readers.
		for excuse := ""; s.feed == nil && link.Sleep(ctx, searchGrace) == nil; {
			found, err := findOne(ctx, q, opt.Timeout, func(s Stream) bool { return s.continues(old) })
			if err == nil {
				s.feed, err = found.subscribe(ctx, opt)
			}
			if err != nil && err.Error() != excuse {
				excuse = err.Error()
				opt.Report(fmt.Errorf("%w: still waiting: %w", device.ErrMissing, err))
			}
		}
	}()
	return s
}

// await returns the new connection, or nil once ctx is done.
func (s *seeker) await(ctx context.Context, report func(error)) *feed {
	for {
		select {
		case <-ctx.Done():
			return nil
		case err, seeking := <-s.reports:
			if !seeking {
				s.cancel()
				return s.feed
			}
			report(err)
		}
	}
}

func (s *seeker) close() {
	s.cancel()
	if f := s.await(context.Background(), func(error) {}); f != nil {
		_ = f.close() // it was never used
	}
}
