package device

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"time"

	"github.com/semg-go/semg/emg"
)

// Listen gives the bytes of r to a stage as they arrive, and yields what comes
// out. The stage begins with that of [Lines] or [Frames]. Each output is valid
// for one turn of the loop.
//
// An error of the stage is yielded, and the stream goes on unless the loop breaks
// or the cause is emg.ErrConfig. The end of r flushes the stage. So does a failed
// read, whose error is then the last thing yielded. Once ctx is done only its
// cause is yielded. However the loop ends, the stage is left in its first state.
//
// To cut short a read when ctx is done, Listen uses the read deadline of r and
// then clears it, or else closes r. Where neither wakes the read, as on standard
// input, Listen still returns within 100 ms, but leaves a goroutine in that read
// until it ends.
func Listen[Out any](ctx context.Context, r io.Reader, stage emg.Stage[[]byte, Out]) iter.Seq2[Out, error] {
	return drive(ctx, stage, func(feed func([]byte) bool) error {
		if r == nil {
			return fmt.Errorf("%w: the reader is nil", emg.ErrConfig)
		}
		// Reads are made on demand, so none is under way when the loop breaks.
		asks, results := make(chan []byte), make(chan readResult, 1)
		go serveReads(r, asks, results)
		defer close(asks)
		for buf := make([]byte, 1<<16); ctx.Err() == nil; { // holds any datagram
			asks <- buf
			select {
			case <-ctx.Done():
				interruptRead(r, results)
			case got := <-results:
				if got.n > 0 && !feed(buf[:got.n]) || errors.Is(got.err, io.EOF) {
					return nil
				}
				if got.err != nil {
					return got.err
				}
			}
		}
		return nil
	})
}

type readResult struct {
	n   int
	err error
}

func serveReads(r io.Reader, asks <-chan []byte, results chan<- readResult) {
	for buf := range asks {
		n, err := r.Read(buf)
		results <- readResult{n, err}
	}
}

// interruptRead tries to end the read that is under way, and waits for it.
func interruptRead(r io.Reader, results <-chan readResult) {
	// The stream's error is the cancellation, so these calls' own are of no use.
	if d, ok := r.(interface{ SetReadDeadline(time.Time) error }); ok && d.SetReadDeadline(time.Unix(1, 0)) == nil {
		defer func() { _ = d.SetReadDeadline(time.Time{}) }()
	} else if c, ok := r.(io.Closer); ok {
		_ = c.Close()
	}
	select {
	case <-results:
	case <-time.After(100 * time.Millisecond):
	}
}

// drive runs a stage on what source feeds it, by the rules of [Listen].
func drive[In, Out any](ctx context.Context, stage emg.Stage[In, Out], source func(feed func(In) bool) error) iter.Seq2[Out, error] {
	return func(yield func(Out, error) bool) {
		var none Out
		if stage == nil {
			yield(none, fmt.Errorf("%w: the stage is nil", emg.ErrConfig))
			return
		}
		var failure error
		for out, err := range emg.Stream(stage, func(feed func(In) bool) { failure = source(feed) }) {
			if ctx.Err() != nil {
				break
			}
			if !yield(out, err) || errors.Is(err, emg.ErrConfig) {
				return
			}
		}
		if ctx.Err() != nil {
			failure = context.Cause(ctx)
		}
		if failure != nil {
			yield(none, failure)
		}
	}
}
