package deep

import (
	"cmp"
	"context"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/recognize"
)

// VectorRecipe trains a network on feature vectors or on single samples. It is
// the Classifier of a recognize.Hudgins or recognize.Hye as
//
//	classify.TrainerOf(recipe.Train)
type VectorRecipe struct {
	// Network gives the architecture for the sizes of the data.
	Network func(features, classes int) nn.Architecture
	// Training has the other settings. Its Architecture is not used.
	Training train.Config
}

// SriIesaranusorn returns the recipe of Sri-iesaranusorn and others (2021) for
// recognize.Hudgins: Adam at 0.005 with a decay of 1e-5, from He-uniform weights.
// Its 30 epochs in batches of 256 are our choice, as the paper gives neither.
func SriIesaranusorn() VectorRecipe {
	return VectorRecipe{
		Network:  recognize.SriIesaranusornNetwork,
		Training: train.Config{Epochs: 30, BatchSize: 256, LearningRate: 0.005, Decay: 1e-5, Init: train.HeUniform},
	}
}

// Hye returns the recipe of Hye and others (2023) for recognize.Hye: Adam for
// 300 epochs in batches of 9000. The paper gives no rate or starting weights, so
// they are Keras's defaults.
func Hye() VectorRecipe {
	return VectorRecipe{
		Network:  recognize.HyeNetwork,
		Training: train.Config{Epochs: 300, BatchSize: 9000, LearningRate: 0.001, Init: train.GlorotUniform},
	}
}

// Train fits the network to a set.
func (r VectorRecipe) Train(ctx context.Context, set classify.Set) (*nn.Network, error) {
	if err := cmp.Or(r.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	if r.Training.Outputs == nil {
		r.Training.Outputs = set.DistinctLabels()
	}
	r.Training.Architecture = r.Network(len(set.Vectors[0]), len(r.Training.Outputs))
	return r.Training.Train(ctx, set)
}
