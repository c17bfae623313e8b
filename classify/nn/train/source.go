package train

import (
	"fmt"
	"math/rand/v2"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// A Source makes training items as they are needed, so that they need not fit in
// memory and can be augmented afresh each time. An item is one example, or the
// steps of one sequence in order. An LSTM starts each item from a blank state,
// and gradients go back through all its steps.
type Source struct {
	Len int // items, at most 1<<27
	// Draw gives emit each example of an item, from 0 to Len-1. Emit copies the
	// vector. Draw is called from several goroutines at once. For training to be
	// repeatable it must take all its randomness from rng, which differs with the
	// item and the epoch; for validation, with the item only.
	Draw func(item int, rng *rand.Rand, emit func(x []float64, label emg.Label) error) error
}

// Examples returns the source whose items are the examples of a set.
func Examples(set classify.Set) Source {
	return Source{max(set.Len(), len(set.Labels)), func(i int, _ *rand.Rand, emit func([]float64, emg.Label) error) error {
		if len(set.Labels) != set.Len() {
			return set.Validate()
		}
		return emit(set.Vectors[i], set.Labels[i])
	}}
}

// Sequences returns the source whose items are whole sets, each one sequence.
func Sequences(sets []classify.Set) Source {
	return Source{len(sets), func(i int, _ *rand.Rand, emit func([]float64, emg.Label) error) error {
		if len(sets[i].Labels) != sets[i].Len() {
			return sets[i].Validate()
		}
		for step, x := range sets[i].Vectors {
			if err := emit(x, sets[i].Labels[step]); err != nil {
				return err
			}
		}
		return nil
	}}
}

// maxItems bounds the memory that holds the order of an epoch.
const maxItems = 1 << 27

func (s Source) validate() error {
	if s.Len <= 0 {
		return fmt.Errorf("%w: the source has %d items", emg.ErrEmpty, s.Len)
	}
	if s.Len > maxItems {
		return fmt.Errorf("%w: the source has %d items; use at most %d, and more Epochs", emg.ErrConfig, s.Len, maxItems)
	}
	if s.Draw == nil {
		return fmt.Errorf("%w: the source has no Draw function", emg.ErrConfig)
	}
	return nil
}
