package regress

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
)

// Set is examples: Vectors[i] should give the outputs Targets[i].
type Set struct {
	Vectors, Targets [][]float64
}

// Add appends copies of a vector and its targets.
func (s *Set) Add(x, targets []float64) {
	s.Vectors, s.Targets = append(s.Vectors, slices.Clone(x)), append(s.Targets, slices.Clone(targets))
}

// Len returns the number of examples.
func (s Set) Len() int { return len(s.Vectors) }

// Subset returns the examples at the indices, such as one side of an eval.Fold. They
// must be in range, as for a slice, and share their values with s.
func (s Set) Subset(indices []int) Set {
	return Set{eval.Pick(s.Vectors, indices), eval.Pick(s.Targets, indices)}
}

// Validate reports a set that is empty, ragged or not finite, or that does not have
// targets for each vector. A target may be constant.
func (s Set) Validate() error {
	if len(s.Targets) != len(s.Vectors) {
		return fmt.Errorf("%w: %d rows of targets for %d vectors", emg.ErrLength, len(s.Targets), len(s.Vectors))
	}
	if err := emg.ValidateVectors(s.Vectors); err != nil {
		return err
	}
	return validateTargets(s.Targets, "targets")
}

// maxTarget keeps sums of squared errors finite.
const maxTarget = 1e100

func validateTargets(rows [][]float64, what string) error {
	if err := emg.ValidateVectors(rows); err != nil {
		return fmt.Errorf("%s: %w", what, err)
	}
	for i, y := range rows {
		if peak := floats.Norm(y, math.Inf(1)); peak > maxTarget {
			return fmt.Errorf("%s: %w: a size of %v in row %d; scale them to below %v", what, emg.ErrNonFinite, peak, i, maxTarget)
		}
	}
	return nil
}
