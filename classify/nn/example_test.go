package nn_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
)

// Load weights from an .npz file and predict.
func Example() {
	architecture := nn.Architecture{
		Input:  nn.Shape{Channels: 2},
		Layers: nn.Layers{nn.Dense{Name: "out", Units: 2}},
	}
	var file bytes.Buffer // as PyTorch or an earlier run would have written it
	err := nn.Weights{
		"out.weight": {Shape: []int{2, 2}, Values: []float32{1, 0, 0, 1}},
		"out.bias":   {Shape: []int{2}, Values: []float32{0, 1}},
	}.Write(&file)
	if err != nil {
		log.Fatal(err)
	}

	weights, err := architecture.ReadWeights(&file)
	if err != nil {
		log.Fatal(err)
	}
	network, err := nn.New(architecture, []emg.Label{emg.Rest, 1}, weights)
	if err != nil {
		log.Fatal(err)
	}
	decision, err := classify.Predict(network, []float64{3, 3}, 0)
	fmt.Printf("%v %.3f %v\n", decision.Label, decision.Confidence, err)
	// Output: 1 0.731 <nil>
}

// A small convolutional network for windows of 200 samples of 8 channels.
func ExampleArchitecture() {
	architecture := nn.Architecture{
		Input: nn.Shape{Width: 200, Channels: 8},
		Layers: nn.Layers{
			nn.Standardize{},
			nn.Conv1D{Maps: 32, Size: 5, Stride: 2}, nn.BatchNorm{}, nn.ReLU{},
			nn.Residual{Layers: nn.Layers{nn.Conv1D{Maps: 32, Size: 3, Pad: nn.Same}, nn.ReLU{}}},
			nn.GlobalAvgPool{},
			nn.Dense{Units: 6},
		},
	}
	fmt.Println(architecture.Parameters())
	// Output: 4678 <nil>
}
