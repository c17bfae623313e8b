package train

import (
	"cmp"
	"fmt"
	"math"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
)

// Config configures training. Only the Architecture is required.
type Config struct {
	Architecture nn.Architecture
	// Outputs is the class of each output of the last layer. Nil means the classes
	// of the set in ascending order, or for a Source 0, 1, 2 and so on.
	Outputs []emg.Label
	// Targets, if not nil, makes the network a regressor. The label of an example is
	// then an index into Targets, whose row the logits learn to equal, by half the
	// squared error. Outputs and ClassWeights must be nil. regress.NewNetworkModel
	// makes a regressor of the result.
	Targets [][]float64
	// Huber is the error beyond which that loss grows only in proportion; 0 means none.
	Huber float64

	Epochs int // passes over the items; 0 means 30
	// BatchSize is the most items in a step; 0 means 64. Each epoch is shuffled and
	// divided evenly, so that no batch is much smaller than the others.
	BatchSize int
	Seed      uint64 // chooses the starting weights, the order, the draws and dropout

	Optimizer    Optimizer
	LearningRate float64 // 0 means 0.001 for Adam and 0.01 for SGD
	Momentum     float64 // of SGD, from 0 to below 1; for Adam it is β1, and 0 means 0.9
	Decay        float64 // after s steps the rate is divided by 1 + Decay*s
	DropEvery    int     // epochs after which the rate is multiplied by DropFactor; 0 means never
	DropFactor   float64 // 0 means 0.1

	// ClipNorm scales down a gradient whose Euclidean norm, over all layers, is
	// greater; 0 means no limit.
	ClipNorm float64
	// L2 times a weight is added to its gradient after clipping, as by PyTorch's
	// weight_decay. Biases and normalisations are spared.
	L2 float64
	// ClassWeights weights each example in the mean loss. A class without an entry
	// has 1. See [Balanced].
	ClassWeights map[emg.Label]float64

	Init Init // how weights start that are not in Start
	// Start has arrays to start from, such as the Weights of another network. To
	// learn other classes, delete those of its last layer.
	Start nn.Weights
	// Freeze names layers that keep their starting weights. A name also covers
	// those that continue it after a dot: "block1" covers "block1.conv3".
	Freeze []string

	// Validation, if it has items, is scored after each epoch.
	Validation Source
	// Patience stops training once so many epochs in a row have not lowered the
	// validation loss, and makes the best epoch's weights the result; 0 means never.
	Patience int

	// Save, if not nil, is given a checkpoint after each epoch, after every
	// SaveEvery steps unless that is 0, and on cancellation. Its error ends training.
	Save      func(*Checkpoint) error
	SaveEvery int
	// Resume continues from a checkpoint, and ends with the very weights that the
	// run which saved it would have. The items and all settings that bear on a step
	// must be the same; Epochs may be raised.
	Resume *Checkpoint

	Progress emg.Progress // counts steps, and jumps to the end on an early stop
	Report   func(Epoch)  // is called after each epoch; may be nil
}

// Optimizer is a rule that turns gradients into steps.
type Optimizer int

// The optimizers, as PyTorch defines them.
const (
	Adam Optimizer = iota // with β2 = 0.999 and ε = 1e-8
	SGD
)

// Init is a distribution of starting weights. Biases start at 0. An LSTM always
// starts with GlorotUniform, and with a bias of 1 on its forget gate.
type Init int

// The distributions. He's have the variance 2/inputs, and suit rectifiers.
// Glorot's have 2/(inputs+outputs), and suit tanh and long residual networks.
const (
	HeUniform Init = iota
	HeNormal
	GlorotUniform
	GlorotNormal
)

// Epoch tells how one pass over the items went.
type Epoch struct {
	Number       int     // from 1
	LearningRate float64 // of its last step
	// Training is measured along the way, with dropout. Validation is zero without
	// a Config.Validation.
	Training, Validation Score
}

// Score is how well a network does on some examples.
type Score struct {
	// Loss is the mean cross-entropy, with class weights and without L2. With Targets it
	// is the mean of their loss, summed over the outputs.
	Loss     float64
	Accuracy float64 // from 0 to 1; 0 with Targets
}

// Balanced returns the class weights that make each class among the labels count
// the same.
func Balanced(labels []emg.Label) map[emg.Label]float64 {
	weights := map[emg.Label]float64{}
	for _, l := range labels {
		weights[l]++
	}
	for l, count := range weights {
		weights[l] = float64(len(labels)) / float64(len(weights)) / count
	}
	return weights
}

// Validate reports a field that is out of range.
func (c Config) Validate() error {
	for _, f := range []struct {
		name         string
		value, below float64
	}{
		{"Epochs", float64(c.Epochs), math.MaxInt32},
		{"BatchSize", float64(c.BatchSize), math.Inf(1)},
		{"Optimizer", float64(c.Optimizer), float64(SGD + 1)},
		{"LearningRate", c.LearningRate, math.MaxFloat32},
		{"Momentum", c.Momentum, 1},
		{"Decay", c.Decay, math.Inf(1)},
		{"DropEvery", float64(c.DropEvery), math.Inf(1)},
		{"DropFactor", c.DropFactor, math.Inf(1)},
		{"ClipNorm", c.ClipNorm, math.Inf(1)},
		{"L2", c.L2, math.MaxFloat32},
		{"Huber", c.Huber, math.Inf(1)},
		{"Init", float64(c.Init), float64(GlorotNormal + 1)},
		{"Patience", float64(c.Patience), math.Inf(1)},
		{"SaveEvery", float64(c.SaveEvery), math.Inf(1)},
	} {
		if !(f.value >= 0 && f.value < f.below) {
			return fmt.Errorf("%w: %s %v is outside [0, %v)", emg.ErrConfig, f.name, f.value, f.below)
		}
	}
	for label, w := range c.ClassWeights {
		if !(w > 0 && w <= math.MaxFloat32) {
			return fmt.Errorf("%w: class %v has the weight %v; it must be positive and finite", emg.ErrConfig, label, w)
		}
	}
	if c.validates() {
		if err := c.Validation.validate(); err != nil {
			return fmt.Errorf("%w, in Validation", err)
		}
	} else if c.Patience > 0 {
		return fmt.Errorf("%w: Patience needs a Validation source", emg.ErrConfig)
	}
	return cmp.Or(c.Architecture.Validate(), c.validateTargets())
}

func (c Config) validateTargets() error {
	if c.Targets == nil {
		return nil
	}
	if c.Outputs != nil || c.ClassWeights != nil {
		return fmt.Errorf("%w: a network with Targets has no classes; leave Outputs and ClassWeights nil", emg.ErrConfig)
	}
	if err := emg.ValidateVectors(c.Targets); err != nil {
		return fmt.Errorf("%w, in Targets", err)
	}
	return nil
}

func (c Config) validates() bool { return c.Validation.Len != 0 || c.Validation.Draw != nil }

func (c Config) withDefaults() Config {
	c.Epochs, c.BatchSize, c.DropFactor = cmp.Or(c.Epochs, 30), cmp.Or(c.BatchSize, 64), cmp.Or(c.DropFactor, 0.1)
	if c.Optimizer == Adam {
		c.LearningRate, c.Momentum = cmp.Or(c.LearningRate, 0.001), cmp.Or(c.Momentum, 0.9)
	}
	c.LearningRate = cmp.Or(c.LearningRate, 0.01)
	return c
}
