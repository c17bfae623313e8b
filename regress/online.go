package regress

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// maxOnlineFeatures bounds the square matrix of an [OnlineRidge].
const maxOnlineFeatures = 1 << 12

// Online trains on a set as Train does, and returns a regressor that can go on
// learning. The set fixes the scale of the features.
//
// With a memory of 0 all examples count alike. Otherwise each update multiplies the
// weight of the earlier ones by 1 − 1/memory, so the model follows a drift. The memory
// is in examples, and must be more than the number of features.
func (r Ridge) Online(ctx context.Context, set Set, memory int) (*OnlineRidge, error) {
	m, inverse, err := r.fit(ctx, set)
	if err != nil {
		return nil, err
	}
	d := len(set.Vectors[0])
	o := &OnlineRidge{model: m, l2: cmp.Or(r.L2, 1), memory: memory}
	if err := o.validate(); err != nil {
		return nil, err
	}
	o.inverse = make([]float64, (d+1)*(d+1))
	for j := range d {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		axis := make([]float64, d)
		axis[j] = 1
		for i, v := range inverse.Times(axis)[:j+1] {
			o.inverse[j*(d+1)+i], o.inverse[i*(d+1)+j] = v, v
		}
	}
	o.inverse[len(o.inverse)-1] = 1 / float64(set.Len()) // the features are centred
	return o, nil
}

// OnlineRidge is a [Regressor] that learns from a stream, by recursive least squares.
// It changes, so it belongs to one goroutine. It can be saved, and goes on learning
// once loaded.
type OnlineRidge struct {
	model   *RidgeModel
	inverse []float64 // of the penalised products of the features and the 1 of the bias
	l2      float64
	memory  int
	turn    int // the feature whose penalty is restored next

	z, gain, errs []float64
}

func (o *OnlineRidge) validate() error {
	switch d := len(o.model.planes[0]) - 1; {
	case d > maxOnlineFeatures:
		return fmt.Errorf("%w: %d features; learn online from at most %d", emg.ErrLength, d, maxOnlineFeatures)
	case o.memory != 0 && o.memory <= d:
		return fmt.Errorf("%w: a memory of %d examples; use more than the %d features, or 0 to forget nothing", emg.ErrConfig, o.memory, d)
	}
	return nil
}

// Outputs implements [Regressor].
func (o *OnlineRidge) Outputs() int {
	if o == nil {
		return 0
	}
	return o.model.Outputs()
}

var errNotStarted = fmt.Errorf("%w: the model is not trained; make it with Ridge.Online", emg.ErrConfig)

// Predict implements [Regressor].
func (o *OnlineRidge) Predict(dst, x []float64) ([]float64, error) {
	if o.Outputs() == 0 {
		return nil, errNotStarted
	}
	return o.model.Predict(dst, x)
}

// Model returns an immutable copy of what has been learned so far.
func (o *OnlineRidge) Model() *RidgeModel {
	if o.Outputs() == 0 {
		return nil
	}
	m := &RidgeModel{scaler: o.model.scaler}
	for _, plane := range o.model.planes {
		m.planes = append(m.planes, slices.Clone(plane))
	}
	return m
}

// Update learns from one more example, in time that grows with the square of the
// features. It allocates nothing once warm. An error leaves the model as it was.
func (o *OnlineRidge) Update(x, targets []float64) error {
	if o.Outputs() == 0 {
		return errNotStarted
	}
	if err := emg.ValidateVector(targets, o.Outputs()); err != nil {
		return fmt.Errorf("targets: %w", err)
	}
	if err := o.model.standardize(&o.z, x); err != nil {
		return err
	}
	n, keep := len(o.z), 1.0
	if o.memory > 0 {
		keep -= 1 / float64(o.memory)
	}
	o.gain, o.errs = scratch.Resize(o.gain, n), scratch.Resize(o.errs, len(targets))
	for i := range n {
		o.gain[i] = floats.Dot(o.inverse[i*n:][:n], o.z)
	}
	for k, plane := range o.model.planes {
		o.errs[k] = targets[k] - floats.Dot(plane, o.z)
	}
	spread := keep + floats.Dot(o.gain, o.z)
	// Beyond these bounds, rounding would spoil the inverse for good.
	if !numeric.Finite(spread) || floats.Norm(o.z, 2) > 1e7 || floats.Norm(o.errs, 2) > maxTarget {
		return fmt.Errorf("%w: the example is too far from those that the model began with", emg.ErrNonFinite)
	}
	for k, plane := range o.model.planes {
		floats.AddScaled(plane, o.errs[k]/spread, o.gain)
	}
	o.subtractOuter(spread)
	if o.memory > 0 {
		floats.Scale(1/keep, o.inverse)
		o.restorePenalty(keep)
	}
	return nil
}

// restorePenalty gives one feature in turn the part of L2 that has been forgotten,
// about its present weight. Otherwise the inverse would grow without bound along what
// does not vary, as during a long rest.
func (o *OnlineRidge) restorePenalty(keep float64) {
	n := len(o.gain)
	copy(o.gain, o.inverse[o.turn*n:])
	o.subtractOuter(1/(o.l2*(1-math.Pow(keep, float64(n-1)))) + o.gain[o.turn])
	o.turn = (o.turn + 1) % (n - 1)
}

// subtractOuter takes the outer product of the gain, over a divisor, from the inverse.
// It keeps the inverse exactly symmetric, without which the recursion diverges.
func (o *OnlineRidge) subtractOuter(divisor float64) {
	n := len(o.gain)
	floats.Scale(1/math.Sqrt(divisor), o.gain)
	for i, g := range o.gain {
		row := o.inverse[i*n:][:n]
		for j, h := range o.gain {
			row[j] -= float64(g * h)
		}
	}
}
