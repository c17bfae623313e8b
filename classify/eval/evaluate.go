package eval

import (
	"context"
	"fmt"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// Evaluate counts a model's predictions for a set, on all cores. The examples of
// a class that the model never learned all count as wrong.
func Evaluate(ctx context.Context, model classify.Classifier, set classify.Set) (*Confusion, error) {
	if err := set.Validate(); err != nil {
		return nil, err
	}
	predicted, err := Predict(ctx, model, set.Vectors)
	if err != nil {
		return nil, err
	}
	return Compare(set.Labels, predicted)
}

// Predict returns the best class for each vector, on all cores.
func Predict(ctx context.Context, model classify.Classifier, vectors [][]float64) ([]emg.Label, error) {
	predicted := make([]emg.Label, len(vectors))
	err := inBatches(ctx, len(vectors), func() func(i int) error {
		decide := classify.Stage(model, 0)
		var label emg.Label
		keep := func(d emg.Decision) error {
			label = d.Label
			return nil
		}
		return func(i int) error {
			err := decide.Process(emg.Vector{Values: vectors[i]}, keep)
			predicted[i] = label
			return err
		}
	})
	if err != nil {
		return nil, err
	}
	return predicted, nil
}

// inBatches runs a job on each of n vectors, on all cores. Each batch of them
// has a job of its own, which may keep state.
func inBatches(ctx context.Context, n int, newJob func() func(i int) error) error {
	const size = 256
	batches := (n + size - 1) / size
	return parallel.For(ctx, batches, parallel.Workers(batches), nil, func(_, batch int) error {
		job := newJob()
		for i := batch * size; i < min(n, (batch+1)*size); i++ {
			if err := job(i); err != nil {
				return fmt.Errorf("vector %d: %w", i, err)
			}
		}
		return nil
	})
}
