package lsl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

func init() {
	device.Register(device.Kind{
		Name: "lsl", Address: "NAME", Summary: "a Lab Streaming Layer stream; also type=EMG, and NAME@HOST",
		Open: openSource, List: list,
	})
}

func parseAddress(address string) (q Query) {
	if i := strings.LastIndexByte(address, '@'); i >= 0 {
		address, q.Host = address[:i], address[i+1:]
	}
	if kind, ok := strings.CutPrefix(address, "type="); ok {
		q.Type = kind
	} else {
		q.Name = strings.TrimPrefix(address, "name=")
	}
	return q
}

// addressOf returns the address that parseAddress reads as a name.
func addressOf(name string) string {
	if strings.Contains(name, "=") {
		name = "name=" + name
	}
	if strings.Contains(name, "@") {
		name += "@"
	}
	return name
}

func list(ctx context.Context) (addresses []string, err error) {
	streams, err := Find(ctx, Query{}, searchRepeat)
	for _, s := range streams {
		if s.Values != String {
			addresses = append(addresses, addressOf(s.Name))
		}
	}
	return addresses, err
}

func openSource(ctx context.Context, address string, opt device.Options) (device.Source, error) {
	in, err := Open(ctx, parseAddress(address), opt)
	if err != nil {
		return nil, err
	}
	if err := in.isSignal(); err != nil {
		return nil, errors.Join(err, in.Close())
	}
	return in, nil
}

func (in *Inlet) isSignal() error {
	switch {
	case in == nil || in.opt.Report == nil:
		return errNoInlet
	case in.stream.Values == String:
		return fmt.Errorf("%w: the stream %q has markers and no signal; choose another", emg.ErrConfig, in.stream.Name)
	case in.Info().Rate == 0:
		return fmt.Errorf("%w: the stream %q states no rate; set Rate", emg.ErrRate, in.stream.Name)
	}
	return nil
}

// Info describes the samples that Read returns.
func (in *Inlet) Info() device.Info {
	if in == nil {
		return device.Info{}
	}
	s := in.stream
	return device.Info{Format: emg.Format{Channels: s.Channels, Rate: cmp.Or(s.Rate, in.opt.Rate)}, Names: s.Names, Units: s.Units}
}

// Read is that of [device.Source], for a stream of numbers. Where the times jump and stay
// late for 100 ms, samples were lost, and up to a minute of them become NaN. The samples
// after a jump are held for that, usually for no longer and at most for half a second.
//
// If the sender stamps exactly, a single lost sample shows. If its stamps jitter, as they
// do when it leaves them to liblsl, the jump must be over 25 ms, and over three times as much
// as the least lateness in each 100 ms has lately varied. Half a second is always enough,
// and is needed for the first second or the first ten stamps.
//
// A stream that sends nothing within the timeout is an error. A later silence is reported.
func (in *Inlet) Read(ctx context.Context) (emg.Signal, error) {
	if err := in.isSignal(); err != nil {
		return emg.Signal{}, err
	}
	for ctx.Err() == nil {
		now := time.Now()
		block, settled := in.placer.next()
		if len(block.Data) > 0 {
			return block, nil
		}
		holding, connected := !settled.IsZero(), in.feed != nil
		if !holding {
			settled = now.Add(in.opt.Timeout - in.silent%in.opt.Timeout)
		} else if settled.Sub(now) < glance {
			settled = now.Add(glance)
		}
		switch err := in.pull(ctx, settled, !holding); {
		case err == nil:
			in.placer.add(in.chunk, time.Now())
			in.silent = 0
		case holding && ctx.Err() == nil:
			in.placer.settleAll()
		case !errors.Is(err, errNothing):
			return emg.Signal{}, err
		case connected:
			in.countSilence(time.Since(now))
		}
	}
	return emg.Signal{}, context.Cause(ctx)
}

func (in *Inlet) countSilence(d time.Duration) {
	before := in.silent
	if in.silent += d; before >= in.opt.Timeout || in.silent < in.opt.Timeout {
		return
	}
	err := fmt.Errorf("%w: the stream %q has sent nothing for %v; check that its program is acquiring", device.ErrMissing, in.stream.Name, in.opt.Timeout)
	if in.placer.samples == 0 {
		in.err = err
	} else {
		in.opt.Report(err)
	}
}

// Times returns the time of each sample of the latest Read, on the [Clock] of this
// process. It is valid until the next.
func (in *Inlet) Times() []float64 {
	if in == nil {
		return nil
	}
	return in.placer.times
}
