package main

import (
	"fmt"
	"io"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/recognize/deep"
)

var myo = emg.Format{Channels: 8, Rate: 200}

// outputs is the label of each output in a file of weights. The authors have the
// classes in alphabetical order: fist, noGesture, open, pinch, waveIn, waveOut.
var outputs = []emg.Label{1, 0, 4, 5, 2, 3}

// load returns the recogniser whose weights are in a file.
func load(path string, model cli.Option[deep.BaronaRecipe]) (*recognize.BaronaModel, error) {
	preset := model.Value.Preset
	shape, err := preset.Shape(myo)
	if err != nil {
		return nil, err
	}
	architecture := model.Value.Network(shape, len(outputs))
	network, err := read(path, func(r io.Reader) (*nn.Network, error) {
		weights, err := architecture.ReadWeights(r)
		if err != nil {
			return nil, err
		}
		return nn.New(architecture, outputs, weights)
	})
	if err != nil {
		return nil, fmt.Errorf("weights for -model %v: %w", model, err)
	}
	return preset.Model(myo, network)
}
