package main

import (
	"context"
	"fmt"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
)

// A command is what a robot receives.
type command struct {
	Time       float64 `json:"time"` // seconds into the stream
	Gesture    string  `json:"gesture"`
	Confidence float64 `json:"confidence"`
}

func (c command) String() string {
	return fmt.Sprintf("%7.2f s  %s (%.0f%%)", c.Time, c.Gesture, c.Confidence)
}

// play gives a stream to the model packet by packet. A program for a real sensor
// would have device.Listen in place of device.Replay.
func play(ctx context.Context, env cli.Env, model *recognize.MendesModel, s stream, live bool) ([]command, error) {
	var received int64
	fault := func(f filter.Fault) { env.Notef("%v", f) }
	pipeline := emg.Then4(
		emg.Tap(func(block emg.Signal) { received += int64(block.Len()) }),
		filter.Gaps{}.Stage(fault),
		filter.Quality{}.Stage(fault),
		model.Stage(),
	)
	size := emg.Samples(packet, s.Rate)
	decisions := emg.Stream(pipeline, s.Blocks(size))
	if live {
		decisions = device.Replay(ctx, s.Signal, size, pipeline)
	}
	commands := []command{}
	for d, err := range decisions {
		if err != nil {
			return nil, err
		}
		c := command{emg.Duration(received, s.Rate).Seconds(), model.Classes().Name(d.Label), 100 * d.Confidence}
		if commands = append(commands, c); live {
			env.Notef("%v", c)
		}
	}
	return commands, nil
}
