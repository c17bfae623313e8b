package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/semg-go/semg/bench/internal/timing"
	"github.com/semg-go/semg/emg"
)

type soak struct {
	length         time.Duration // of each stream
	streams, block int
}

// laps are the equal parts of a run. Memory is measured after each.
const laps = 24

type result struct {
	soak
	tally
	format      emg.Format
	blocks      histogram
	busy        time.Duration
	heap        [laps]uint64 // live bytes
	allocations uint64       // in the second half
	lately      int64        // commands in the second half
}

// run gives each stream a block in turn. They start at different places in the
// signal, which repeats.
func (s soak) run(ctx context.Context, signal emg.Signal, pipeline func(*tally) emg.Stage[emg.Signal, emg.Decision]) (*result, error) {
	r := &result{soak: s, format: signal.Format()}
	stages := make([]emg.Stage[emg.Signal, emg.Decision], s.streams)
	for i := range stages {
		stages[i] = pipeline(&r.tally)
	}
	emit := func(emg.Decision) error {
		r.commands++
		return nil
	}
	period, turns := int64(signal.Len()/s.block), int64(s.length.Seconds()*signal.Rate)/int64(s.block)
	var before, after runtime.MemStats
	for lap := range int64(laps) {
		runtime.ReadMemStats(&before)
		commands := r.commands
		for turn := turns * lap / laps; turn < turns*(lap+1)/laps && ctx.Err() == nil; turn++ {
			for i, stage := range stages {
				at := int((turn+int64(i)*period/int64(s.streams))%period) * s.block
				block, start := signal.Slice(at, at+s.block), time.Now()
				err := stage.Process(block, emit)
				took := time.Since(start)
				if err != nil {
					return nil, err
				}
				r.busy += took
				r.blocks.add(took)
			}
		}
		if runtime.ReadMemStats(&after); lap >= laps/2 {
			r.allocations += after.Mallocs - before.Mallocs
			r.lately += r.commands - commands
		}
		runtime.GC()
		runtime.GC() // pools take two
		runtime.ReadMemStats(&after)
		r.heap[lap] = after.HeapAlloc
	}
	runtime.KeepAlive(stages)
	runtime.KeepAlive(signal)
	return r, ctx.Err()
}

// capacity is the streams that one core carries.
func (r *result) capacity() float64 {
	return float64(r.streams) * r.length.Seconds() / r.busy.Seconds()
}

func (r *result) check() (err error) {
	const slack = 64 << 10 // for the runtime's own
	if half, last := r.heap[laps/2-1], r.heap[laps-1]; last > half+slack {
		err = fmt.Errorf("the live heap grew from %d to %d bytes in the second half", half, last)
	}
	if r.lately == 0 {
		err = errors.Join(err, errors.New("no command came in the second half"))
	}
	if r.capacity() < float64(r.streams) {
		err = errors.Join(err, errors.New("the streams ran slower than real time"))
	}
	return err
}

func (r *result) String() string {
	const mb = 1e6
	return fmt.Sprintf(`%d x %v of synthetic signal, %d channels at %v Hz, in blocks of %d samples

Told of              %d gestures, %d commands, %d faults
Time taken           %v
Streams on one core  %.0f
Time for a block     %s median, %s at the 99.9th percentile
Live heap            %.3f MB after the first 24th, %.3f MB halfway, %.3f MB at the end
Allocations          %d in the second half
`, r.streams, r.length, r.format.Channels, r.format.Rate, r.block, r.gestures, r.commands, r.faults, r.busy.Round(time.Millisecond), r.capacity(),
		timing.Format(r.blocks.quantile(0.5)), timing.Format(r.blocks.quantile(0.999)),
		float64(r.heap[0])/mb, float64(r.heap[laps/2-1])/mb, float64(r.heap[laps-1])/mb, r.allocations)
}
