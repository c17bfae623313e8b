package regress

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/descent"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// Network configures a network of fully connected layers with rectifiers, trained by
// Adam. It standardises the features itself. It centres the targets and divides them
// all by one scale, the root of their mean variance, so give them comparable units.
//
// For other layers, sequences or early stopping, set Targets in a Config of package
// classify/nn/train, and give the result to [NewNetworkModel].
type Network struct {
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
	// LearningRate is where the rate starts; 0 means 0.003. It falls to 3% by the end.
	LearningRate float64
	L2           float64 // PyTorch's weight_decay
	Seed         uint64  // chooses the starting weights, the order and dropout

	// Progress counts steps.
	Progress emg.Progress
}

// Validate reports a field that is out of range.
func (c Network) Validate() error {
	if c.Epochs < 0 || c.Epochs > math.MaxInt32 || c.BatchSize < 0 {
		return fmt.Errorf("%w: %d epochs in batches of %d; use 0 to %d", emg.ErrConfig, c.Epochs, c.BatchSize, math.MaxInt32)
	}
	return cmp.Or(validateAmount("Noise", c.Noise), validateAmount("Huber", c.Huber), validateAmount("LearningRate", c.LearningRate),
		validateAmount("L2", c.L2), c.architecture(1, 1).Validate())
}

// Train fits a network to a set. A seed gives the same one on any number of cores.
func (c Network) Train(ctx context.Context, set Set) (*NetworkModel, error) {
	if err := cmp.Or(c.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	// The network computes in float32, so both sides are brought to the order of 1 first.
	scaler, err := feature.FitScaler(set.Vectors)
	if err != nil {
		return nil, err
	}
	vectors, err := scaler.TransformAll(set.Vectors)
	if err != nil {
		return nil, err
	}
	mean, scales := numeric.ColumnMoments(set.Targets)
	scale := floats.Norm(scales, 2) / math.Sqrt(float64(len(scales)))
	loss := descent.Loss{Targets: make([][]float64, set.Len()), Huber: c.Huber}
	for i, y := range set.Targets {
		loss.Targets[i] = make([]float64, max(len(y), 2))
		floats.Scale(1/cmp.Or(scale, 1), floats.SubTo(loss.Targets[i][:len(y)], y, mean))
	}
	network, err := c.descend(ctx, vectors, loss)
	if err != nil {
		return nil, err
	}
	for k, deviation := range scales {
		if deviation > 0 { // a constant target keeps a scale of 0, and so is exact
			scales[k] = scale
		}
	}
	return &NetworkModel{scaler: scaler, network: network, mean: mean, scale: scales}, nil
}

func (c Network) descend(ctx context.Context, vectors [][]float64, loss descent.Loss) (*nn.Network, error) {
	architecture := c.architecture(len(vectors[0]), len(loss.Targets[0]))
	plan, err := layer.Compile(architecture)
	if err != nil {
		return nil, err
	}
	learns := make([]bool, len(plan.Nodes))
	for i, node := range plan.Nodes {
		learns[i] = len(node.Arrays) > 0
	}
	s := descent.Settings{
		BatchSize: cmp.Or(c.BatchSize, 64), Seed: c.Seed, LearningRate: cmp.Or(c.LearningRate, 0.003), Momentum: 0.9,
		L2: c.L2, Glorot: true, Progress: c.Progress,
	}
	steps := (len(vectors)-1)/s.BatchSize + 1
	s.Epochs = cmp.Or(c.Epochs, max(60, 2000/steps))
	s.DropEvery, s.DropFactor = 1, math.Pow(0.03, 1/float64(s.Epochs))
	t := descent.New(s, plan, learns, c.source(vectors), nil, loss, descent.Sequential)
	t.Initialize()
	trained, err := t.Run(ctx)
	if errors.Is(err, descent.ErrDiverged) {
		return nil, fmt.Errorf("%w; lower LearningRate", descent.ErrDiverged)
	} else if err != nil {
		return nil, err
	}
	weights := nn.Weights{}
	for _, a := range plan.Arrays() {
		weights[a.Name] = nn.Array{Shape: a.Dims, Values: a.Export(trained)}
	}
	return nn.New(architecture, nil, weights)
}

// source draws each standardised vector with fresh noise, and with its index as its label.
func (c Network) source(vectors [][]float64) descent.Source {
	var buffers scratch.Pool[[]float64]
	return descent.Source{Len: len(vectors), Draw: func(i int, rng *rand.Rand, emit func([]float64, emg.Label) error) error {
		if c.Noise == 0 {
			return emit(vectors[i], emg.Label(i))
		}
		noisy := buffers.Get()
		defer buffers.Put(noisy)
		*noisy = scratch.Resize(*noisy, len(vectors[i]))
		for j, v := range vectors[i] {
			(*noisy)[j] = v + c.Noise*rng.NormFloat64()
		}
		return emit(*noisy, emg.Label(i))
	}}
}

// architecture has two outputs or more, as package nn requires.
func (c Network) architecture(features, outputs int) nn.Architecture {
	if c.Hidden == nil {
		c.Hidden = []int{128, 64}
	}
	var layers nn.Layers
	for _, units := range c.Hidden {
		if layers = append(layers, nn.Dense{Units: units}, nn.ReLU{}); c.Dropout != 0 {
			layers = append(layers, nn.Dropout{Probability: c.Dropout})
		}
	}
	return nn.Architecture{Input: nn.Shape{Channels: features}, Layers: append(layers, nn.Dense{Units: max(outputs, 2)})}
}
