// Package network trains a network as a regressor, with the trainer of package
// classify/nn/train.
//
// Importing it links Gorgonia, which is large. A program that loads the result and
// predicts needs package regress alone.
package network

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/regress"
)

// Config configures a network of fully connected layers with rectifiers, trained by
// Adam. It standardises the features itself. It centres the targets and divides them
// all by one scale, the root of their mean variance, so give them comparable units.
//
// For other layers, sequences or early stopping, set Targets in a train.Config and give
// the result to [regress.NewNetworkModel].
type Config struct {
	Hidden  []int   // units in each hidden layer; nil means 128 and 64
	Dropout float64 // the chance that a hidden value is cleared in training
	// Noise is the deviation of the noise added to each feature in training, as a share of
	// its own. About 0.3 helps where neighbouring examples are near copies.
	Noise float64
	// Huber is the error, in units of the targets' scale, beyond which the loss grows in
	// proportion and no longer with the square. 0 means a squared loss throughout.
	Huber float64

	Epochs    int // passes over the examples; 0 means 60, or enough for 2000 steps
	BatchSize int // 0 means 64
	// LearningRate is where the rate starts; 0 means 0.003. It falls to a tenth by the end.
	LearningRate float64
	L2           float64 // PyTorch's weight_decay
	Seed         uint64  // chooses the starting weights, the order and dropout

	// Progress counts steps.
	Progress emg.Progress
}

// Validate reports a field that is out of range.
func (c Config) Validate() error {
	if c.Noise < 0 || !numeric.Finite(c.Noise) {
		return fmt.Errorf("%w: Noise is %v; it must be finite and not negative", emg.ErrConfig, c.Noise)
	}
	return c.trainer(1, 1, 1).Validate()
}

// Train fits a network to a set.
func (c Config) Train(ctx context.Context, set regress.Set) (*regress.NetworkModel, error) {
	if err := cmp.Or(c.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	mean, scales := numeric.ColumnMoments(set.Targets)
	scale := floats.Norm(scales, 2) / math.Sqrt(float64(len(scales)))
	t := c.trainer(set.Len(), len(set.Vectors[0]), len(mean))
	t.Targets = make([][]float64, set.Len())
	for i, y := range set.Targets {
		t.Targets[i] = make([]float64, max(len(y), 2))
		floats.Scale(1/cmp.Or(scale, 1), floats.SubTo(t.Targets[i][:len(y)], y, mean))
	}
	network, err := t.TrainSource(ctx, c.source(set.Vectors))
	if err != nil {
		return nil, fmt.Errorf("training the network: %w", err)
	}
	for k, deviation := range scales {
		if deviation > 0 { // a constant target keeps a scale of 0, and so is exact
			scales[k] = scale
		}
	}
	return regress.NewNetworkModel(network, mean, scales)
}

// source draws each vector with fresh noise, and with its index as its label.
func (c Config) source(vectors [][]float64) train.Source {
	_, deviation := numeric.ColumnMoments(vectors)
	var buffers scratch.Pool[[]float64]
	return train.Source{Len: len(vectors), Draw: func(i int, rng *rand.Rand, emit func([]float64, emg.Label) error) error {
		if c.Noise == 0 {
			return emit(vectors[i], emg.Label(i))
		}
		noisy := buffers.Get()
		defer buffers.Put(noisy)
		*noisy = scratch.Resize(*noisy, len(deviation))
		for j, v := range vectors[i] {
			(*noisy)[j] = v + c.Noise*deviation[j]*rng.NormFloat64()
		}
		return emit(*noisy, emg.Label(i))
	}}
}

func (c Config) trainer(examples, features, outputs int) train.Config {
	if c.Hidden == nil {
		c.Hidden = []int{128, 64}
	}
	layers := nn.Layers{nn.Standardize{}}
	for _, units := range c.Hidden {
		if layers = append(layers, nn.Dense{Units: units}, nn.ReLU{}); c.Dropout != 0 {
			layers = append(layers, nn.Dropout{Probability: c.Dropout})
		}
	}
	steps := (examples-1)/max(cmp.Or(c.BatchSize, 64), 1) + 1
	epochs := cmp.Or(c.Epochs, max(60, 2000/steps))
	return train.Config{
		Architecture: nn.Architecture{Input: nn.Shape{Channels: features}, Layers: append(layers, nn.Dense{Units: max(outputs, 2)})},
		Huber:        c.Huber, Epochs: epochs, BatchSize: c.BatchSize, Seed: c.Seed, L2: c.L2, Init: train.GlorotUniform,
		LearningRate: cmp.Or(c.LearningRate, 0.003), Decay: 9 / (float64(epochs) * float64(steps)), Progress: c.Progress,
	}
}
