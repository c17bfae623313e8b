package serve

import (
	"slices"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/live"
)

// A run is the model at work on the source. The station's mutex guards it.
type run struct {
	live.Player
	seconds  float64 // that it has been fed
	outputs  int
	latest   device.Output
	commands []string // the latest first
}

// startRun starts the model afresh, if there is one and it fits the source. It is called
// with the mutex held.
func (s *Station) startRun() {
	s.run = nil
	s.targets.end()
	if s.trained != nil && s.link.live() && s.trained.model.Format().Match(s.link.info.Format) == nil {
		s.run = &run{Player: live.Play(s.trained.model)}
	}
}

// decide takes a repaired block. It is called with the mutex held.
func (s *Station) decide(block emg.Signal) error {
	if s.run == nil {
		return nil
	}
	s.run.seconds += float64(block.Len()) / block.Rate
	if err := s.run.Process(block, s.output); err != nil || !s.targets.active() {
		return err
	}
	return s.targets.advance(block)
}

func (s *Station) output(o device.Output) error {
	r := s.run
	if s.Send != nil {
		if err := s.Send(o); err != nil {
			s.link.tell(plain(err))
		}
	}
	if o.Label.IsGesture() && (o.Label != r.latest.Label || o.Start > r.latest.End) {
		r.commands = slices.Insert(r.commands[:min(len(r.commands), 7)], 0, o.Gesture)
	}
	r.latest = o
	r.outputs++
	if s.targets.active() {
		s.targets.steer(o)
	}
	return nil
}
