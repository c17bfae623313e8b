package device

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/semg-go/semg/emg"
)

// Pace returns a source that gives each block of another no sooner than a sensor
// would have finished it, if time ran speed times as fast. The times count from the
// first read, as in [Replay]. The result is an [Actor] if the source is one.
func Pace(source Source, speed float64) (Source, error) {
	if source == nil || !(speed > 0) || math.IsInf(speed, 0) {
		return nil, fmt.Errorf("%w: pacing needs a source, and a positive speed where %v was given", emg.ErrConfig, speed)
	}
	p := &paced{Source: source, speed: speed, timer: time.NewTimer(0)}
	if actor, ok := source.(Actor); ok {
		return pacedActor{p, actor}, nil
	}
	return p, nil
}

type paced struct {
	Source
	speed  float64
	timer  *time.Timer
	start  time.Time
	played int64
	held   emg.Signal // read, and not yet due
}

func (p *paced) Read(ctx context.Context) (emg.Signal, error) {
	if p.start.IsZero() {
		p.start = time.Now()
	}
	if p.held.Len() == 0 {
		block, err := p.Source.Read(ctx)
		if err != nil {
			return emg.Signal{}, err
		}
		p.held, p.played = block, p.played+int64(block.Len())
	}
	p.timer.Reset(emg.Duration(p.played, p.speed*p.held.Rate) - time.Since(p.start))
	select {
	case <-ctx.Done():
		return emg.Signal{}, context.Cause(ctx)
	case <-p.timer.C:
	}
	block := p.held
	p.held = emg.Signal{}
	return block, nil
}

type pacedActor struct {
	*paced
	actor Actor
}

func (p pacedActor) Act(gesture emg.Label, effort float64) { p.actor.Act(gesture, effort) }
