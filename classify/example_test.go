package classify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

func ExampleShallow() {
	classes := emg.Classes{"rest", "flex", "extend"}
	var set classify.Set // the amplitudes of a flexor and an extensor
	set.Add([]float64{0.9, 0.1}, 1)
	set.Add([]float64{0.8, 0.2}, 1)
	set.Add([]float64{0.1, 0.9}, 2)
	set.Add([]float64{0.2, 0.8}, 2)

	model, err := classify.Shallow{Hidden: 4}.Train(context.Background(), set)
	if err != nil {
		log.Fatal(err)
	}
	for _, x := range [][]float64{{0.85, 0.1}, {0.15, 0.9}, {0.5, 0.5}} {
		d, err := classify.Predict(model, x, 0.9) // anything less sure is rest
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(x, classes.Name(d.Label))
	}
	// Output:
	// [0.85 0.1] flex
	// [0.15 0.9] extend
	// [0.5 0.5] rest
}
