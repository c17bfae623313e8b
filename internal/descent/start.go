package descent

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// Initialize sets the state before the first step, with random weights.
func (t *Trainer) Initialize() {
	vector := func() []float32 { return scratch.Aligned[float32](nil, t.Plan.Len) }
	t.State = State{Weights: vector(), Previous: vector(), Means: vector(), Squares: vector()}
	for i, a := range t.Plan.Arrays() {
		t.fill(a, forWeights.rand(t.Seed, int64(i)))
	}
}

// MeasureInput completes the starting weights with the input's means and deviations, but
// for the arrays that are given.
func (t *Trainer) MeasureInput(ctx context.Context, given func(name string) bool) (err error) {
	unmeasured := slices.DeleteFunc(t.Plan.Arrays(), func(a layer.Array) bool {
		return a.Role != layer.InputMean && a.Role != layer.InputDeviation || given(a.Name)
	})
	if len(unmeasured) > 0 {
		err = t.measureInput(ctx, t.Weights, unmeasured)
	}
	copy(t.Previous, t.Weights)
	return err
}

// fill gives an array its starting values, in a vector of zeros.
func (t *Trainer) fill(a layer.Array, rng *rand.Rand) {
	values := a.In(t.Weights)
	draw := func() float64 { return 1 }
	switch a.Role {
	case layer.Weight:
		draw = distribution(a, t.Glorot, t.Normal, rng)
	case layer.GateWeight:
		draw = distribution(a, true, false, rng)
	case layer.GateBias:
		values = values[a.Len/layer.Gates:][:a.Len/layer.Gates] // the forget gate's
	case layer.Bias, layer.RunningMean, layer.InputMean:
		return
	}
	for i := range values {
		values[i] = float32(draw())
	}
}

func distribution(a layer.Array, glorot, normal bool, rng *rand.Rand) func() float64 {
	fan := a.Len / a.Dims[0]
	if glorot {
		fan += a.Len / a.Dims[1]
	}
	deviation := math.Sqrt(2 / float64(fan))
	if normal {
		return func() float64 { return deviation * rng.NormFloat64() }
	}
	return func() float64 { return deviation * math.Sqrt(3) * (2*rng.Float64() - 1) }
}

// measureInput sets arrays to the mean or the deviation of each input channel.
func (t *Trainer) measureInput(ctx context.Context, vector []float32, arrays []layer.Array) error {
	channels := t.Plan.Input().Channels
	// The sums are taken about the first values, so that a large mean costs no digits.
	var origin []float32
	sums, squares, n := make([]float64, channels), make([]float64, channels), 0.0
	err := t.loader.each(ctx, t.source, t.BatchSize, forStatistics.seed(t.Seed, 0), func(b Batch) error {
		if origin == nil {
			origin = slices.Clone(b[0].values[:channels])
		}
		for _, it := range b {
			for position := range slices.Chunk(it.values, channels) {
				for c, v := range position {
					d := float64(v) - float64(origin[c])
					sums[c], squares[c] = sums[c]+d, squares[c]+d*d
				}
				n++
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, a := range arrays {
		for c, sum := range sums {
			if a.Role == layer.InputMean {
				a.In(vector)[c] = float32(float64(origin[c]) + sum/n)
			} else if deviation := float32(math.Sqrt(squares[c]/n - sum/n*sum/n)); numeric.Finite(float64(1 / deviation)) {
				a.In(vector)[c] = deviation
			}
		}
	}
	return nil
}
