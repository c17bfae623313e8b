package recognize

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/segment"
)

// Mendes configures the recogniser of Mendes, Simão and Neto (2019), which gives
// a machine few wrong commands at the price of a delay. A detector passes the
// active windows to a convolutional network, which knows the gestures, rest, and
// other movements as emg.Unknown. A gesture becomes a command once several
// windows agree. The zero value is the paper's.
//
// Package deep trains it, and [Mendes.Model] takes parts that are trained already.
type Mendes struct {
	// Classes names the labels. It may be nil.
	Classes emg.Classes
	// NonGestures are the labels of movements that must give no command. The
	// network learns each of them, and their summed probability is that of
	// emg.Unknown. That is more accurate than to label their trials emg.Unknown.
	NonGestures []emg.Label

	// Mains is the frequency of the hum in Hz, as in filter.Standard; 0 means 50.
	Mains float64
	// Window is what each decision is drawn from; 0 means 500 ms.
	Window time.Duration
	// Stride is the time from one window to the next. 0 means that they lie end
	// to end, except where segment.CarryOver starts one early. A short stride
	// gives commands sooner.
	Stride time.Duration
	// MinConfidence is the probability under which a window is rest.
	MinConfidence float64
	// Confirmation turns decisions into commands; its zero value is four of five.
	Confirmation postproc.Confirmation
}

// Filter returns the notch and the band-pass that come first.
func (m Mendes) Filter() filter.Causal {
	return filter.Causal{Spec: filter.Standard{Mains: m.Mains}, Settled: true}
}

// Validate reports a field that is out of range, whatever the signal.
func (m Mendes) Validate() error {
	if i := slices.IndexFunc(m.NonGestures, func(l emg.Label) bool { return l <= emg.Rest }); i >= 0 {
		return fmt.Errorf("%w: NonGestures has %v; its labels count from 1", emg.ErrLabel, m.NonGestures[i])
	}
	const shortest, longest = 50 * time.Millisecond, time.Minute
	if m.window() < shortest || m.window() > longest {
		return fmt.Errorf("%w: a window of %v; it must last from %v to %v", emg.ErrConfig, m.Window, shortest, longest)
	}
	if m.Stride < 0 || m.Stride > longest {
		return fmt.Errorf("%w: a stride of %v; it must last from one sample to %v", emg.ErrConfig, m.Stride, longest)
	}
	return cmp.Or(validateMinConfidence(m.MinConfidence), m.Confirmation.Validate(), m.Filter().Validate())
}

// Shape returns that of a window, which a network must take as its input. It
// reports any field that is out of range for the format.
func (m Mendes) Shape(format emg.Format) (nn.Shape, error) {
	if err := cmp.Or(format.Validate(), m.Validate()); err != nil {
		return nn.Shape{}, err
	}
	if _, err := m.Filter().Spec.Design(format.Rate); err != nil {
		return nn.Shape{}, err
	}
	if m.Stride != 0 && emg.Samples(m.Stride, format.Rate) < 1 {
		return nn.Shape{}, fmt.Errorf("%w: a stride of %v at %v Hz; it must last a sample or more", emg.ErrConfig, m.Stride, format.Rate)
	}
	return nn.Shape{Height: 1, Width: emg.Samples(m.window(), format.Rate), Channels: format.Channels}, nil
}

func (m Mendes) window() time.Duration { return cmp.Or(m.Window, 500*time.Millisecond) }

// Model returns the recogniser of signals of the format. The normalizer follows
// the filter, and the detector and the network take what it emits. The detector
// judges each window on its own, so it must be fitted or trained. The model
// shares its slices, which must not change afterwards.
func (m Mendes) Model(format emg.Format, normalizer filter.Normalizer, detector segment.Detector, network *nn.Network) (*MendesModel, error) {
	shape, err := m.Shape(format)
	if err != nil {
		return nil, err
	}
	if err := validateNetwork(network, shape, m.Classes); err != nil {
		return nil, err
	}
	for _, label := range m.NonGestures {
		if !slices.Contains(network.Labels(), label) {
			return nil, fmt.Errorf("%w: NonGestures has %v, which is not among the classes %v that were trained", emg.ErrLabel, label, network.Labels())
		}
	}
	m.Classes, m.NonGestures = slices.Clone(m.Classes), slices.Clone(m.NonGestures)
	model := &MendesModel{preset: m, format: format, normalizer: cloneNormalizer(normalizer), detector: detector, network: network}
	// The normalizer and the detector say for themselves whether they suit.
	silence := emg.Signal{Data: make([]float64, shape.Width*shape.Channels), Channels: format.Channels, Rate: format.Rate}
	if _, err := emg.Collect(model.Decisions(), silence); err != nil {
		return nil, err
	}
	return model, nil
}

// MendesCNN returns a small network for raw windows, of our own design. Its 64
// rectified filters, each five samples long and across all channels, are averaged
// over the window. It compresses these amplitudes to about their fifth root, so that
// weak and strong gestures are told apart equally well, and ends in 64 hidden units.
func MendesCNN(window nn.Shape, classes int) nn.Architecture {
	const maps, places = 64, 250 // the filters are applied at about so many places, or at all
	return nn.Architecture{Input: window, Layers: nn.Layers{
		nn.Conv1D{Name: "conv", Maps: maps, Size: min(5, max(1, window.Width)), Stride: max(1, window.Width/places)}, nn.ReLU{},
		nn.GlobalAvgPool{},
		nn.CrossChannelNorm{Size: 1, Alpha: 2, Beta: 0.4},
		nn.BatchNorm{Name: "norm1"},
		nn.Dense{Name: "hidden", Units: 64}, nn.BatchNorm{Name: "norm2"}, nn.ReLU{},
		nn.Dropout{Probability: 0.4},
		outputLayer(classes),
	}}
}
