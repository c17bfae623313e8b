package train

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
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

// start returns the state before the first step.
func (t *trainer) start(ctx context.Context) (state, error) {
	vector := func() []float32 { return scratch.Aligned[float32](nil, t.plan.Len) }
	s := state{weights: vector(), previous: vector(), means: vector(), squares: vector()}
	for i, a := range t.plan.Arrays() {
		t.Init.fill(a, s.weights, forWeights.rand(t.Seed, int64(i)))
	}
	// Package nn checks the outputs and the given arrays, and joins an LSTM's biases.
	w := t.export(s.weights)
	maps.Copy(w, t.Start)
	network, err := nn.New(t.Architecture, t.Outputs, w)
	if err != nil {
		return state{}, err
	}
	w = network.Weights()
	var unmeasured []layer.Array
	for _, a := range t.plan.Arrays() {
		a.Import(s.weights, w[a.Name].Values)
		if _, given := t.Start[a.Name]; !given && (a.Role == layer.InputMean || a.Role == layer.InputDeviation) {
			unmeasured = append(unmeasured, a)
		}
	}
	if len(unmeasured) > 0 {
		err = t.measureInput(ctx, s.weights, unmeasured)
	}
	copy(s.previous, s.weights)
	return s, err
}

// fill gives an array its starting values, in a vector of zeros.
func (init Init) fill(a layer.Array, vector []float32, rng *rand.Rand) {
	values := a.In(vector)
	draw := func() float64 { return 1 }
	switch a.Role {
	case layer.Weight:
		draw = init.distribution(a, rng)
	case layer.GateWeight:
		draw = GlorotUniform.distribution(a, rng)
	case layer.GateBias:
		values = values[a.Len/layer.Gates:][:a.Len/layer.Gates] // the forget gate's
	case layer.Bias, layer.RunningMean, layer.InputMean:
		return
	}
	for i := range values {
		values[i] = float32(draw())
	}
}

func (init Init) distribution(a layer.Array, rng *rand.Rand) func() float64 {
	fan := a.Len / a.Dims[0]
	if init == GlorotUniform || init == GlorotNormal {
		fan += a.Len / a.Dims[1]
	}
	deviation := math.Sqrt(2 / float64(fan))
	if init == HeNormal || init == GlorotNormal {
		return func() float64 { return deviation * rng.NormFloat64() }
	}
	return func() float64 { return deviation * math.Sqrt(3) * (2*rng.Float64() - 1) }
}

// measureInput sets arrays to the mean or the deviation of each input channel.
func (t *trainer) measureInput(ctx context.Context, vector []float32, arrays []layer.Array) error {
	channels := t.plan.Input().Channels
	// The sums are taken about the first values, so that a large mean costs no digits.
	var origin []float32
	sums, squares, n := make([]float64, channels), make([]float64, channels), 0.0
	err := t.loader.each(ctx, t.source, t.BatchSize, forStatistics.seed(t.Seed, 0), func(b batch) error {
		if origin == nil {
			origin = slices.Clone(b[0].values[:channels])
		}
		for _, it := range b {
			for position := range slices.Chunk(it.values, channels) {
				for c, v := range position {
					d := float64(v) - float64(origin[c])
					sums[c], squares[c] = sums[c]+d, squares[c]+d*d
				}
				n++
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, a := range arrays {
		for c, sum := range sums {
			if a.Role == layer.InputMean {
				a.In(vector)[c] = float32(float64(origin[c]) + sum/n)
			} else if deviation := float32(math.Sqrt(squares[c]/n - sum/n*sum/n)); numeric.Finite(float64(1 / deviation)) {
				a.In(vector)[c] = deviation
			}
		}
	}
	return nil
}
