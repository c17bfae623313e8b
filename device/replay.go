package device

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"time"

	"github.com/semg-go/semg/emg"
)

// Replay is [Listen] for a recording: it gives it to a stage at its true rate, in
// blocks of n samples, each at the time when a sensor would have finished it. The
// times count from the start of the loop, so they do not drift, and a loop that
// falls behind gets the overdue blocks at once.
func Replay[Out any](ctx context.Context, recording emg.Signal, n int, stage emg.Stage[emg.Signal, Out]) iter.Seq2[Out, error] {
	return drive(ctx, stage, func(feed func(emg.Signal) bool) error {
		if n < 1 {
			return fmt.Errorf("%w: blocks of %d samples; ask for at least 1", emg.ErrConfig, n)
		}
		// The values are left to the stage, which may repair them.
		if err := cmp.Or(recording.Format().Validate(), recording.ValidateShape()); err != nil {
			return err
		}
		start, timer := time.Now(), time.NewTimer(0)
		defer timer.Stop()
		var played int64
		for block := range recording.Blocks(n) {
			played += int64(block.Len())
			timer.Reset(emg.Duration(played, recording.Rate) - time.Since(start))
			select {
			case <-ctx.Done():
			case <-timer.C:
			}
			if ctx.Err() != nil || !feed(block) {
				break
			}
		}
		return nil
	})
}
