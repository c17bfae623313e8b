// Package saved has the checks that the saved forms of several packages share.
package saved

import (
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/store"
)

// Labels reports the classes of a classifier unless there are some, in ascending
// order and with no repeats.
func Labels(labels []emg.Label) error {
	if len(labels) == 0 {
		return fmt.Errorf("%w: no classes, as in a model that is not trained", emg.ErrLabel)
	}
	for i := 1; i < len(labels); i++ {
		if labels[i] <= labels[i-1] {
			return fmt.Errorf("%w: class %v comes after %v", emg.ErrLabel, labels[i], labels[i-1])
		}
	}
	return nil
}

// Matrix reports values that are not rows by columns, with at least one of each.
func Matrix(what string, values, rows, columns int) error {
	if rows < 1 || columns < 1 || values%rows != 0 || values/rows != columns {
		return fmt.Errorf("%w: %d %s for %d rows of %d", emg.ErrLength, values, what, rows, columns)
	}
	return nil
}

// Rows returns views of the rows of a matrix, which must have at least one.
func Rows(what string, values []float64, rows int) ([][]float64, error) {
	columns := len(values) / max(rows, 1)
	if err := Matrix(what, len(values), rows, columns); err != nil {
		return nil, err
	}
	return slices.Collect(slices.Chunk(values, columns)), nil
}

// Enum returns the constant that has a name, given the names of all from 0 on.
func Enum[E ~int](what string, names []string, name string) (E, error) {
	i := slices.Index(names, name)
	if i < 0 {
		return 0, fmt.Errorf("%w: this one has no %s %.80q", store.ErrNewer, what, name)
	}
	return E(i), nil
}

// Name is the inverse of [Enum].
func Name[E ~int](what string, names []string, e E) (string, error) {
	if e < 0 || int(e) >= len(names) {
		return "", fmt.Errorf("%w: there is no %s %d", emg.ErrConfig, what, int(e))
	}
	return names[e], nil
}

// Buffers reports a time that is not positive, or that would let a small file ask
// for a large buffer.
func Buffers(times ...time.Duration) error {
	for _, d := range times {
		if d <= 0 || d > time.Minute {
			return fmt.Errorf("%w: a window or a hop of %v; a saved one is positive and at most a minute", emg.ErrConfig, d)
		}
	}
	return nil
}
