package regress_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/regress"
)

// Two muscles move a joint by their difference, and stiffen it by their sum.
func Example() {
	var set regress.Set
	for i := range 100 {
		flexor, extensor := float64(i%10), float64(i/10)
		set.Add([]float64{flexor, extensor}, []float64{flexor - extensor, flexor + extensor})
	}
	model, err := regress.Ridge{L2: 0.01}.Train(context.Background(), set)
	if err != nil {
		log.Fatal(err)
	}
	outputs, err := model.Predict(nil, []float64{6, 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", outputs)
	// Output: [4.0 8.0]
}
