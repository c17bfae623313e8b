package recognize

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/classify/ring"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/store"
)

func init() { store.Register("recognize.control", saveControl, savedControl.load) }

// ControlModel is a trained [Control]. It is immutable and safe to share, and takes
// signals of the format that it was trained on.
type ControlModel struct {
	format  emg.Format
	classes emg.Classes
	noRing  bool
	floor   float64 // of the log envelope
	model   *ring.Model
}

// The range of a floor.
const minFloor, maxFloor = 1e-14, 1e30

var errUntrainedControl = fmt.Errorf("%w: the model is not trained; make it with Control.Train", emg.ErrConfig)

// Format returns the channel count and the rate that the model takes.
func (m *ControlModel) Format() emg.Format {
	if m == nil {
		return emg.Format{}
	}
	return m.format
}

// Classes returns the names that the model was trained with.
func (m *ControlModel) Classes() emg.Classes {
	if m == nil {
		return nil
	}
	return slices.Clone(m.classes)
}

// Labels implements [Scorer]. The first is emg.Unknown.
func (m *ControlModel) Labels() []emg.Label {
	if m == nil {
		return nil
	}
	return m.model.Labels()
}

// Stage returns the stage that emits a decision every 50 ms of one stream, from the
// latest 200 ms: a posture, rest, or emg.Unknown for a movement unlike any posture.
// [ControlModel.Start] gives the same with more to ask and tell.
func (m *ControlModel) Stage() emg.Stage[emg.Signal, emg.Decision] {
	return emg.Then(m.Start(), emg.Map(func(c postproc.Command) (emg.Decision, error) { return c.Decision, nil }))
}

// Commands is Stage with a strength for each decision, as ring.Tracker.Strength gives it.
func (m *ControlModel) Commands() emg.Stage[emg.Signal, postproc.Command] { return m.Start() }

// ScoreStage implements [Scorer].
func (m *ControlModel) ScoreStage() emg.Stage[emg.Signal, emg.Vector] { return newControlFront(m) }

func (m *ControlModel) trained() bool { return m != nil && m.model != nil }

func (m *ControlModel) sliding() emg.Sliding {
	const fewest = 8 // samples that make a variance, at a low rate
	return emg.Sliding{Size: max(emg.Samples(200*time.Millisecond, m.format.Rate), fewest), Stride: max(emg.Samples(50*time.Millisecond, m.format.Rate), 1)}
}

func validateControlFormat(f emg.Format) error {
	const fastest, most = 200_000, 256
	switch err := f.Validate(); {
	case err != nil:
		return err
	case f.Rate > fastest:
		return fmt.Errorf("%w: %v Hz; resample to %d Hz or less", emg.ErrRate, f.Rate, fastest)
	case f.Channels > most:
		return fmt.Errorf("%w: %d; choose at most %d with filter.Channels", emg.ErrChannels, f.Channels, most)
	}
	return nil
}

type savedControl struct {
	Format  emg.Format  `store:"format"`
	Classes emg.Classes `store:"classes"`
	NoRing  bool        `store:"no_ring"`
	Floor   float64     `store:"floor"`
	Model   *ring.Model `store:"model"`
}

func saveControl(m *ControlModel) (savedControl, error) {
	if !m.trained() {
		return savedControl{}, errUntrainedControl
	}
	return savedControl{m.format, m.classes, m.noRing, m.floor, m.model}, nil
}

func (s savedControl) load() (*ControlModel, error) {
	if !(s.Floor >= minFloor && s.Floor <= maxFloor) {
		return nil, fmt.Errorf("%w: an envelope's floor of %v", emg.ErrConfig, s.Floor)
	}
	return &ControlModel{s.Format, s.Classes, s.NoRing, s.Floor, s.Model},
		cmp.Or(validateControlFormat(s.Format), s.Format.Match(emg.Format{Channels: s.Model.Channels(), Rate: s.Format.Rate}))
}
