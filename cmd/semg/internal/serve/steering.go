package serve

import (
	"errors"
	"fmt"
	"slices"

	"github.com/semg-go/semg/cmd/semg/internal/study"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// A targetRequest has the label, in the running model, of the gesture for each direction.
type targetRequest struct {
	Left, Right, Down, Up emg.Label
	Motion                bool // steer by recognize.Motion, trained on the trials of those
}

func (s *Station) startTargets(r targetRequest) error {
	s.mutex.Lock()
	run, trained := s.run, s.trained
	s.mutex.Unlock()
	if run == nil || !run.Proportional && !r.Motion {
		return errors.New("the target test needs a source, and a model that gives strength; train the control recogniser")
	}
	d, classes := directions{{r.Left, r.Right}, {r.Down, r.Up}}, trained.model.Classes()
	chosen := d[0][:]
	if r.Down != emg.Rest || r.Up != emg.Rest {
		chosen = slices.Concat(chosen, d[1][:])
	}
	for i, label := range chosen {
		if !label.IsGesture() || int(label) >= len(classes) || slices.Contains(chosen[:i], label) {
			return errors.New("choose a different gesture for each direction; up and down may both be left out")
		}
	}
	var motion emg.Stage[emg.Signal, emg.Vector]
	if r.Motion {
		model, err := s.trainMotion(classes, chosen)
		if err != nil {
			return fmt.Errorf("training the regression: %w", err)
		}
		motion = model.Stage()
	}

	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.idle(); err != nil {
		return err
	} else if s.run != run {
		return errors.New("the source or the model has changed; start again")
	}
	s.targets, s.link.relax = newTargets(d, s.link.actor), 0
	s.targets.motion = motion
	return nil
}

// trainMotion takes the gestures of the directions in pairs, one for each axis.
func (s *Station) trainMotion(classes emg.Classes, chosen []emg.Label) (*recognize.MotionModel, error) {
	set, err := study.FromFolder(s.folder)
	if err != nil {
		return nil, err
	}
	set.Relabel(classes)
	ways := map[emg.Label][]float64{}
	for i, label := range chosen {
		ways[label] = make([]float64, len(chosen)/2)
		ways[label][i/2] = float64(2*(i%2) - 1)
	}
	trials := slices.DeleteFunc(set.Trials, func(t emg.Trial) bool { return t.Label != emg.Rest && ways[t.Label] == nil })
	return recognize.Motion{}.TrainDirections(s.ctx, trials, ways)
}
