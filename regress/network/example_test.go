package network_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/regress"
	"github.com/semg-go/semg/regress/network"
)

func Example() {
	var set regress.Set
	for i := range 41 {
		x := float64(i)/10 - 2
		set.Add([]float64{x}, []float64{x * x})
	}
	model, err := network.Config{Hidden: []int{32}, Epochs: 1000, LearningRate: 0.03}.Train(context.Background(), set)
	if err != nil {
		log.Fatal(err)
	}
	y, err := model.Predict(nil, []float64{-1.41})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", y)
	// Output: [2]
}
