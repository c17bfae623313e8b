package link

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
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

const (
	minPause = 250 * time.Millisecond // that a busy machine or radio rarely causes
	settling = 100 * time.Millisecond // for delayed samples to catch up
	maxDrift = 0.02                   // of a sensor's clock
	maxHeld  = 1 << 20                // values
)

// CountTurns completes a source whose packet counter comes round every turn samples,
// and so cannot show a longer dropout. After a pause it holds the samples for a moment.
// If they catch up with the clock they were only delayed. If they stay behind, the
// nearest number of whole turns is put before them as NaN.
func CountTurns(source device.Source, turn int, report func(error)) device.Source {
	pause := max(minPause, emg.Duration(int64(turn), source.Info().Rate)*9/10)
	return &turning{Source: source, turn: turn, pause: pause, report: report, start: time.Now(), least: math.Inf(1)}
}

type turning struct {
	device.Source
	turn   int
	pause  time.Duration
	report func(error)

	start   time.Time
	samples int64         // so far, with the lost ones
	least   float64       // of the recent lags
	waited  time.Duration // in reads, since the latest samples
	held    []float64
	err     error // that came after those
}

// lag counts a block, and returns how many samples the stream is behind the clock.
func (t *turning) lag(block emg.Signal) float64 {
	t.samples += int64(block.Len())
	return time.Since(t.start).Seconds()*block.Rate - float64(t.samples)
}

func (t *turning) Read(ctx context.Context) (emg.Signal, error) {
	if t.err != nil {
		return emg.Signal{}, t.err
	}
	began := time.Now()
	block, err := t.Source.Read(ctx)
	if t.waited += time.Since(began); err != nil {
		return block, err
	}
	if t.waited < t.pause {
		t.least = min(t.lag(block), t.least+maxDrift*float64(block.Len()))
	} else {
		block = t.settle(ctx, block)
	}
	t.waited = 0
	return block, nil
}

// settle returns the first block after a pause, with the lost turns and the next blocks.
func (t *turning) settle(ctx context.Context, block emg.Signal) emg.Signal {
	at := t.samples
	lag := t.lag(block)
	t.held = append(t.held[:0], block.Data...)
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), settling)
	defer cancel()
	for len(t.held) < maxHeld {
		next, err := t.Source.Read(ctx)
		if err != nil {
			if err != ctx.Err() { //nolint:errorlint // a sensor's own timeout is a failure
				t.err = err
			}
			break
		}
		lag, t.held = min(lag, t.lag(next)), append(t.held, next.Data...)
	}
	behind := min(max(lag-t.least, 0), min(t.waited, time.Minute).Seconds()*block.Rate)
	lost := int(math.Round(behind/float64(t.turn))) * t.turn
	if lost > 0 {
		t.report(fmt.Errorf("%w: at sample %d: by the clock, %d more were lost than the counter can show", device.ErrMissing, at, lost))
		t.held = slices.Insert(t.held, 0, slices.Repeat([]float64{math.NaN()}, lost*block.Channels)...)
	}
	t.samples, t.least, block.Data = t.samples+int64(lost), lag-float64(lost), t.held
	return block
}
