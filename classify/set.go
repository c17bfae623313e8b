package classify

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
)

// Set is labelled examples: Vectors[i] is of class Labels[i].
type Set struct {
	Vectors [][]float64
	Labels  []emg.Label
}

// Add appends a copy of x as an example of a class.
func (s *Set) Add(x []float64, label emg.Label) {
	s.Vectors = append(s.Vectors, slices.Clone(x))
	s.Labels = append(s.Labels, label)
}

// Len returns the number of examples.
func (s Set) Len() int { return len(s.Vectors) }

// DistinctLabels returns the distinct labels in ascending order.
func (s Set) DistinctLabels() []emg.Label {
	return slices.Clone(slices.Compact(slices.Sorted(slices.Values(s.Labels))))
}

// Validate reports a set that is empty, ragged or not finite, or that does not
// have one label for each vector.
func (s Set) Validate() error {
	if len(s.Labels) != len(s.Vectors) {
		return fmt.Errorf("%w: %d labels for %d vectors", emg.ErrLength, len(s.Labels), len(s.Vectors))
	}
	return emg.ValidateVectors(s.Vectors)
}
