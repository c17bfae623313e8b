package device

import (
	"errors"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
)

const (
	maxRecord = 1 << 20 // cells in a line, or bytes in a frame
	maxBlock  = 1 << 14 // values that make a block be emitted early
	maxJump   = 10      // seconds that a counter may skip and be believed
)

// A timeline puts the records of a sensor, its lines or frames, in their
// places in a stream, with NaN for those that were lost.
type timeline struct {
	invalid error // of the configuration
	size    int   // values in a record
	period  int64 // of the counter; 0 without one
	report  func(error)

	placed int64 // records, with the lost ones
	lost   int64 // a guess at the records lost since the last good one
	next   int64 // the count that is due

	// A record whose count jumps is held, until the next shows whether records
	// were lost or the count was garbled.
	held                []float64
	heldCount, heldLost int64

	// These last for one call of the stage.
	emit           func(emg.Signal) error
	block          emg.Signal
	fault, refusal error
}

// newTimeline takes the result of validating the configuration.
func newTimeline(f emg.Format, samples int, period int64, report func(error), invalid error) timeline {
	return timeline{
		invalid: invalid, size: samples * f.Channels, period: period, report: report,
		block: emg.Signal{Channels: f.Channels, Rate: f.Rate},
	}
}

// validateRecords checks the fields that Lines and Frames share.
func validateRecords(f emg.Format, period int64, leading, trailing int) error {
	switch err := f.Validate(); {
	case err != nil:
		return fmt.Errorf("%w: set Channels and Rate: %w", emg.ErrConfig, err)
	case period < 0 || period == 1 || period > 1<<32:
		return fmt.Errorf("%w: CounterPeriod is %d; use 2 to 1<<32, or 0 for no counter", emg.ErrConfig, period)
	case min(leading, trailing) < 0 || max(f.Channels, leading, trailing) > maxRecord:
		return fmt.Errorf("%w: Channels, Leading and Trailing are %d, %d and %d; each must be from 0 to %d",
			emg.ErrConfig, f.Channels, leading, trailing, maxRecord)
	}
	return nil
}

// put places a good record.
func (t *timeline) put(values []float64, count int64) {
	if len(t.held) > 0 {
		if t.skipped(t.heldCount) < t.skipped(count) {
			t.release()
		} else {
			t.faultf(ErrFormat, "the counter is %d where %d was due, and then %d; that record is left out", t.heldCount, t.next, count)
			t.held, t.lost = t.held[:0], t.heldLost+1+t.lost
		}
	}
	gap := t.lost
	if t.placed == 0 {
		gap = 0 // the stream begins with its first good record
	} else if t.period > 0 {
		if gap = t.skipped(count); gap > t.lost {
			t.held, t.heldCount, t.heldLost, t.lost = append(t.held, values...), count, t.lost, 0
			return
		}
		gap += (t.lost - gap + t.period/2) / t.period * t.period // whole turns of the counter
	}
	t.place(gap, values, count)
	t.lost = 0
}

// skipped returns how far a count lies ahead of the one that is due.
func (t *timeline) skipped(count int64) int64 {
	return ((count-t.next)%t.period + t.period) % t.period
}

// release believes the count of the held record.
func (t *timeline) release() {
	gap := t.skipped(t.heldCount)
	if float64(gap)*float64(t.size/t.block.Channels) > maxJump*t.block.Rate {
		t.faultf(ErrFormat, "the counter is %d where %d was due, over %d s away; taken as a restart of the sensor", t.heldCount, t.next, maxJump)
		gap = t.heldLost
	} else {
		t.faultf(ErrMissing, "the counter is %d where %d was due; records lost: %d", t.heldCount, t.next, gap)
	}
	t.place(gap, t.held, t.heldCount)
	t.held = t.held[:0]
}

func (t *timeline) place(gap int64, values []float64, count int64) {
	t.fill(gap)
	t.block.Data = append(t.block.Data, values...)
	t.advance()
	if t.period > 0 {
		t.next = (count + 1) % t.period
	}
}

func (t *timeline) fill(records int64) {
	for range records {
		for range t.size {
			t.block.Data = append(t.block.Data, math.NaN())
		}
		t.advance()
	}
}

func (t *timeline) advance() {
	if t.placed++; len(t.block.Data) >= maxBlock {
		t.send()
	}
}

func (t *timeline) send() {
	if len(t.block.Data) > 0 && t.refusal == nil {
		t.refusal = t.emit(t.block)
	}
	t.block.Data = t.block.Data[:0]
}

// faultf reports damage, and the place in the stream where it begins.
func (t *timeline) faultf(cause error, format string, args ...any) {
	samples := t.placed * int64(t.size/t.block.Channels)
	if err := fmt.Errorf("%w: at sample %d: %s", cause, samples, fmt.Sprintf(format, args...)); t.report != nil {
		t.report(err)
	} else if t.fault == nil {
		t.fault = err
	}
}

// finish ends a call of the stage, and returns its error.
func (t *timeline) finish() error {
	t.send()
	err := t.refusal
	if t.fault != nil {
		err = errors.Join(t.fault, err)
	}
	t.emit, t.fault, t.refusal = nil, nil, nil
	return err
}

// flush is finish for the end of the stream.
func (t *timeline) flush() error {
	if len(t.held) > 0 {
		t.release()
	}
	if t.placed > 0 {
		t.fill(t.lost)
	}
	t.placed, t.lost = 0, 0
	return t.finish()
}
