package classify

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
)

// severalClasses returns the classes of a valid set, which must have two or more
// for the named method.
func severalClasses(set Set, method string) ([]emg.Label, error) {
	labels := set.DistinctLabels()
	if len(labels) < 2 {
		return nil, fmt.Errorf("%w: every example is of class %v; %s needs two classes or more", emg.ErrLabel, labels[0], method)
	}
	return labels, nil
}

// classIndices returns the index of each example's label among the set's classes.
func classIndices(set Set, labels []emg.Label) []int {
	indices := make([]int, set.Len())
	for i, label := range set.Labels {
		indices[i], _ = slices.BinarySearch(labels, label)
	}
	return indices
}

// errUntrained reports a model that did not come from the named configuration.
func errUntrained(config string) error {
	return fmt.Errorf("%w: the model is not trained; make it with %s.Train", emg.ErrConfig, config)
}
