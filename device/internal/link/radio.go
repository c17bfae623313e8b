package link

import (
	"context"
	"io"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

// Persist opens a source. When that fails later, it is opened again as by
// [device.Reconnect], but only for opt.Timeout: then a read returns the reason.
func Persist(ctx context.Context, opt device.Options, open func(context.Context) (device.Source, error)) (device.Source, error) {
	first, err := open(ctx)
	if err != nil {
		return nil, err
	}
	p := new(persistent)
	p.Source, err = device.Reconnect(first, func(ctx context.Context) (device.Source, error) {
		if p.away.IsZero() {
			p.away = time.Now()
		}
		source, err := open(ctx)
		if err == nil {
			if err = first.Info().Match(source.Info().Format); err != nil {
				_ = source.Close() // it is another sensor
			}
		}
		if err != nil && ctx.Err() == nil && time.Since(p.away) >= opt.Timeout {
			p.err = err
			return ended(first.Info()), nil
		}
		return source, err
	}, opt.Report)
	return p, err
}

type persistent struct {
	device.Source
	away time.Time // since when it is being opened again
	err  error     // for which it was given up
}

func (p *persistent) Read(ctx context.Context) (emg.Signal, error) {
	block, err := p.Source.Read(ctx)
	if err == nil {
		p.away = time.Time{}
	} else if p.err != nil {
		err = p.err
	}
	return block, err
}

// ended is a source without samples, which makes Reconnect stop trying.
type ended device.Info

func (e ended) Info() device.Info                      { return device.Info(e) }
func (ended) Read(context.Context) (emg.Signal, error) { return emg.Signal{}, io.EOF }
func (ended) Close() error                             { return nil }
