package lsl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/internal/link"
	"github.com/semg-go/semg/emg"
)

// An Inlet reads a stream, either as it was sent with [Inlet.Pull], or as a
// [device.Source] with its gaps. Use only one of the two. It belongs to one goroutine.
//
// When the sender stops, the inlet waits until a stream of the same name, type, source
// and format appears, and goes on with that.
type Inlet struct {
	stream Stream
	query  Query
	opt    device.Options
	feed   *feed   // nil while the sender is away
	seeker *seeker // nil while it is not
	chunk  Chunk
	err    error

	placer placer
	silent time.Duration // in reads, since the latest samples
}

// Open subscribes to the one stream that a query chooses. Of the options it takes Timeout,
// Network, Report, and Rate for a stream that has none. The context bounds only the
// opening. The caller closes the inlet.
func Open(ctx context.Context, q Query, opt device.Options) (*Inlet, error) {
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	if opt.Timeout = cmp.Or(opt.Timeout, 5*time.Second); opt.Report == nil {
		opt.Report = func(error) {}
	}
	q.Network = q.Network || opt.Network
	s, err := findOne(ctx, q, opt.Timeout, q.matches)
	if err != nil {
		return nil, err
	}
	in := &Inlet{query: q, opt: opt}
	if err = s.Validate(); err != nil {
		return nil, err
	}
	if in.stream, err = s.describe(ctx, opt); err == nil {
		in.feed, err = s.subscribe(ctx, opt)
	}
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), fmt.Errorf("the stream %q at %s: %w", s.Name, s.Host, err))
	}
	in.placer = placer{format: in.Info().Format, regular: s.Rate > 0, report: opt.Report}
	return in, nil
}

func findOne(ctx context.Context, q Query, wait time.Duration, wanted func(Stream) bool) (sender, error) {
	found, err := search(ctx, q, wait, wanted)
	if err != nil {
		return sender{}, err
	}
	chosen := slices.DeleteFunc(slices.Clone(found), func(s sender) bool { return !wanted(s.Stream) })
	switch {
	case len(chosen) == 1:
		return chosen[0], nil
	case len(chosen) > 1:
		return sender{}, fmt.Errorf("%w: %d LSL streams match: %s; choose one by its name or host, or stop the others", emg.ErrConfig, len(chosen), summary(chosen))
	}
	where, check := "on this machine", "for another machine, name its host or search the network"
	if q.Host != "" || q.Network {
		where, check = "at "+cmp.Or(q.Host, "any host nearby"), "see that no firewall blocks the ports 16571 to 16603"
	}
	return sender{}, fmt.Errorf("no matching LSL stream %q answers %s, where there are: %s; check that its program is sending, and %s",
		cmp.Or(q.Name, q.Type, q.SourceID), where, cmp.Or(summary(found), "none"), check)
}

func summary(found []sender) (text string) {
	for i, s := range found {
		if i > 0 {
			text += ", "
		}
		if i == 8 {
			return text + "and more"
		}
		text += fmt.Sprintf("%.60q (type %.20q, source %.40q, %d channels at %v Hz, on %s)", s.Name, s.Type, s.SourceID, s.Channels, s.Rate, s.Host)
	}
	return text
}

// Stream describes the stream, with its channels.
func (in *Inlet) Stream() Stream {
	if in == nil {
		return Stream{}
	}
	return in.stream
}

var errNoInlet = fmt.Errorf("%w: make an Inlet with Open", emg.ErrConfig)

// Pull waits for samples and returns at least one. The slices are valid until the next
// call. The inlet can be read again after the cause of ctx. The only other error is of a
// sender that breaks the protocol or its limits.
func (in *Inlet) Pull(ctx context.Context) (Chunk, error) {
	for {
		if err := in.pull(ctx, time.Now().Add(time.Hour), true); err == nil {
			return in.chunk, nil
		} else if !errors.Is(err, errNothing) {
			return Chunk{}, err
		}
	}
}

var errNothing = errors.New("no samples came")

// pull fills the chunk. It returns errNothing at the deadline, when the sender goes, and
// while that is away unless it is told to wait.
func (in *Inlet) pull(ctx context.Context, deadline time.Time, wait bool) error {
	switch {
	case in == nil || in.opt.Report == nil:
		return errNoInlet
	case in.err != nil:
		return in.err
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case in.feed == nil:
		if wait {
			if in.feed = in.seeker.await(ctx, in.opt.Report); in.feed != nil {
				in.seeker = nil
			}
		}
		return errNothing
	}
	switch err := in.feed.next(ctx, deadline, &in.chunk); {
	case err == nil:
		return nil
	case errors.Is(err, device.ErrFormat):
		in.err = fmt.Errorf("the stream %q: %w", in.stream.Name, err)
	case ctx.Err() == nil && !errors.Is(err, link.ErrSilent):
		in.opt.Report(fmt.Errorf("%w: the stream %q is gone (%w); waiting for it to return", device.ErrMissing, in.stream.Name, err))
		_ = in.feed.close() // it has failed already
		in.feed, in.seeker = nil, seek(in.query, in.stream, in.opt)
	}
	return errNothing
}

// Close leaves the stream. It may be called twice.
func (in *Inlet) Close() (err error) {
	if in == nil {
		return nil
	}
	if in.feed != nil {
		err = in.feed.close()
	}
	if in.seeker != nil {
		in.seeker.close()
	}
	in.feed, in.seeker, in.err, in.placer = nil, nil, link.ErrClosed, placer{}
	return err
}
