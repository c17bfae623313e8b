package recognize

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
)

// BaronaModel is a trained [Barona] recogniser. It is immutable and safe to
// share, and takes signals of the format that it was trained on.
type BaronaModel struct {
	preset  Barona
	format  emg.Format
	network *nn.Network
}

var errUntrainedBarona = fmt.Errorf("%w: the model is not trained; make it with Barona.Model or package deep", emg.ErrConfig)

// Format returns the channel count and the rate that the model takes.
func (m *BaronaModel) Format() emg.Format {
	if m == nil {
		return emg.Format{}
	}
	return m.format
}

// Classes returns the names that the model was trained with.
func (m *BaronaModel) Classes() emg.Classes {
	if m == nil {
		return nil
	}
	return slices.Clone(m.preset.Classes)
}

// Network returns the network, which takes what [Barona.Spectrograms] emits.
func (m *BaronaModel) Network() *nn.Network {
	if m == nil {
		return nil
	}
	return m.network
}

// Stage returns the stage that emits a decision, rest included, for each window
// of a stream as soon as its last sample arrives. An LSTM keeps its state from
// window to window, until Flush. Package postproc steadies the decisions.
func (m *BaronaModel) Stage() emg.Stage[emg.Signal, emg.Decision] {
	if !m.trained() {
		return emg.Fail[emg.Signal, emg.Decision](errUntrainedBarona)
	}
	return emg.Then(m.preset.Spectrograms(m.format), m.network.Stage(m.preset.minConfidence()))
}

// Labels implements [Scorer].
func (m *BaronaModel) Labels() []emg.Label {
	if !m.trained() {
		return nil
	}
	return m.network.Labels()
}

// ScoreStage implements [Scorer].
func (m *BaronaModel) ScoreStage() emg.Stage[emg.Signal, emg.Vector] {
	if !m.trained() {
		return emg.Fail[emg.Signal, emg.Vector](errUntrainedBarona)
	}
	return emg.Then(m.preset.Spectrograms(m.format), m.network.ScoreStage())
}

func (m *BaronaModel) trained() bool { return m != nil && m.network != nil }
