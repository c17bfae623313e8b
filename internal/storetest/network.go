package storetest

import (
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/testkit"
)

// Arrays yields random values for each array of an nn.Architecture, so that a test
// has a network without linking Gorgonia to train one.
func Arrays(architecture interface{ Validate() error }, yield func(name string, shape []int, values []float32)) {
	rng := testkit.Rand(7)
	for _, a := range Must(layer.Compile(architecture)).Arrays() {
		values := make([]float32, a.Len)
		for i := range values {
			if values[i] = rng.Float32() - 0.5; a.Role == layer.RunningVariance || a.Role == layer.InputDeviation {
				values[i]++
			}
		}
		yield(a.Name, a.Dims, values)
	}
}
