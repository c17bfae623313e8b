package recognize

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

// Barona configures the recogniser of Barona López and others (2024), which
// gives the spectrogram of each window's envelope to a deep network. One model
// serves people whom it was not trained on. The zero value is the paper's.
//
// Package deep trains the network, and [Barona.Model] takes one that is trained
// already.
type Barona struct {
	// Classes names the labels. It may be nil.
	Classes emg.Classes

	// Window is what each decision is drawn from; 0 means 1.5 s.
	Window time.Duration
	// Stride is the time from one window to the next; 0 means 150 ms.
	Stride time.Duration
	// MinConfidence is the probability under which a window is rest. 0 means 0.5,
	// and a negative value none.
	MinConfidence float64
}

// A spectrogram has a row for each whole frequency up to baronaTop Hz, and its
// frames overlap by half.
const (
	baronaTop   = 12
	baronaFrame = 120 * time.Millisecond
)

// Validate reports a field that is out of range, whatever the signal.
func (b Barona) Validate() error {
	if b.Window != 0 && b.Window < baronaFrame || b.Stride < 0 {
		return fmt.Errorf("%w: a window of %v and a stride of %v; the window must hold a frame of %v, and the stride not be negative",
			emg.ErrConfig, b.Window, b.Stride, baronaFrame)
	}
	return validateMinConfidence(b.minConfidence())
}

func (b Barona) minConfidence() float64 { return max(0, cmp.Or(b.MinConfidence, 0.5)) }

// Sliding returns the window and the stride in samples at a rate.
func (b Barona) Sliding(rate float64) (emg.Sliding, error) {
	if err := b.Validate(); err != nil {
		return emg.Sliding{}, err
	}
	if !(rate >= 2*baronaTop) {
		return emg.Sliding{}, fmt.Errorf("%w: a rate of %v Hz; a spectrogram up to %d Hz needs %d Hz or more",
			emg.ErrConfig, rate, baronaTop, 2*baronaTop)
	}
	const padding = 18 // samples that the envelope reflects at each end
	window, stride := cmp.Or(b.Window, 1500*time.Millisecond), cmp.Or(b.Stride, 150*time.Millisecond)
	if max(window, stride).Seconds()*rate >= math.MaxInt32 || emg.Samples(window, rate) <= padding || emg.Samples(stride, rate) < 1 {
		return emg.Sliding{}, fmt.Errorf("%w: a window of %v and a stride of %v at %v Hz; the window must be %d to %d samples, and the stride 1 or more",
			emg.ErrConfig, window, stride, rate, padding+1, math.MaxInt32)
	}
	return emg.Sliding{Size: emg.Samples(window, rate), Stride: emg.Samples(stride, rate)}, nil
}

// Shape returns that of a spectrogram, which a network must take as its input:
// frequencies by frames by channels. For a Myo armband it is 13 by 24 by 8.
func (b Barona) Shape(format emg.Format) (nn.Shape, error) {
	if err := format.Validate(); err != nil {
		return nn.Shape{}, err
	}
	windows, err := b.Sliding(format.Rate)
	if err != nil {
		return nn.Shape{}, err
	}
	frequencies, frames, err := baronaSpectrogram(format.Rate).Shape(windows.Size)
	return nn.Shape{Height: frequencies, Width: frames, Channels: format.Channels}, err
}

// Spectrograms returns the stage that emits the network's input for each window
// of a stream of the format.
func (b Barona) Spectrograms(format emg.Format) emg.Stage[emg.Signal, emg.Vector] {
	windows, err := b.Sliding(format.Rate)
	if err = cmp.Or(format.Validate(), err); err != nil {
		return emg.Fail[emg.Signal, emg.Vector](err)
	}
	return emg.Then4(format.Stage(), windows.Stage(), filter.Envelope{}.ZeroPhase().Stage(), baronaSpectrogram(format.Rate).Stage())
}

func baronaSpectrogram(rate float64) filter.Spectrogram {
	s := filter.Spectrogram{Size: emg.Samples(baronaFrame, rate), Taper: filter.Hamming}
	for hz := range baronaTop + 1 {
		s.Frequencies = append(s.Frequencies, float64(hz))
	}
	return s
}

// Model returns the recogniser that has a trained network, such as a [BaronaCNN]
// with weights from a file, behind the spectrograms of signals of the format.
func (b Barona) Model(format emg.Format, network *nn.Network) (*BaronaModel, error) {
	shape, err := b.Shape(format)
	if err != nil {
		return nil, err
	}
	if err := validateNetwork(network, shape, b.Classes); err != nil {
		return nil, err
	}
	b.Classes = slices.Clone(b.Classes)
	return &BaronaModel{preset: b, format: format, network: network}, nil
}
