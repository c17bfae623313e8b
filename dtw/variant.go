package dtw

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
)

// optionSet is a set of the options that some variant cannot honour.
type optionSet int

const (
	optRootSquared optionSet = 1 << iota
	optIndependent
	optDerivative
	optWarpWeights
	optConstraint
	optRelax
	optNormalize
	optBound
	optPrune
	optFloat32
	optVectorKernel
	optStep
)

// refuse reports the first of some options that is set.
func (o *Options) refuse(variant string, options optionSet) error {
	for _, c := range [...]struct {
		option optionSet
		name   string
		isSet  bool
	}{
		{optRootSquared, "the cost RootSquared", o.Cost == RootSquared},
		{optIndependent, "Independent", o.Independent},
		{optDerivative, "Derivative", o.Derivative},
		{optWarpWeights, "WarpWeights", len(o.WarpWeights) > 0},
		{optConstraint, "Constraint", o.Constraint.shape != unconstrained},
		{optRelax, "Relax", o.Relax != Relax{}},
		{optNormalize, "Normalize", o.Normalize},
		{optBound, "Bound", o.Bound != 0},
		{optPrune, "Prune", o.Prune},
		{optFloat32, "Float32", o.Float32},
		{optVectorKernel, "a vector Kernel", o.Kernel > Portable},
		{optStep, "Step", o.Step != Symmetric1},
	} {
		if c.isSet && options&c.option != 0 {
			return fmt.Errorf("%w: %s cannot honour %s; leave it unset", emg.ErrConfig, variant, c.name)
		}
	}
	return nil
}

// clone returns options that share no memory with o.
func (o *Options) clone() Options {
	c := *o
	c.Weights, c.WarpWeights = slices.Clone(o.Weights), slices.Clone(o.WarpWeights)
	c.Constraint.from, c.Constraint.to = slices.Clone(o.Constraint.from), slices.Clone(o.Constraint.to)
	return c
}

// channelWeights returns the Weights of channel c as a series on its own.
func (o *Options) channelWeights(c int) []float64 {
	if o.Weights == nil {
		return nil
	}
	return o.Weights[c : c+1]
}

// admit reports options or a pair that [Distance] would refuse before any work.
func (w *Workspace) admit(a, b emg.Signal, opt *Options) error {
	if err := w.problem.configure(opt); err != nil {
		return err
	}
	_, err := w.problem.check(a, b)
	return err
}

// sumChannels gives Independent its meaning for a variant: it sums the variant's
// distances between the channels of an admitted pair.
func (w *Workspace) sumChannels(a, b emg.Signal, opt Options, distance func(a, b emg.Signal, opt Options) (float64, error)) (float64, error) {
	if !opt.Independent {
		return distance(a, b, opt)
	}
	sum, one := 0.0, opt
	one.Independent = false
	for c := range a.Channels {
		one.Weights = opt.channelWeights(c)
		d, err := distance(channel(&w.channels[0], a, c), channel(&w.channels[1], b, c), one)
		if err != nil {
			return 0, err
		}
		sum += d
	}
	return sum, nil
}
