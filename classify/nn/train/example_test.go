package train_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/emg"
)

// Learn the exclusive or from a set.
func Example() {
	set := classify.Set{
		Vectors: [][]float64{{0, 0}, {0, 1}, {1, 0}, {1, 1}},
		Labels:  []emg.Label{emg.Rest, 1, 1, emg.Rest},
	}
	network, err := train.Config{
		Architecture: nn.Architecture{
			Input:  nn.Shape{Channels: 2},
			Layers: nn.Layers{nn.Dense{Units: 16}, nn.ReLU{}, nn.Dense{Units: 2}},
		},
		Epochs: 200, LearningRate: 0.02,
	}.Train(context.Background(), set)
	if err != nil {
		log.Fatal(err)
	}
	for _, x := range set.Vectors {
		decision, err := classify.Predict(network, x, 0)
		fmt.Println(x, decision.Label, err)
	}
	// Output:
	// [0 0] rest <nil>
	// [0 1] 1 <nil>
	// [1 0] 1 <nil>
	// [1 1] rest <nil>
}

// Teach an LSTM to name the channel that was last active, from synthetic
// sequences that are made as they are needed.
func ExampleSource() {
	source := train.Source{Len: 64, Draw: func(item int, rng *rand.Rand, emit func([]float64, emg.Label) error) error {
		for step := range 4 {
			x := []float64{0.1 * rng.NormFloat64(), 0.1 * rng.NormFloat64()}
			if step == 0 {
				x[item%2]++
			}
			if err := emit(x, emg.Label(1+item%2)); err != nil {
				return err
			}
		}
		return nil
	}}
	network, err := train.Config{
		Architecture: nn.Architecture{
			Input:  nn.Shape{Channels: 2},
			Layers: nn.Layers{nn.LSTM{Units: 8}, nn.Dense{Units: 2}},
		},
		Outputs:   []emg.Label{1, 2},
		BatchSize: 16, LearningRate: 0.02,
	}.TrainSource(context.Background(), source)
	if err != nil {
		log.Fatal(err)
	}

	stage, quiet := network.Stage(0), emg.Vector{Values: []float64{0, 0}}
	for _, first := range [][]float64{{1, 0}, {0, 1}} {
		decisions, err := emg.Collect(stage, emg.Vector{Values: first}, quiet, quiet, quiet)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(decisions[3].Label)
	}
	// Output:
	// 1
	// 2
}

func ExampleBalanced() {
	fmt.Println(train.Balanced([]emg.Label{0, 0, 0, 0, 1}))
	// Output: map[rest:0.625 1:2.5]
}
