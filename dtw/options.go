package dtw

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
)

// Cost is the local cost of matching a sample x with a sample y.
type Cost int

// The local costs. With channel weights w, each sum runs over w[c] times its
// term.
const (
	// Euclidean is sqrt(Σ(x-y)²).
	Euclidean Cost = iota
	// Squared is Σ(x-y)².
	Squared
	// RootSquared is Squared with a root taken of the total, as in dtaidistance
	// and tslearn.
	RootSquared
	// Manhattan is Σ|x-y|.
	Manhattan
	// Cosine is 1 - Σxy / sqrt(Σx² Σy²). A sample of zeros costs 0 against
	// another and 1 against any other sample.
	Cosine
)

var costNames = [...]string{"euclidean", "squared", "rootsquared", "manhattan", "cosine"}

func (c Cost) String() string {
	if c < 0 || int(c) >= len(costNames) {
		return fmt.Sprintf("Cost(%d)", int(c))
	}
	return costNames[c]
}

// Relax frees the ends of the path: it may leave out up to so many samples at
// each end of each series, at no cost. At either end of the path, samples are
// left out of only one of the two.
type Relax struct {
	StartA, EndA int
	StartB, EndB int
}

// Options selects a variant of DTW. The zero value is exact DTW in float64 with
// the Euclidean cost summed along the path. The options combine freely, unless
// their comments say otherwise, and all but CostFunc and Step run on the vector kernels.
type Options struct {
	// Cost is the local cost.
	Cost Cost
	// CostFunc, if set, is the local cost in place of Cost and Weights. It gets
	// a sample of a and one of b, and must return a finite value that is not
	// negative. Functions that use several cores call it concurrently.
	CostFunc func(x, y []float64) float64
	// Weights has a weight for each channel, or is nil for all ones.
	Weights []float64
	// Independent warps each channel on its own and sums their distances.
	Independent bool
	// Derivative compares slopes in place of values (Keogh and Pazzani, 2001).
	// The series need three samples.
	Derivative bool
	// WarpWeights multiplies the cost of matching samples i and j by element
	// |i-j|, or by the last element beyond them. See [LogisticWeights].
	WarpWeights []float64

	// Constraint limits the cells that the path may use.
	Constraint Constraint
	// Step is the moves that the path may make, and how they are weighted.
	Step StepPattern
	// Relax frees the ends of the path.
	Relax Relax
	// Penalty is added to the total for each step that advances only one series,
	// before any root.
	Penalty float64
	// Normalize divides the distance by the sum of the two lengths.
	Normalize bool

	// Bound, if positive, abandons the work as soon as the distance is sure to
	// exceed it, and skips cells that do. It is in the units of the result. A
	// distance above Bound is returned as +Inf, with no error.
	Bound float64
	// Prune skips the cells that cost more than the straight path does in all
	// (Silva and Batista, 2016). The result is the same; it saves time on long,
	// similar series, and is left out where a few costs show that it would not.
	Prune bool
	// Float32 computes in single precision, about twice as fast on long series.
	// Each channel is centred and scaled first, so units and offsets cost no
	// accuracy.
	Float32 bool
	// Kernel selects the instruction set; the zero value is the fastest.
	Kernel Kernel
	// MemoryLimit is the most bytes that finding one path may take; 0 means 1 GiB.
	MemoryLimit int64
}

// Validate reports an option that is out of range or contradicts another.
func (o Options) Validate() error { return o.validate() }

func (o *Options) validate() error {
	switch {
	case o.Cost < Euclidean || o.Cost > Cosine:
		return fmt.Errorf("%w: unknown cost %d", emg.ErrConfig, int(o.Cost))
	case !isAmount(o.Penalty):
		return fmt.Errorf("%w: Penalty %v must be finite and not negative", emg.ErrConfig, o.Penalty)
	case !(o.Bound >= 0):
		return fmt.Errorf("%w: Bound %v must be positive, or 0 for none", emg.ErrConfig, o.Bound)
	case min(o.Relax.StartA, o.Relax.EndA, o.Relax.StartB, o.Relax.EndB) < 0:
		return fmt.Errorf("%w: Relax %+v must not be negative", emg.ErrConfig, o.Relax)
	case o.MemoryLimit < 0:
		return fmt.Errorf("%w: MemoryLimit %d must not be negative", emg.ErrConfig, o.MemoryLimit)
	}
	if o.Step != Symmetric1 {
		if err := o.validateStep(); err != nil {
			return err
		}
	}
	if o.CostFunc != nil && (o.Cost != Euclidean || o.Weights != nil || o.Kernel > Portable) {
		return fmt.Errorf("%w: CostFunc runs on the portable kernel in place of Cost and Weights; leave all three unset", emg.ErrConfig)
	}
	if err := validateWeights("Weights", o.Weights); err != nil {
		return err
	}
	if len(o.WarpWeights) == 1 && math.IsInf(o.WarpWeights[0], -1) {
		return fmt.Errorf("%w: WarpWeights[0] is -Inf; LogisticWeights takes at most %d samples", emg.ErrConfig, maxLogisticWeights)
	}
	if err := validateWeights("WarpWeights", o.WarpWeights); err != nil {
		return err
	}
	if err := o.Constraint.validate(); err != nil {
		return err
	}
	return o.Kernel.validate()
}

func isAmount(v float64) bool { return v >= 0 && v <= math.MaxFloat64 }

func validateWeights(name string, weights []float64) error {
	for i, w := range weights {
		if !isAmount(w) {
			return fmt.Errorf("%w: %s[%d] is %v; weights must be finite and not negative", emg.ErrConfig, name, i, w)
		}
	}
	return nil
}

const maxLogisticWeights = 1 << 24

// LogisticWeights returns the WarpWeights of weighted DTW (Jeong and others,
// 2011) for series of n samples: element k is 1 / (1 + exp(-g(k - n/2))). A
// larger g, usually between 0.01 and 0.6, punishes warping more.
//
// For n above 2²⁴ it returns weights that [Options.Validate] refuses.
func LogisticWeights(n int, g float64) []float64 {
	if n > maxLogisticWeights {
		return []float64{math.Inf(-1)}
	}
	weights := make([]float64, max(n, 0))
	for k := range weights {
		weights[k] = 1 / (1 + math.Exp(-g*(float64(k)-float64(n)/2)))
	}
	return weights
}
