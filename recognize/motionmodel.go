package recognize

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/regress"
	"github.com/semg-go/semg/store"
)

// MotionModel is a trained [Motion]. It is immutable and safe to share. It gives vectors
// and not decisions, so it is no [Model]: load it as a *MotionModel.
type MotionModel struct {
	input     ChainModel // of which only the format and the filters are set
	rate      float64    // of the filtered signal
	outputs   []string
	windows   emg.Sliding
	features  feature.Set
	history   feature.History
	regressor regress.Regressor
	post      []Smoother
}

var errUntrainedMotion = fmt.Errorf("%w: the model is not trained; make it with Motion.Train or Motion.TrainDirections", emg.ErrConfig)

func (m *MotionModel) trained() bool { return m != nil && m.regressor != nil }

// Format returns the channel count and the rate that the model takes.
func (m *MotionModel) Format() emg.Format {
	if m == nil {
		return emg.Format{}
	}
	return m.input.format
}

// Outputs returns the name of each output.
func (m *MotionModel) Outputs() []string {
	if m == nil {
		return nil
	}
	return slices.Clone(m.outputs)
}

// Stride returns the time from one vector to the next: a whole number of samples.
func (m *MotionModel) Stride() time.Duration {
	if !m.trained() {
		return 0
	}
	return emg.Duration(int64(m.windows.Stride), m.rate)
}

// Stage returns the stage that emits the outputs for one stream, as soon as each window
// is complete. A vector's span is its window, in samples of the input.
func (m *MotionModel) Stage() emg.Stage[emg.Signal, emg.Vector] {
	if !m.trained() {
		return emg.Fail[emg.Signal, emg.Vector](errUntrainedMotion)
	}
	predict := emg.Then5(m.input.filters(nil), m.windows.Stage(), m.features.Stage(), m.history.Stage(), regress.Stage(m.regressor))
	return emg.Then(thenEach(predict, m.post), emg.Map(func(v emg.Vector) (emg.Vector, error) {
		v.Span = scaleSpan(v.Span, m.input.format.Rate/m.rate)
		return v, nil
	}))
}

// Replay plays a recording through a Stage, and returns each output with the targets at
// its window's end, for regress.Compare. It leaves out those whose targets are missing.
func (m *MotionModel) Replay(ctx context.Context, r MotionRecording) (truth, predicted [][]float64, err error) {
	if !m.trained() {
		return nil, nil, errUntrainedMotion
	}
	if err := r.validate(len(m.outputs)); err != nil {
		return nil, nil, err
	}
	for v, err := range emg.Stream(m.Stage(), r.Signal.Blocks(m.windows.Stride)) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, nil, err
		}
		if targets, ok := r.targetsAt(float64(v.Span.End-1) / r.Signal.Rate); ok {
			truth, predicted = append(truth, targets), append(predicted, slices.Clone(v.Values))
		}
	}
	if len(truth) == 0 {
		return nil, nil, errNoTargets([]MotionRecording{r})
	}
	return truth, predicted, nil
}

func (m *MotionModel) validate() error {
	if m.regressor == nil || m.regressor.Outputs() != len(m.outputs) {
		return fmt.Errorf("%w: the regressor is nil, or does not give the %d outputs", emg.ErrConfig, len(m.outputs))
	}
	return cmp.Or(m.input.format.Validate(), emg.Format{Channels: 1, Rate: m.rate}.Validate(), m.windows.Validate(),
		m.input.parts.validate(), validateParts("post-processor", m.post...))
}

func init() { store.Register("recognize.motion", saveMotion, savedMotion.load) }

type savedMotion struct {
	Format    emg.Format        `store:"format"`
	Outputs   []string          `store:"outputs"`
	Filters   []Filter          `store:"filters"`
	Rate      float64           `store:"rate"`
	Windows   emg.Sliding       `store:"windows"`
	Features  feature.Set       `store:"features"`
	History   feature.History   `store:"history"`
	Regressor regress.Regressor `store:"regressor"`
	Post      []Smoother        `store:"post"`
}

func saveMotion(m *MotionModel) (savedMotion, error) {
	if !m.trained() {
		return savedMotion{}, errUntrainedMotion
	}
	return savedMotion{m.input.format, m.outputs, m.input.parts.filters, m.rate, m.windows, m.features, m.history, m.regressor, m.post}, nil
}

func (s savedMotion) load() (*MotionModel, error) {
	input := ChainModel{format: s.Format, parts: chainParts{filters: s.Filters}}
	m := &MotionModel{input, s.Rate, s.Outputs, s.Windows, s.Features, s.History, s.Regressor, s.Post}
	return m, m.validate()
}
