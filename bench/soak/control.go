package main

import (
	"context"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

// soakControl runs recognize.Control at 200 Hz on a later day's postures. The band
// is turned halfway through them, and a channel dies and hums for a while.
func soakControl(ctx context.Context, s soak) (*result, error) {
	person := synth.Person{Seed: 1, Channels: channels, Gestures: 7}
	trials, err := person.Postures(3, 3*time.Second)
	if err != nil {
		return nil, err
	}
	model, err := recognize.Control{}.Train(ctx, trials)
	if err != nil {
		return nil, err
	}
	signal := emg.Signal{Channels: channels, Rate: model.Format().Rate}
	for _, turn := range []float64{0, 2.5} {
		person.Day, person.Turn = 1, turn
		if trials, err = person.Postures(1, 3*time.Second); err != nil {
			return nil, err
		}
		for _, t := range trials {
			signal.Data = append(signal.Data, t.Data...)
		}
	}
	if signal, err = (synth.Faults{Hum: 0.05, Dead: []int{3}, Span: emg.Span{Start: 4000, End: 6000}}).Apply(signal, signal); err != nil {
		return nil, err
	}
	s.block = max(s.block*int(signal.Rate)/rate, 1)
	return s.run(ctx, signal, func(t *tally) emg.Stage[emg.Signal, emg.Decision] {
		var (
			held   emg.Label
			faults = make([]filter.Fault, 0, 2*channels)
			stream = model.Start()
		)
		changes := emg.Keep(func(c postproc.Command) bool {
			before := len(faults)
			faults = stream.Faults(faults)
			t.faults += int64(max(0, before-len(faults))) // those that have ended
			changed := c.Label != held && c.Label.IsGesture()
			if held = c.Label; changed {
				t.gestures++
			}
			return changed
		})
		return emg.Then3(stream, changes, emg.Map(func(c postproc.Command) (emg.Decision, error) { return c.Decision, nil }))
	})
}
