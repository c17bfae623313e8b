package train

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/layer"
)

// learning marks the nodes that have something to learn and are not frozen.
func learning(plan *layer.Plan, freeze []string) ([]bool, error) {
	learns := make([]bool, len(plan.Nodes))
	for i, node := range plan.Nodes {
		learns[i] = len(node.Arrays) > 0 && node.Arrays[0].Role.Learned()
	}
	for _, name := range freeze {
		found := false
		for i, node := range plan.Nodes {
			if len(node.Arrays) > 0 && strings.HasPrefix(node.Name+".", name+".") {
				learns[i], found = false, true
			}
		}
		if !found {
			return nil, fmt.Errorf("%w: Freeze has %q, which names no layer with weights", emg.ErrConfig, name)
		}
	}
	if !slices.Contains(learns, true) {
		return nil, fmt.Errorf("%w: no layer is left to learn", emg.ErrConfig)
	}
	return learns, nil
}

// start sets the state before the first step.
func (t *trainer) start(ctx context.Context) error {
	t.Initialize()
	// Package nn checks the outputs and the given arrays, and joins an LSTM's biases.
	w := export(t.Plan, t.Weights)
	maps.Copy(w, t.config.Start)
	network, err := nn.New(t.config.Architecture, t.config.Outputs, w)
	if err != nil {
		return err
	}
	w = network.Weights()
	for _, a := range t.Plan.Arrays() {
		a.Import(t.Weights, w[a.Name].Values)
	}
	return t.MeasureInput(ctx, func(name string) bool {
		_, given := t.config.Start[name]
		return given
	})
}
