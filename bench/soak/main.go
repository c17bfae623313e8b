// Command soak runs two whole live pipelines on a day of synthetic signal, as fast as
// it can. It prints the time that a block takes, the streams that one core
// carries, the memory in use, and how filters fare as they decay on silence. It
// fails if memory grows, the stream stops giving commands or falls behind the
// clock, or a filter emits a denormal number. The method is in docs/performance.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"time"
)

func main() {
	var s soak
	flag.DurationVar(&s.length, "length", 24*time.Hour, "of each stream")
	flag.IntVar(&s.streams, "streams", 1, "`number` of streams that take turns on one core")
	flag.IntVar(&s.block, "block", 20, "`samples` in a block")
	flag.Parse()
	if flag.NArg() > 0 || s.length < time.Minute || s.streams < 1 || s.block < 1 || s.block > rate {
		fmt.Fprintf(os.Stderr, "soak: give a -length of 1m or more, -streams of 1 or more, a -block of 1 to %d, and no arguments\n", rate)
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Stdout, s, 5)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "soak:", err)
		os.Exit(1)
	}
}

// run prints the measurements. Each decay is timed in so many passes.
func run(ctx context.Context, out io.Writer, s soak, passes int) error {
	r, err := newRig(ctx)
	if err != nil {
		return err
	}
	result, err := s.run(ctx, r.signal, r.pipeline)
	if err != nil {
		return err
	}
	control, err := soakControl(ctx, s)
	if err != nil {
		return err
	}
	text, failure := "Mendes: "+result.String()+"\nControl: "+control.String()+"\n"+decayHeader, errors.Join(result.check(), control.check())
	for _, f := range decaying(r) {
		d, err := f.measure(r.signal.Slice(0, stretch), passes)
		if err != nil {
			return err
		}
		if text += f.row(d); d.denormals > 0 && !f.control {
			failure = errors.Join(failure, fmt.Errorf("%s emitted %d denormal numbers", f.name, d.denormals))
		}
	}
	_, err = io.WriteString(out, text)
	return errors.Join(failure, err)
}
