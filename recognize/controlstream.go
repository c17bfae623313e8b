package recognize

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify/ring"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/store"
)

func init() { store.Register[aligner, aligner]("recognize.aligner", nil, nil) }

// A ControlStream is the stage of [ControlModel.Commands], with the means to ask
// what it has found and to tell it more. It belongs to one goroutine. Its methods
// may be called between blocks, or while a command is emitted.
type ControlStream struct {
	front   *controlFront
	decider emg.Stage[emg.Vector, emg.Decision]

	onScores func(emg.Vector) error
	emit     func(postproc.Command) error
}

// Start returns the stage for one stream. It starts from what the model remembers.
func (m *ControlModel) Start() *ControlStream {
	s := &ControlStream{front: newControlFront(m), decider: postproc.Belief{}.Stage(m.Labels())}
	command := func(d emg.Decision) error {
		return s.emit(postproc.Command{Decision: d, Strength: s.front.tracker.Strength(d.Label)})
	}
	s.onScores = func(v emg.Vector) error { return s.decider.Process(v, command) }
	return s
}

func (s *ControlStream) ready() bool { return s != nil && s.front != nil && s.front.model.trained() }

// Process implements emg.Stage.
func (s *ControlStream) Process(block emg.Signal, emit func(postproc.Command) error) error {
	if !s.ready() {
		return errUntrainedControl
	}
	s.emit = emit
	return s.front.Process(block, s.onScores)
}

// Flush implements emg.Stage. Status and Model still tell of the stream that has ended.
func (s *ControlStream) Flush(func(postproc.Command) error) error {
	if !s.ready() {
		return nil
	}
	return cmp.Or(s.front.Flush(s.onScores), s.decider.Flush(func(emg.Decision) error { return nil }))
}

// Status returns the placement, the gain and the noise that have been found, and
// whether the stream is unsure.
func (s *ControlStream) Status() ring.Status {
	if !s.ready() {
		return ring.Status{}
	}
	return s.front.tracker.Status()
}

// Faults puts in dst the channels that are flat, clipped or humming now.
func (s *ControlStream) Faults(dst []filter.Fault) []filter.Fault {
	if !s.ready() {
		return dst[:0]
	}
	return append(dst[:0], s.front.faults...)
}

// Teach says what the wearer means from now on, as a game that prompts knows;
// emg.Unknown ends that. The stream refits itself as ring.Tracker.Teach tells.
func (s *ControlStream) Teach(label emg.Label) error {
	if !s.ready() {
		return errUntrainedControl
	}
	return s.front.tracker.Teach(label)
}

// Model returns the running model with all that the stream has found and been
// taught. Save it, and a restart is not a fresh start.
func (s *ControlStream) Model() *ControlModel {
	if !s.ready() {
		return nil
	}
	m := *s.front.model
	m.model = s.front.tracker.Model()
	return &m
}

// Replace has another model of the same format decide from the next window on. No
// decision is skipped, and a posture that is held stays held if the labels are the same.
func (s *ControlStream) Replace(m *ControlModel) error {
	if !s.ready() || !m.trained() {
		return errUntrainedControl
	}
	if err := s.front.model.format.Match(m.format); err != nil {
		return fmt.Errorf("the new model: %w", err)
	}
	if !slices.Equal(m.Labels(), s.front.model.Labels()) {
		s.decider = postproc.Belief{}.Stage(m.Labels())
	}
	s.front.track(m)
	return nil
}

// Aligner returns a filter that gives any other model of the same postures what m
// finds. It repairs the signal, removes hum and offset, turns the channels back to
// the nearest whole electrode of training, and undoes the gain. Use it with
// [Chain.Around].
func (m *ControlModel) Aligner() Filter { return aligner{m} }

type aligner struct {
	Model *ControlModel `store:"model"`
}

func (a aligner) Stage() emg.Stage[emg.Signal, emg.Signal] {
	s := &alignerStage{front: newControlFront(a.Model)}
	s.front.tap = s.align
	return s
}

type alignerStage struct {
	front *controlFront
	out   emg.Signal
	emit  func(emg.Signal) error
}

func (s *alignerStage) align(block emg.Signal) (err error) {
	status := s.front.tracker.Status()
	back := status.Placement.Inverse()
	back.Turn = math.Trunc(back.Turn)
	if s.out, err = back.Apply(s.out, block); err != nil {
		return err
	}
	floats.Scale(1/status.Gain, s.out.Data)
	return s.emit(s.out)
}

func (s *alignerStage) Process(block emg.Signal, emit func(emg.Signal) error) error {
	s.emit = emit
	return s.front.Process(block, func(emg.Vector) error { return nil })
}

func (s *alignerStage) Flush(func(emg.Signal) error) error {
	if s.front.model.trained() {
		defer s.front.track(s.front.model) // Status must not tell of the stream that has ended
	}
	return s.front.Flush(func(emg.Vector) error { return nil })
}
