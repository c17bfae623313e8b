package recognize

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/segment"
)

// MendesModel is a trained [Mendes] recogniser. It is immutable and safe to
// share, and takes signals of the format that it was trained on.
type MendesModel struct {
	preset     Mendes
	format     emg.Format
	normalizer filter.Normalizer
	detector   segment.Detector
	network    *nn.Network
}

var errUntrainedMendes = fmt.Errorf("%w: the model is not trained; make it with Mendes.Model or package deep", emg.ErrConfig)

// Format returns the channel count and the rate that the model takes.
func (m *MendesModel) Format() emg.Format {
	if m == nil {
		return emg.Format{}
	}
	return m.format
}

// Classes returns the names that the model was trained with.
func (m *MendesModel) Classes() emg.Classes {
	if m == nil {
		return nil
	}
	return slices.Clone(m.preset.Classes)
}

// Normalizer returns the scaling that follows [Mendes.Filter].
func (m *MendesModel) Normalizer() filter.Normalizer {
	if m == nil {
		return filter.Normalizer{}
	}
	return cloneNormalizer(m.normalizer)
}

// Detector returns the detector, which takes the normalized signal. Its slices
// are the model's, and must not be changed.
func (m *MendesModel) Detector() segment.Detector {
	if m == nil {
		return nil
	}
	return m.detector
}

// Network returns the network, which takes the Data of a normalized window.
func (m *MendesModel) Network() *nn.Network {
	if m == nil {
		return nil
	}
	return m.network
}

// Classifier returns the Network with its NonGestures joined into emg.Unknown.
func (m *MendesModel) Classifier() classify.Classifier {
	if m == nil {
		return nil
	}
	return joinUnknown(m.network, m.preset.NonGestures)
}

// Calibrate returns a model that is normalized by a few seconds of raw rest, as
// the paper does whenever its sensor is switched on. It suits a sensor whose
// gains have changed since training.
func (m *MendesModel) Calibrate(rest emg.Signal) (*MendesModel, error) {
	if !m.trained() {
		return nil, errUntrainedMendes
	}
	if err := validateTrial(rest, m.format, m.preset.window()); err != nil {
		return nil, err
	}
	filtered, err := m.preset.Filter().Apply(emg.Signal{}, rest)
	if err != nil {
		return nil, err
	}
	calibrated := *m
	if calibrated.normalizer, err = filter.FitRest(filtered); err != nil {
		return nil, err
	}
	return &calibrated, nil
}

// Stage returns the stage that emits the confirmed commands of a stream. A held
// gesture repeats its command; postproc.Refractory can prevent that.
func (m *MendesModel) Stage() emg.Stage[emg.Signal, emg.Decision] {
	if !m.trained() {
		return m.Decisions()
	}
	return emg.Then(m.Decisions(), m.preset.Confirmation.Stage())
}

// Decisions returns [MendesModel.Stage] without the confirmation. It emits a
// gesture, rest or emg.Unknown for each window, as soon as its last sample arrives.
func (m *MendesModel) Decisions() emg.Stage[emg.Signal, emg.Decision] {
	if !m.trained() {
		return emg.Fail[emg.Signal, emg.Decision](errUntrainedMendes)
	}
	p, rate := m.preset, m.format.Rate
	windows := segment.CarryOver{Detector: m.detector, Window: p.window()}.Stage()
	if p.Stride != 0 {
		windows = emg.Sliding{Size: emg.Samples(p.window(), rate), Stride: emg.Samples(p.Stride, rate)}.Stage()
	}
	raw := emg.Map(func(w emg.Window) (emg.Vector, error) { return emg.Vector{Values: w.Data, Span: w.Span()}, nil })
	return emg.Then5(m.format.Stage(), p.Filter().Stage(), m.normalizer.Stage(), windows,
		emg.Gate(segment.Whole(m.detector), emg.Then(raw, classify.Stage(m.Classifier(), p.MinConfidence)), emg.AtRest))
}

func (m *MendesModel) trained() bool { return m != nil && m.network != nil }

func cloneNormalizer(n filter.Normalizer) filter.Normalizer {
	return filter.Normalizer{Offset: slices.Clone(n.Offset), Gain: slices.Clone(n.Gain)}
}
