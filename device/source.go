package device

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/semg-go/semg/emg"
)

// A Source is a stream of samples from a sensor, or from something that stands in
// for one. It belongs to one goroutine.
type Source interface {
	// Info describes the samples. It never changes.
	Info() Info
	// Read waits for samples and returns at least one. The block is valid until the
	// next call. A sample that was lost is NaN in every channel that lost it, so that
	// later ones keep their places in time; filter.Gaps repairs those.
	//
	// The error is io.EOF at the end of the stream, and the cause of ctx soon after
	// that is done. A source can be read again after the cause of ctx, and only
	// closed after any other error.
	Read(ctx context.Context) (emg.Signal, error)
	// Close stops the sensor and the goroutines of the source. It may be called twice.
	Close() error
}

// Info describes the samples of a [Source].
type Info struct {
	emg.Format
	Names []string // of the channels, or nil if the source gives none
	Units []string // likewise
}

// An Actor is a source that can make a gesture on request, as a synthetic wearer does.
type Actor interface {
	Source
	// Act holds a gesture until the next call, at an effort of which 1 is the usual.
	// emg.Rest relaxes, and emg.Unknown moves at random. Any goroutine may call it.
	Act(gesture emg.Label, effort float64)
}

// Stream gives the samples of a source to a stage as they arrive, and yields what
// comes out, by the rules of [Listen]. It does not close the source.
func Stream[Out any](ctx context.Context, source Source, stage emg.Stage[emg.Signal, Out]) iter.Seq2[Out, error] {
	return drive(ctx, stage, func(feed func(emg.Signal) bool) error {
		if source == nil {
			return fmt.Errorf("%w: the source is nil", emg.ErrConfig)
		}
		for {
			block, err := source.Read(ctx)
			if errors.Is(err, io.EOF) {
				return nil
			}
			if err != nil || !feed(block) {
				return err
			}
		}
	})
}
