package recognize

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize/internal/levels"
)

// General configures the recommended recogniser for wearers who have not trained
// it. A small convolutional network reads the log envelopes around each tenth of a
// second, and a latch steadies its decisions. It takes a raw signal of any channel
// count and units, at 40 Hz or more, and mends a dead channel. Once it has learned
// some background, it says emg.Unknown for activity that is no gesture.
//
// Package deep trains it on other people. [GeneralModel.Adapt] then fits it to one
// wearer, if they can spare a trial or two of each gesture.
type General struct {
	// Classes names the labels. It may be nil.
	Classes emg.Classes
	// Window is what each decision is drawn from, to the nearest 100 ms; 0 means
	// 1.6 s. It is from 400 ms to 10 s, and half of it is delay.
	Window time.Duration
	// Latch steadies the decisions. Here an On of 0 means 5, and an Off of 0 means 4.
	Latch postproc.Latch
}

// generalStride is the frames from one decision to the next.
const generalStride = 2

func (g General) withDefaults() General {
	g.Window = cmp.Or(g.Window, 1600*time.Millisecond)
	g.Latch = postproc.Latch{On: cmp.Or(g.Latch.On, 5), Off: cmp.Or(g.Latch.Off, 4)}
	return g
}

// Validate reports a field that is out of range, whatever the signal.
func (g General) Validate() error {
	const shortest, longest = 400 * time.Millisecond, 10 * time.Second
	if g.Window != 0 && (g.Window < shortest || g.Window > longest) {
		return fmt.Errorf("%w: a window of %v; give from %v to %v, or 0 for the default", emg.ErrConfig, g.Window, shortest, longest)
	}
	return g.Latch.Validate()
}

// frames returns the length of a window, which is even.
func (g General) frames() int {
	return int(g.withDefaults().Window.Round(2*levels.Frame) / levels.Frame)
}

// Shape returns that of the network's input: for each 50 ms of a window, a value for
// each channel and one for their strength.
func (g General) Shape(format emg.Format) (nn.Shape, error) {
	const slowest, fastest = 40, 1e9
	if err := cmp.Or(g.Validate(), format.Validate()); err != nil {
		return nn.Shape{}, err
	}
	if format.Rate < slowest || format.Rate > fastest {
		return nn.Shape{}, fmt.Errorf("%w: %v Hz; a raw signal of %d to %g Hz is needed", emg.ErrRate, format.Rate, slowest, fastest)
	}
	return nn.Shape{Height: 1, Width: g.frames(), Channels: format.Channels + 1}, nil
}

// Model returns the recogniser that has a trained network, as package deep does
// when it has trained one. The floor is the amplitude, in the signal's units, under
// which the log envelopes flatten. The network has no LSTM, and its classes are
// rest, gestures and perhaps emg.Unknown.
func (g General) Model(format emg.Format, floor float64, network *nn.Network) (*GeneralModel, error) {
	shape, err := g.Shape(format)
	if err != nil {
		return nil, err
	}
	if !(floor > 0) || math.IsInf(floor, 0) {
		return nil, fmt.Errorf("%w: a floor of %v; it must be positive and finite", emg.ErrConfig, floor)
	}
	if err := validateNetwork(network, shape, g.Classes); err != nil {
		return nil, err
	}
	if labels := network.Labels(); labels[0] < emg.Unknown || !slices.Contains(labels, emg.Rest) || !slices.Max(labels).IsGesture() {
		return nil, fmt.Errorf("%w: the network has the classes %v; it needs rest and gestures", emg.ErrLabel, labels)
	}
	if _, err := network.Scores(nil, make([]float64, shape.Width*shape.Channels)); err != nil {
		return nil, err
	}
	g.Classes = slices.Clone(g.Classes)
	return &GeneralModel{preset: g.withDefaults(), format: format, floor: floor, network: network}, nil
}
