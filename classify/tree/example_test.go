package tree_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/tree"
	"github.com/semg-go/semg/emg"
)

var classes = emg.Classes{"rest", "flex", "extend"}

// amplitudes returns synthetic levels of a flexor, an extensor and a dead channel.
func amplitudes() (set classify.Set) {
	for i := range 20 {
		drift := float64(i) / 100
		set.Add([]float64{drift, drift, 0}, emg.Rest)
		set.Add([]float64{0.7 + drift, drift, 0}, 1)
		set.Add([]float64{drift, 0.7 + drift, 0}, 2)
	}
	return set
}

func ExampleForest() {
	model, err := tree.Forest{Seed: 1}.Train(context.Background(), amplitudes())
	if err != nil {
		log.Fatal(err)
	}
	for _, x := range [][]float64{{0.8, 0.1, 0}, {0.1, 0.8, 0}, {0.1, 0.1, 0}} {
		d, err := classify.Predict(model, x, 0.5)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(x, classes.Name(d.Label))
	}
	// Output:
	// [0.8 0.1 0] flex
	// [0.1 0.8 0] extend
	// [0.1 0.1 0] rest
}

func ExampleBoosting() {
	model, err := tree.Boosting{Rounds: 20, MaxDepth: 3}.Train(context.Background(), amplitudes())
	if err != nil {
		log.Fatal(err)
	}
	d, err := classify.Predict(model, []float64{0.8, 0.1, 0}, 0.9)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(classes.Name(d.Label))
	// Output: flex
}

func ExampleModel_Importances() {
	model, err := tree.CART{}.Train(context.Background(), amplitudes())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", model.Importances())
	// Output: [0.50 0.50 0.00]
}
