package recognize

import (
	"cmp"
	"time"

	"github.com/semg-go/semg/emg"
)

// tailGap is the longest pause within one movement, between windows that have
// their margins.
const tailGap = 600*time.Millisecond - 2*burstMargin

// A personalStage classifies the bursts of one stream.
type personalStage struct {
	model     *PersonalModel
	sketcher  *sketcher
	sketch    sketch
	workspace workspace
	last      emg.Decision // the latest gesture
}

func (m *PersonalModel) decider() *personalStage {
	return &personalStage{model: m, sketcher: m.sketcher()}
}

func (s *personalStage) Process(burst emg.Window, emit func(emg.Decision) error) error {
	d, err := s.decide(burst)
	if err != nil || d.Label == emg.Rest {
		return err
	}
	if d.Label.IsGesture() {
		s.last = d
	}
	return emit(d)
}

func (s *personalStage) Flush(func(emg.Decision) error) error {
	s.last = emg.Decision{}
	return nil
}

func (s *personalStage) decide(burst emg.Window) (emg.Decision, error) {
	if err := s.sketcher.sketch(&s.sketch, burst.Signal); err != nil {
		return emg.Decision{}, err
	}
	justEnded := emg.Rest
	if burst.Start-s.last.Span.End < int64(emg.Samples(tailGap, burst.Rate)) {
		justEnded = s.last.Label
	}
	d, err := s.model.classifier.decide(&s.workspace, &s.sketch, cmp.Or(s.model.preset.Tolerance, 1), justEnded)
	d.Span = burst.Span()
	return d, err
}
